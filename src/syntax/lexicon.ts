import { KIND_BY_SPELLING } from './token-kinds.js';

const FIRST_CAPACITY = 1024;
const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** Bounds a thread's memory, and is more than most projects have. */
const MOST_WORDS = 200_000;

/** The number that stands for any number, string or character, whose texts are not kept. */
export const UNLISTED = 0;

/** Every lexicon starts with these, so their numbers are constants. All later entries are names. */
export const FIXED_SPELLINGS: readonly string[] = ['', ...KIND_BY_SPELLING.keys()];

/**
 * Numbers the spellings of tokens, and keeps one string for each. A word that has been seen before costs no allocation,
 * and its string is quick to compare and to look up.
 */
export class Lexicon {
  /** By number. */
  readonly spellings: string[] = [''];
  /** A hash table with open addressing, of numbers of spellings. It is at most half full. */
  #slots = new Int32Array(FIRST_CAPACITY);

  constructor() {
    for (const spelling of KIND_BY_SPELLING.keys()) this.numberOf(spelling, 0, spelling.length);
  }

  /** The number of the text between these offsets, which is added if it is new. */
  numberOf(code: string, start: number, end: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    const length = end - start;
    for (let slot = hashOf(code, start, end) & mask; ; slot = (slot + 1) & mask) {
      const number = slots[slot] ?? UNLISTED;
      if (number === UNLISTED) return this.#add(code.slice(start, end), slot);
      const spelling = this.spellings[number] ?? '';
      if (spelling.length !== length) continue;
      let matched = 0;
      while (matched < length && spelling.charCodeAt(matched) === code.charCodeAt(start + matched)) matched++;
      if (matched === length) return number;
    }
  }

  #add(spelling: string, slot: number): number {
    const number = this.spellings.push(internalized(spelling)) - 1;
    this.#slots[slot] = number;
    if (2 * number > this.#slots.length) this.#grow();
    return number;
  }

  #grow(): void {
    const slots = new Int32Array(4 * this.#slots.length);
    const mask = slots.length - 1;
    this.spellings.forEach((spelling, number) => {
      let slot = hashOf(spelling, 0, spelling.length) & mask;
      while (slots[slot] !== UNLISTED) slot = (slot + 1) & mask;
      slots[slot] = number;
    });
    this.#slots = slots;
  }
}

let current = new Lexicon();

/** The lexicon that this thread's files share. A full one is left to the files that use it. */
export function sharedLexicon(): Lexicon {
  if (current.spellings.length > MOST_WORDS) current = new Lexicon();
  return current;
}

function hashOf(code: string, start: number, end: number): number {
  let hash = FNV_OFFSET;
  for (let offset = start; offset < end; offset++) hash = Math.imul(hash ^ code.charCodeAt(offset), FNV_PRIME);
  return hash ^ (hash >>> 16);
}

/** V8 keeps one copy of each property name, and compares those by address. A slice would also keep its file alive. */
function internalized(text: string): string {
  return Object.keys({ __proto__: null, [text]: true })[0] ?? text;
}
