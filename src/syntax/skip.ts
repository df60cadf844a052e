/** Finds where things end without parsing them. Each function returns the first token past what it skips. */
import { MAX_TYPE_ARGUMENT_DEPTH } from './limits.js';
import { pastLimit } from './syntax-error.js';
import { kinds } from './token-kinds.js';
import type { Tokens } from './tokens.js';

/** The tokens from `from` up to, and not including, `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

const IN_TYPE_ARGUMENTS = kinds('name', 'primitive', '.', ',', '?', '&', '[', ']', 'extends', 'super');

/** What lies between the bracket `open` and its partner. */
export function inside(tokens: Tokens, open: number): Range {
  return { from: open + 1, to: tokens.partner(open) };
}

export function skipDottedName(tokens: Tokens, first: number): number {
  let token = tokens.expect(first, 'name');
  while (tokens.kind(token) === '.' && tokens.kind(token + 1) === 'name') token += 2;
  return token;
}

export function dottedName(tokens: Tokens, first: number): string {
  let name = tokens.text(first);
  for (let token = first + 2, end = skipDottedName(tokens, first); token < end; token += 2) {
    name += `.${tokens.text(token)}`;
  }
  return name;
}

export function startsAnnotation(tokens: Tokens, token: number): boolean {
  return tokens.kind(token) === '@' && tokens.kind(token + 1) !== 'interface';
}

export function skipAnnotation(tokens: Tokens, at: number): number {
  const token = skipDottedName(tokens, at + 1);
  return tokens.kind(token) === '(' ? tokens.after(token) : token;
}

export function skipAnnotations(tokens: Tokens, first: number): number {
  let token = first;
  while (startsAnnotation(tokens, token)) token = skipAnnotation(tokens, token);
  return token;
}

/** Skips `<…>`, or nothing if what starts at `first` cannot be type arguments or type parameters. */
export function skipAngles(tokens: Tokens, first: number): number {
  if (tokens.kind(first) !== '<') return first;
  for (let depth = 1, token = first + 1; ; token++) {
    token = skipAnnotations(tokens, token);
    const kind = tokens.kind(token);
    if (kind === '<') depth++;
    else if (kind === '>') depth--;
    else if (!IN_TYPE_ARGUMENTS.has(kind)) return first;
    if (depth === 0) return token + 1;
    if (depth <= MAX_TYPE_ARGUMENT_DEPTH) continue;
    if (isListOfComparisons(tokens, first)) return first;
    throw pastLimit(tokens.source, tokens.start(token), 'type arguments', MAX_TYPE_ARGUMENT_DEPTH);
  }
}

/** `a < b, c < d, …` is a list of comparisons, not deep type arguments. */
function isListOfComparisons(tokens: Tokens, first: number): boolean {
  let hasComma = false;
  let token = first;
  for (; tokens.kind(token) === '<' || IN_TYPE_ARGUMENTS.has(tokens.kind(token)); token++) {
    hasComma ||= tokens.kind(token) === ',';
  }
  return hasComma && tokens.kind(token) !== '>';
}

export function skipDimensions(tokens: Tokens, first: number): number {
  for (let token = first; ;) {
    const bracket = skipAnnotations(tokens, token);
    if (tokens.kind(bracket) !== '[') return token;
    token = tokens.expect(bracket + 1, ']');
  }
}

export function countDimensions(tokens: Tokens, from: number, to: number): number {
  let count = 0;
  for (let token = from; token < to; token = tokens.after(token)) if (tokens.kind(token) === '[') count++;
  return count;
}

export function skipType(tokens: Tokens, first: number): number {
  const kind = tokens.kind(first);
  if (kind === 'primitive' || kind === 'void') return skipDimensions(tokens, first + 1);
  if (kind !== 'name') throw tokens.unexpected(first, 'a type');
  let token = skipAngles(tokens, first + 1);
  while (tokens.kind(token) === '.') {
    token = skipAngles(tokens, tokens.expect(skipAnnotations(tokens, token + 1), 'name'));
  }
  return skipDimensions(tokens, token);
}

export function skipTypeList(tokens: Tokens, first: number): number {
  let token = skipType(tokens, skipAnnotations(tokens, first));
  while (tokens.kind(token) === ',') token = skipType(tokens, skipAnnotations(tokens, token + 1));
  return token;
}

/** Stops at the next comma or semicolon that is in no brackets and no type arguments, or at `limit`. */
export function skipListItem(tokens: Tokens, first: number, limit: number): number {
  let token = first;
  while (token < limit) {
    const kind = tokens.kind(token);
    if (kind === ',' || kind === ';') return token;
    token = kind === '<' ? Math.max(token + 1, skipAngles(tokens, token)) : tokens.after(token);
  }
  return limit;
}

/** Cuts a list at its commas. `a < b, c > d` stays in one part, for the parser to tell apart. */
export function listItems(tokens: Tokens, { from, to }: Range): Range[] {
  const items: Range[] = [];
  if (from === to) return items;
  for (let first = from; ;) {
    const end = skipListItem(tokens, first, to);
    if (end === first) throw tokens.unexpected(first);
    items.push({ from: first, to: end });
    if (end === to) return items;
    first = tokens.expect(end, ',');
  }
}

export function startsRecord(tokens: Tokens, token: number): boolean {
  if (tokens.kind(token + 1) !== 'name' || !tokens.is(token, 'record')) return false;
  return tokens.kind(token + 2) === '(' || tokens.kind(token + 2) === '<';
}
