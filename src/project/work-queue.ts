import type { Job } from './job.js';

export interface SizedJob extends Job {
  readonly size: number;
}

/** A file above this size could keep one thread busy after the others have finished. */
const BIG_FILE_BYTES = 128 * 1024;

/**
 * Hands out the big files first. The rest stay in path order, in one stretch a lane, since neighbours look up the
 * same types and a thread keeps what it has parsed. A lane that runs dry takes over half of the longest stretch.
 */
export class WorkQueue {
  readonly #big: SizedJob[];
  readonly #stretches: SizedJob[][];

  constructor(jobs: readonly SizedJob[], lanes: number) {
    this.#big = jobs.filter(({ size }) => size > BIG_FILE_BYTES).sort((a, b) => a.size - b.size);
    const rest = jobs.filter(({ size }) => size <= BIG_FILE_BYTES);
    const length = Math.ceil(rest.length / lanes);
    this.#stretches = Array.from({ length: lanes }, (_, lane) => rest.slice(lane * length, (lane + 1) * length));
  }

  take(lane: number): SizedJob | undefined {
    if (this.#big.length > 0) return this.#big.pop();
    if (this.#stretches[lane]?.length === 0) {
      const longest = this.#stretches.reduce((a, b) => (b.length > a.length ? b : a));
      this.#stretches[lane] = longest.splice(Math.floor(longest.length / 2));
    }
    return this.#stretches[lane]?.shift();
  }
}
