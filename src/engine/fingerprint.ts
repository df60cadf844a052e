import { createHash } from 'node:crypto';

/** Baselines and code-scanning alerts store these values: changing how they are made reopens every finding. */
export class Fingerprinter {
  readonly #counts = new Map<string, number>();

  /** `HASH:N`, for the Nth finding in the file with this rule and identity. Call in source order. */
  next(ruleId: string, identity: string): string {
    const hash = layoutFreeHash(`${ruleId}\0${identity}`);
    const count = (this.#counts.get(hash) ?? 0) + 1;
    this.#counts.set(hash, count);
    return `${hash}:${count}`;
  }
}

/** The part that look-alike findings in one file share. */
export function faultOf(fingerprint: string): string {
  return fingerprint.replace(/:\d+$/, '');
}

/** The same for texts that differ only in white space. */
export function layoutFreeHash(text: string): string {
  return createHash('sha256').update(text.replace(/\s+/g, '')).digest('hex').slice(0, 16);
}
