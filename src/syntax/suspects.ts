/**
 * Spots neighbouring tokens that are never or rarely valid Java, so that a broken file is seldom taken for a clean one
 * although most of it is not parsed. A suspicion is no verdict: it only has java-parser look at that place.
 */
import { skipAnnotation, startsAnnotation } from './skip.js';
import { kinds, KINDS, MODIFIERS, OPERAND_STARTS, type Kind } from './token-kinds.js';
import type { Tokens } from './tokens.js';

const OPERANDS = [...OPERAND_STARTS];
const INFIXES: Kind[] = ['operator', 'sign', '<', '>', '&', '|', '?', 'instanceof'];
const TERMINATORS: Kind[] = [';', ',', ')', ']', '}', ':', '->'];
const AFTER_LITERAL: Kind[] = [...INFIXES, ...TERMINATORS, '.', '::'];
const AFTER_VARIABLE: Kind[] = [...AFTER_LITERAL, '=', 'compound-assignment', 'increment', '['];
const AFTER_TYPE: Kind[] = ['name', '...', '{', 'this', 'extends', 'implements', 'throws', 'default'];
const TYPES: Kind[] = ['name', 'primitive', 'void'];
const DECLARATIONS: Kind[] = [...MODIFIERS, ...TYPES, 'class', 'interface', 'enum', '@', '<', '{'];
const STATEMENT_KEYWORDS: Kind[] = [
  'if',
  'for',
  'while',
  'do',
  'try',
  'return',
  'throw',
  'break',
  'continue',
  'assert',
];
const STATEMENTS: Kind[] = [...OPERANDS, ...STATEMENT_KEYWORDS, '{', ';', 'synchronized'];
const BLOCK_ITEMS: Kind[] = [...STATEMENTS, ...DECLARATIONS, '}', 'case'];

/** Pairs of the kinds before, and the kinds that may follow them. */
const PAIRS: readonly (readonly [Kind[], Kind[]])[] = [
  [['name'], [...AFTER_VARIABLE, ...AFTER_TYPE, '(']],
  [['literal', 'increment', 'this', 'class', '}'], AFTER_LITERAL],
  [
    [')', ']'],
    [...AFTER_VARIABLE, ...AFTER_TYPE],
  ],
  [[')', ':', 'else', 'do'], STATEMENTS],
  [[';', '{', '}', ':'], BLOCK_ITEMS],
  [
    [';', '}'],
    ['else', ')'],
  ],
  [['}'], ['catch', 'finally', '[']],
  [[...INFIXES, '=', 'compound-assignment', 'negation', 'increment', '(', '[', ',', '->'], OPERANDS],
  [['return', 'throw', 'assert', 'case'], OPERANDS],
  [['=', '->', ',', 'try', 'finally'], ['{']],
  [['->'], ['throw']],
  [['(', ',', 'instanceof'], ['final']],
  [['(', 'return', 'break', 'continue', ','], [';']],
  [['('], [')']],
  [['['], [']']],
  [[','], ['}', '?', 'default']],
  [['.'], ['name', 'this', 'super', 'class', 'new', '<']],
  [['::'], ['name', 'new', '<']],
  [['<'], ['?', '>']],
  [['>'], [...AFTER_TYPE, '>', ',', ')', '[', '.', '::', ';', '&', '?', ':', 'operator']],
  [['?'], ['>', ',', 'extends']],
  [
    ['primitive', 'void'],
    ['name', '.', '[', ')', '...'],
  ],
  [['this', 'super', 'if', 'for', 'while', 'switch', 'catch', 'try', 'synchronized'], ['(']],
  [['super'], ['.', '::']],
  [['new'], AFTER_LITERAL],
  [
    ['new', 'extends', 'super'],
    ['name', 'primitive'],
  ],
  [['class', 'interface', 'enum', 'implements', 'throws', 'break', 'continue', '...'], ['name']],
  [['@'], ['interface']],
  [[...MODIFIERS], DECLARATIONS],
  [['default'], [...OPERANDS, ':', '->', ';']],
];

const UNUSUAL = 0;
const USUAL = 1;
const USUAL_IN_PLACES = 2;

/** What to make of each pair, by the codes of its two kinds. */
const VERDICTS = new Uint8Array(KINDS.length * KINDS.length).fill(UNUSUAL);
for (const [befores, afters] of PAIRS) {
  for (const before of befores) {
    const row = KINDS.indexOf(before) * KINDS.length;
    for (const kind of afters)
      VERDICTS[row + KINDS.indexOf(kind)] = needsContext(before, kind) ? USUAL_IN_PLACES : USUAL;
  }
}

const AT_SIGN = KINDS.indexOf('@');
const ENDS_STATEMENT = kinds(';', '{', '}');
const BEFORE_LIST_BRACE = kinds('=', ']', ',', 'default');
const BEFORE_CALL = kinds('name', 'this', 'super');
const AFTER_CALL = kinds(...AFTER_VARIABLE, '{', 'throws', 'default', 'implements');
const BEFORE_VALUE = kinds('=', 'compound-assignment', 'operator', 'sign', 'negation', 'return', 'name', 'primitive');
const BEFORE_NAMED_VALUE = new Set(['yield', 'when']);
const AMONG_NAMES = new Set(['yield', 'when', 'sealed', 'permits', 'record']);

/** The suspicious tokens from `first` on. */
export function findSuspects(tokens: Tokens, first: number): number[] {
  const suspects: number[] = [];
  let before = KINDS.indexOf(';');
  for (let token = first, { count } = tokens; token < count; token++) {
    const kind = tokens.kindCode(token);
    if (kind === AT_SIGN && startsAnnotation(tokens, token)) {
      token = skipAnnotation(tokens, token) - 1;
      continue;
    }
    const verdict = VERDICTS[before * KINDS.length + kind];
    const isUsual =
      verdict === USUAL ||
      (verdict === UNUSUAL
        ? followsWord(tokens, token)
        : fitsContext(tokens, token, KINDS[before] ?? 'end', tokens.kind(token)));
    if (!isUsual) suspects.push(token);
    before = kind;
  }
  return suspects;
}

/** `yield` and `when` are names to the tokenizer. */
function followsWord(tokens: Tokens, token: number): boolean {
  const kind = tokens.kind(token);
  if (kind === 'name' && tokens.is(token, 'when')) return true;
  if (tokens.is(token - 1, 'sealed')) return DECLARATIONS.includes(kind);
  return OPERAND_STARTS.has(kind) && BEFORE_NAMED_VALUE.has(tokens.text(token - 1));
}

/** Some pairs are valid only in some places. */
function needsContext(before: Kind, kind: Kind): boolean {
  if (kind === '}' || kind === '(' || before === 'new' || before === ')') return true;
  return before === 'name' && (kind === 'name' || kind === 'this');
}

function fitsContext(tokens: Tokens, token: number, before: Kind, kind: Kind): boolean {
  if (kind === '}') return ENDS_STATEMENT.has(before) || before === ':' || holdsList(tokens, tokens.partner(token));
  if (before === 'new' && kind !== 'name' && kind !== 'primitive') return tokens.kind(token - 2) === '::';
  if (before === 'name' && kind === 'this') return tokens.kind(token + 1) === ')' || tokens.kind(token + 1) === ',';
  if (kind === '(') return !holdsStraySemicolon(tokens, token, before);
  if (before === ')' && tokens.kind(token - 1) === ')') {
    const isCall = BEFORE_CALL.has(tokens.kind(tokens.partner(token - 1) - 1));
    return !isCall || AFTER_CALL.has(kind) || tokens.is(token, 'when') || endsAnnotation(tokens, token - 1);
  }
  return kind !== 'name' || before !== 'name' || !hasValueBeside(tokens, token);
}

/** An array initializer or an enum's body, in which no semicolon is needed. */
function holdsList(tokens: Tokens, open: number): boolean {
  let token = open - 1;
  while (tokens.kind(token) === '{') token--;
  if (BEFORE_LIST_BRACE.has(tokens.kind(token))) return true;
  while (token >= 0 && !ENDS_STATEMENT.has(tokens.kind(token)) && tokens.kind(token) !== 'enum') token--;
  return tokens.kind(token) === 'enum';
}

function holdsStraySemicolon(tokens: Tokens, open: number, before: Kind): boolean {
  if (before === 'try') return false;
  let semicolons = 0;
  for (let token = open + 1, close = tokens.partner(open); token < close; token = tokens.after(token)) {
    if (tokens.kind(token) === ';') semicolons++;
  }
  return semicolons !== 0 && !(before === 'for' && semicolons === 2);
}

function endsAnnotation(tokens: Tokens, close: number): boolean {
  return tokens.kind(startOfDottedName(tokens, tokens.partner(close) - 1) - 1) === '@';
}

/** Two names in a row are a type and what it declares, unless one of them is a value. */
function hasValueBeside(tokens: Tokens, name: number): boolean {
  if (tokens.kind(name + 1) === '.') return !AMONG_NAMES.has(tokens.text(name - 1));
  const first = startOfDottedName(tokens, name - 1);
  const before = tokens.kind(first - 1);
  if (before === '.') return tokens.kind(first - 2) !== '>';
  if (!BEFORE_VALUE.has(before) || tokens.kind(startOfDottedName(tokens, first - 1) - 1) === '@') return false;
  return ![first - 1, name - 1, name].some((token) => AMONG_NAMES.has(tokens.text(token)));
}

function startOfDottedName(tokens: Tokens, last: number): number {
  let token = last;
  while (tokens.kind(token - 1) === '.' && tokens.kind(token - 2) === 'name') token -= 2;
  return token;
}
