const MODIFIER_KEYWORDS = [
  'abstract',
  'default',
  'final',
  'native',
  'non-sealed',
  'private',
  'protected',
  'public',
  'static',
  'strictfp',
  'synchronized',
  'transient',
  'volatile',
] as const;

const OTHER_KEYWORDS = [
  'assert',
  'break',
  'case',
  'catch',
  'class',
  'const',
  'continue',
  'do',
  'else',
  'enum',
  'extends',
  'finally',
  'for',
  'goto',
  'if',
  'implements',
  'import',
  'instanceof',
  'interface',
  'new',
  'package',
  'return',
  'super',
  'switch',
  'this',
  'throw',
  'throws',
  'try',
  'void',
  'while',
] as const;

const PUNCTUATION = [
  '(',
  ')',
  '[',
  ']',
  '{',
  '}',
  ';',
  ',',
  '.',
  '...',
  '@',
  '::',
  ':',
  '?',
  '->',
  '=',
  '<',
  '>',
  '&',
  '|',
] as const;

/** Tokens that the grammar cannot tell apart share a kind. */
const GROUPS = {
  literal: ['null', 'true', 'false'],
  primitive: ['int', 'boolean', 'byte', 'char', 'double', 'float', 'long', 'short'],
  operator: ['*', '/', '%', '^', '==', '!=', '<=', '>=', '&&', '||', '<<'],
  sign: ['+', '-'],
  negation: ['!', '~'],
  increment: ['++', '--'],
  'compound-assignment': ['+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=', '>>>='],
} as const;

/** Contextual keywords, such as `record` and `var`, are names. `>>` is two tokens. `end` lies outside the file. */
export type Kind =
  | (typeof MODIFIER_KEYWORDS | typeof OTHER_KEYWORDS | typeof PUNCTUATION)[number]
  | keyof typeof GROUPS
  | 'name'
  | 'end';

/** Every token that has a fixed spelling. */
export const KIND_BY_SPELLING: ReadonlyMap<string, Kind> = new Map([
  ...[...MODIFIER_KEYWORDS, ...OTHER_KEYWORDS, ...PUNCTUATION].map((kind): [string, Kind] => [kind, kind]),
  ...Object.entries(GROUPS).flatMap(([kind, spellings]) =>
    spellings.map((spelling): [string, Kind] => [spelling, kind as Kind]),
  ),
]);

/** A kind's index here is its code, which tables are indexed by. */
export const KINDS: readonly Kind[] = ['end', 'name', ...new Set(KIND_BY_SPELLING.values())];

/** One spelling for each kind that is not spelled as it is named. */
export const SAMPLE_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...Object.entries(GROUPS).map(([kind, spellings]): [string, string] => [kind, spellings[0]]),
  ['literal', '0'],
]);

export function kinds(...members: Kind[]): ReadonlySet<Kind> {
  return new Set(members);
}

export const MODIFIERS = kinds(...MODIFIER_KEYWORDS);

/** What an expression can begin with. */
export const OPERAND_STARTS = kinds(
  'name',
  'literal',
  'primitive',
  'void',
  'this',
  'super',
  'new',
  'switch',
  '(',
  'sign',
  'negation',
  'increment',
);
