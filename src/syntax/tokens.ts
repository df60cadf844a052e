import { FIXED_SPELLINGS, sharedLexicon, UNLISTED, type Lexicon } from './lexicon.js';
import type { SourceText } from './source-text.js';
import { quote, syntaxError, type JavaSyntaxError } from './syntax-error.js';
import { KIND_BY_SPELLING, KINDS, type Kind } from './token-kinds.js';
import type { Span } from './tree.js';
import { translateUnicodeEscapes } from './unicode-escapes.js';

const START = 0;
const END = 1;
const PARTNER = 2;
/** The number of the token's spelling, and in the low bits the code of its kind. */
const IDENTITY = 3;
const COLUMNS = 4;
const KIND_BITS = 7;
const KIND_MASK = (1 << KIND_BITS) - 1;
const CHARACTERS_PER_TOKEN = 8;

const NAME_CODE = KINDS.indexOf('name');
const FIXED_KIND_CODES = FIXED_SPELLINGS.map((spelling) => KINDS.indexOf(KIND_BY_SPELLING.get(spelling) ?? 'literal'));
const IS_FIXED_WORD = FIXED_SPELLINGS.map((spelling) => /^[a-z]/.test(spelling));

/** A file's tokens and comments. A token is an index into this table: there is no object for it. */
export class Tokens {
  /** The text with its Unicode escapes translated. */
  readonly code: string;
  /** The start and the end of each comment in turn, as offsets into the file's text. */
  readonly commentBounds: number[] = [];
  readonly lexicon: Lexicon = sharedLexicon();
  readonly #origins: Int32Array | undefined;
  #count = 0;
  #table: Int32Array;

  constructor(readonly source: SourceText) {
    ({ code: this.code, origins: this.#origins } = translateUnicodeEscapes(source.text));
    this.#table = new Int32Array(COLUMNS * Math.ceil((this.code.length + 1) / CHARACTERS_PER_TOKEN));
  }

  get count(): number {
    return this.#count;
  }

  /** Appends the token at these offsets of `code`, given the number of its spelling. Returns `end`. */
  add(spelling: number, start: number, end: number): number {
    const token = this.#count++;
    const row = COLUMNS * token;
    if (row === this.#table.length) {
      const larger = new Int32Array(2 * row);
      larger.set(this.#table);
      this.#table = larger;
    }
    const table = this.#table;
    const kindCode = spelling < FIXED_KIND_CODES.length ? (FIXED_KIND_CODES[spelling] ?? 0) : NAME_CODE;
    table[row + START] = start;
    table[row + END] = end;
    table[row + PARTNER] = token;
    table[row + IDENTITY] = (spelling << KIND_BITS) | kindCode;
    return end;
  }

  addComment(start: number, end: number): void {
    this.commentBounds.push(this.origin(start), this.origin(end));
  }

  pair(open: number, close: number): void {
    this.#table[COLUMNS * open + PARTNER] = close;
    this.#table[COLUMNS * close + PARTNER] = open;
  }

  kind(token: number): Kind {
    if (token < 0 || token >= this.#count) return 'end';
    return KINDS[(this.#table[COLUMNS * token + IDENTITY] ?? 0) & KIND_MASK] ?? 'end';
  }

  /** The index of the token's kind in `KINDS`. */
  kindCode(token: number): number {
    return (this.#table[COLUMNS * token + IDENTITY] ?? 0) & KIND_MASK;
  }

  /** The matching bracket; any other token is its own partner. */
  partner(token: number): number {
    return this.#table[COLUMNS * token + PARTNER] ?? 0;
  }

  /** The next token, stepping over a whole group if `token` opens one. */
  after(token: number): number {
    return Math.max(token, this.#table[COLUMNS * token + PARTNER] ?? 0) + 1;
  }

  text(token: number): string {
    const table = this.#table;
    const row = COLUMNS * token;
    const spelling = (table[row + IDENTITY] ?? 0) >> KIND_BITS;
    if (spelling === UNLISTED) return this.code.slice(table[row + START] ?? 0, table[row + END] ?? 0);
    return this.lexicon.spellings[spelling] ?? '';
  }

  /** Whether the token is this word or operator. */
  is(token: number, text: string): boolean {
    return this.lexicon.spellings[(this.#table[COLUMNS * token + IDENTITY] ?? 0) >> KIND_BITS] === text;
  }

  /** Whether the token is an identifier or a keyword. */
  isWord(token: number): boolean {
    const spelling = (this.#table[COLUMNS * token + IDENTITY] ?? 0) >> KIND_BITS;
    return spelling >= IS_FIXED_WORD.length || IS_FIXED_WORD[spelling] === true;
  }

  /** The offset in the file's text of an offset in `code`. */
  origin(offset: number): number {
    return this.#origins?.[offset] ?? offset;
  }

  start(token: number): number {
    const offset = this.#table[COLUMNS * token + START] ?? 0;
    return this.#origins?.[offset] ?? offset;
  }

  end(token: number): number {
    const offset = this.#table[COLUMNS * token + END] ?? 0;
    return this.#origins?.[offset] ?? offset;
  }

  span(first: number, last = first): Span {
    return { start: this.start(first), end: this.end(last) };
  }

  /** The text as the file has it. */
  sourceText(first: number, last = first): string {
    return this.source.text.slice(this.start(first), this.end(last));
  }

  /** The error for a token that cannot stand where it does. */
  unexpected(token: number, expected?: string): JavaSyntaxError {
    const isPastEnd = token >= this.count;
    const found = isPastEnd ? 'the end of the file' : quote(this.text(token));
    // A missing semicolon belongs on the line that lacks it.
    const offset = isPastEnd || expected === '`;`' ? this.end(token - 1) : this.start(token);
    const symptom = expected === undefined ? `invalid syntax at ${found}` : `expected ${expected} but found ${found}`;
    return syntaxError(this.source, offset, symptom);
  }

  /** The token after `token`, which must be of the given kind. */
  expect(token: number, kind: Kind): number {
    if (this.kind(token) !== kind) throw this.unexpected(token, kind === 'name' ? 'a name' : quote(kind));
    return token + 1;
  }
}
