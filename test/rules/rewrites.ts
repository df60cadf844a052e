/** Rewrites of Java that keep its meaning. Each maps a token to one token, so that places can be compared. */

/** Comments, literals, imports, annotations and names in the JDK are single tokens, which no rewrite enters. */
const TOKEN =
  /\/\/.*\n|\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+'|^import .*;|@[\w.]+(?:\(.*?\))?|(?:java|System)(?:\.\w+)+|\.\.\.|\d[\w.]*|\w+|\s+|[^]/gm;

/** A type and then a name, as in the declaration of a field, a local or a parameter. */
const DECLARATION = /(?:\b(?:[A-Z]\w*|int|long|double|boolean|var)|\w>+|\]) (\w+)(?= =| :|[;,)])/g;

const SPACES = [' ', '\n', '\t', '  \n\n      ', '\r\n'];
const COMMENTS = [
  ' /* synchronized (this) { */ ',
  ' // } volatile "\n',
  ' /* @ThreadSafe, immutable */ ',
  ' /* new Thread(this).start(); */ ',
  ' ',
];

/** Picks one of several things. */
export type Choose = <T>(options: readonly T[]) => T;
export type Rewrite = (tokens: readonly string[], choose: Choose) => string[];

export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

function isSpace(token: string): boolean {
  return token.trim() === '';
}

export const reformat: Rewrite = (tokens, choose) =>
  tokens.map((token) => {
    if (isSpace(token)) return choose(SPACES);
    return /^[(),;.]$/.test(token) ? token + choose(['', ...SPACES]) : token;
  });

export const addComments: Rewrite = (tokens, choose) =>
  tokens.map((token) => (isSpace(token) ? choose(COMMENTS) : token));

/** Renames variables, but for those that something other than a variable's use also spells. */
export const rename: Rewrite = (tokens, choose) => {
  const code = tokens.filter((token) => !/^\/[/*]/.test(token)).join('');
  const spelledElsewhere = code.match(/"(?:\\.|[^"\\])*"|\brecord \w+\(.*?\)|\blength\b/g)?.join(' ');
  const kept = new Set(spelledElsewhere?.match(/\w+/g));
  const names = Array.from(code.matchAll(DECLARATION), ([, name = '']) => name).filter((name) => !kept.has(name));
  const renamed = new Map(names.map((name, index) => [name, `${choose(['a', 'm_', 'größe'])}${String(index)}`]));
  const isMethod = (index: number): boolean => tokens[index + 1] === '(' || tokens[index - 1] === ':';
  return tokens.map((token, index) => (isMethod(index) ? token : (renamed.get(token) ?? token)));
};
