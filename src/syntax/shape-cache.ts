import type { ParseNode } from './parse-node.js';

const MOST_SHAPES_KEPT = 50_000;
const LONGEST_SHAPE_KEPT = 100;

interface Entry {
  readonly rule: string;
  readonly symbols: readonly string[];
  readonly parsed: ParseNode;
  /** The previous entry with the same hash. */
  readonly earlier: Entry | undefined;
}

/** The shapes that have been parsed. Their keys are numbers, since joining the symbols would cost more than the rest. */
export class ShapeCache {
  readonly #entries = new Map<number, Entry>();
  #size = 0;

  get(rule: string, symbols: readonly string[]): ParseNode | undefined {
    for (let entry = this.#entries.get(hashOf(symbols)); entry; entry = entry.earlier) {
      if (entry.rule === rule && areSame(entry.symbols, symbols)) return entry.parsed;
    }
    return undefined;
  }

  add(rule: string, symbols: readonly string[], parsed: ParseNode): void {
    if (symbols.length > LONGEST_SHAPE_KEPT) return;
    if (this.#size++ % MOST_SHAPES_KEPT === 0) this.#entries.clear();
    const hash = hashOf(symbols);
    this.#entries.set(hash, { rule, symbols, parsed, earlier: this.#entries.get(hash) });
  }
}

/** The two ends and the length tell almost all symbols apart. */
function hashOf(symbols: readonly string[]): number {
  let hash = 0;
  for (const symbol of symbols) {
    const { length } = symbol;
    hash = (Math.imul(hash, 92821) + (symbol.charCodeAt(0) << 8) + 31 * symbol.charCodeAt(length - 1) + length) | 0;
  }
  return hash >> 1;
}

function areSame(first: readonly string[], second: readonly string[]): boolean {
  if (first.length !== second.length) return false;
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}
