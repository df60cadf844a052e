import { skipAngles, type Range } from './skip.js';
import { kinds } from './token-kinds.js';
import type { Tokens } from './tokens.js';
import type { Mentions, StaticUse } from './tree.js';

const IN_VARIABLE = kinds('name', '.', 'this', 'super', 'new', 'class', 'literal', 'switch', '(', '[', '{');

/** Reads each set from the tokens when it is first asked for. */
export class TokenMentions implements Mentions {
  readonly #tokens: Tokens;
  readonly #range: Range;
  #words: Set<string> | undefined;
  #assigned: Set<string> | undefined;
  #called: Set<string> | undefined;
  #passesThis: boolean | undefined;
  #hasClassBody: boolean | undefined;

  constructor(tokens: Tokens, range: Range) {
    this.#tokens = tokens;
    this.#range = range;
  }

  get words(): ReadonlySet<string> {
    return (this.#words ??= wordsIn(this.#tokens, this.#range));
  }

  get assigned(): ReadonlySet<string> {
    return (this.#assigned ??= assignedIn(this.#tokens, this.#range));
  }

  get called(): ReadonlySet<string> {
    return (this.#called ??= calledIn(this.#tokens, this.#range));
  }

  get passesThis(): boolean {
    return (this.#passesThis ??= passesThisIn(this.#tokens, this.#range));
  }

  get hasClassBody(): boolean {
    return (this.#hasClassBody ??= hasClassBodyIn(this.#tokens, this.#range));
  }

  get hasLocalState(): boolean {
    return this.hasClassBody && hasLocalStateIn(this.#tokens, this.#range);
  }

  get staticUses(): readonly StaticUse[] {
    return staticUsesIn(this.#tokens, this.#range);
  }
}

function wordsIn(tokens: Tokens, { from, to }: Range): Set<string> {
  const words = new Set<string>();
  for (let token = from; token < to; token++) {
    const kind = tokens.kind(token);
    if (kind === '->' || kind === '::' || tokens.isWord(token)) words.add(tokens.text(token));
  }
  return words;
}

function assignedIn(tokens: Tokens, { from, to }: Range): Set<string> {
  const names = new Set<string>();
  const addVariableEndingAt = (last: number): void => {
    const name = variableName(tokens, last);
    // java-parser accepts `int = 1`, with the keyword as the variable.
    if (tokens.kind(name) === 'name' || tokens.kind(name) === 'primitive') names.add(tokens.text(name));
  };
  for (let token = from; token < to; token++) {
    const kind = tokens.kind(token);
    if (kind === '=' || kind === 'compound-assignment' || kind === 'increment') addVariableEndingAt(token - 1);
    if (kind === 'increment') addVariableEndingAt(endOfVariable(tokens, token + 1) - 1);
  }
  return names;
}

/** The `b` of `a.b`, `(a.b)` or `a.b[i]`, given their last token. */
function variableName(tokens: Tokens, last: number): number {
  for (let token = last; ;) {
    const kind = tokens.kind(token);
    if (kind === ']') token = tokens.partner(token) - 1;
    else if (kind === ')') token--;
    else return token;
  }
}

function endOfVariable(tokens: Tokens, first: number): number {
  for (let token = first; ;) {
    const afterAngles = skipAngles(tokens, token);
    const hasTypeArguments =
      afterAngles > token && (tokens.kind(token - 1) === '.' || tokens.kind(afterAngles) === '(');
    if (hasTypeArguments) token = afterAngles;
    else if (IN_VARIABLE.has(tokens.kind(token))) token = tokens.after(token);
    else return token;
  }
}

function calledIn(tokens: Tokens, { from, to }: Range): Set<string> {
  const names = new Set<string>();
  for (let token = from; token < to; token++) {
    const kind = tokens.kind(token);
    if (kind === '::') names.add(tokens.text(skipAngles(tokens, token + 1)));
    else if (kind === '(' && token > from && tokens.isWord(token - 1)) names.add(tokens.text(token - 1));
  }
  return names;
}

function passesThisIn(tokens: Tokens, { from, to }: Range): boolean {
  for (let token = from; token < to; token++) {
    if (tokens.kind(token) === 'this' && tokens.kind(token + 1) !== '.' && tokens.kind(token + 1) !== '(') return true;
  }
  return false;
}

/** The brace of a statement follows a keyword or its parentheses; that of a class follows a name or its parentheses. */
function hasClassBodyIn(tokens: Tokens, { from, to }: Range): boolean {
  for (let token = from; token < to; token++) {
    if (tokens.kind(token) !== '{') continue;
    const before = tokens.kind(tokens.kind(token - 1) === ')' ? tokens.partner(token - 1) - 1 : token - 1);
    if (before === 'name' || before === '>') return true;
  }
  return false;
}

function hasLocalStateIn(tokens: Tokens, { from, to }: Range): boolean {
  for (let token = from; token < to; token++) {
    if (
      tokens.kind(token) === '{' &&
      !followsMethodHeader(tokens, token) &&
      hasClassBodyIn(tokens, { from: token, to: token + 1 })
    ) {
      for (let part = token + 1; part < tokens.partner(token); part = tokens.after(part)) {
        const isBlock = tokens.kind(part) === '{' && ['{', '}', 'static'].includes(tokens.kind(part - 1));
        if (isBlock || tokens.kind(part) === ';') return true;
      }
    }
    if (tokens.is(token, 'record') || (tokens.kind(token) === 'class' && tokens.kind(token - 1) !== '.')) return true;
  }
  return false;
}

/** In `void run() {` a type stands before the name, and in `new Task() {` it is `new`, a dot or type arguments. */
function followsMethodHeader(tokens: Tokens, brace: number): boolean {
  if (tokens.kind(brace - 1) !== ')') return false;
  const name = tokens.partner(brace - 1) - 1;
  const before = tokens.kind(name - 1);
  return (
    tokens.kind(name) === 'name' &&
    before !== 'new' &&
    before !== '.' &&
    before !== ',' &&
    before !== '{' &&
    tokens.kind(name - 2) !== '@'
  );
}

function staticUsesIn(tokens: Tokens, { from, to }: Range): StaticUse[] {
  const uses: StaticUse[] = [];
  for (let dot = from + 1; dot < to - 2; dot++) {
    if (tokens.kind(dot) !== '.' || tokens.kind(dot - 1) !== 'name' || tokens.kind(dot + 1) !== 'name') continue;
    const next = tokens.kind(dot + 2);
    const isCall = next === '.' && tokens.kind(dot + 4) === '(';
    if (!isCall && next !== '=' && next !== 'compound-assignment' && next !== 'increment') continue;
    const type = tokens.text(dot - 1);
    if (/^\p{Lu}/u.test(type))
      uses.push({ type, field: tokens.text(dot + 1), method: isCall ? tokens.text(dot + 3) : undefined });
  }
  return uses;
}
