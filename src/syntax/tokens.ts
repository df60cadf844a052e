import type { SourceText } from './source-text.js';
import { quote, syntaxError, type JavaSyntaxError } from './syntax-error.js';
import type { Kind } from './token-kinds.js';
import type { Span } from './tree.js';
import { translateUnicodeEscapes } from './unicode-escapes.js';

const START = 0;
const END = 1;
const PARTNER = 2;
const COLUMNS = 3;
const CHARACTERS_PER_TOKEN = 8;

/** A file's tokens and comments. A token is an index into this table: there is no object for it. */
export class Tokens {
  /** The text with its Unicode escapes translated. */
  readonly code: string;
  /** The start and the end of each comment in turn, as offsets into the file's text. */
  readonly commentBounds: number[] = [];
  readonly #origins: Int32Array | undefined;
  readonly #kinds: Kind[] = [];
  #table: Int32Array;

  constructor(readonly source: SourceText) {
    ({ code: this.code, origins: this.#origins } = translateUnicodeEscapes(source.text));
    this.#table = new Int32Array(COLUMNS * Math.ceil((this.code.length + 1) / CHARACTERS_PER_TOKEN));
  }

  get count(): number {
    return this.#kinds.length;
  }

  /** Appends the token at these offsets of `code`. */
  add(kind: Kind, start: number, end: number): void {
    const row = COLUMNS * this.#kinds.length;
    if (row === this.#table.length) {
      const larger = new Int32Array(2 * row);
      larger.set(this.#table);
      this.#table = larger;
    }
    this.#table[row + START] = start;
    this.#table[row + END] = end;
    this.#table[row + PARTNER] = this.#kinds.length;
    this.#kinds.push(kind);
  }

  addComment(start: number, end: number): void {
    this.commentBounds.push(this.origin(start), this.origin(end));
  }

  pair(open: number, close: number): void {
    this.#table[COLUMNS * open + PARTNER] = close;
    this.#table[COLUMNS * close + PARTNER] = open;
  }

  kind(token: number): Kind {
    return token < 0 ? 'end' : (this.#kinds[token] ?? 'end');
  }

  /** The matching bracket; any other token is its own partner. */
  partner(token: number): number {
    return this.#cell(token, PARTNER);
  }

  /** The next token, stepping over a whole group if `token` opens one. */
  after(token: number): number {
    return Math.max(token, this.partner(token)) + 1;
  }

  text(token: number): string {
    return this.code.slice(this.#cell(token, START), this.#cell(token, END));
  }

  is(token: number, text: string): boolean {
    const start = this.#cell(token, START);
    return this.#cell(token, END) - start === text.length && this.code.startsWith(text, start);
  }

  /** Whether the token is an identifier or a keyword. */
  isWord(token: number): boolean {
    const initial = this.code.charAt(this.#cell(token, START));
    return this.kind(token) === 'name' || (initial >= 'a' && initial <= 'z');
  }

  /** The offset in the file's text of an offset in `code`. */
  origin(offset: number): number {
    return this.#origins?.[offset] ?? offset;
  }

  start(token: number): number {
    return this.origin(this.#cell(token, START));
  }

  end(token: number): number {
    return this.origin(this.#cell(token, END));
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

  #cell(token: number, column: number): number {
    return this.#table[COLUMNS * token + column] ?? 0;
  }
}
