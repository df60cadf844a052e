import type { LiteralType } from './tree.js';

const DIGITS = String.raw`\d(?:[\d_]*\d)?`;
const HEX_DIGITS = String.raw`[\da-f](?:[\da-f_]*[\da-f])?`;
const EXPONENT = `[+-]?${DIGITS}`;
const INTEGER = new RegExp(
  String.raw`^(?:0|[1-9](?:[\d_]*\d)?|0[0-7_]*[0-7]|0x${HEX_DIGITS}|0b[01](?:[01_]*[01])?)l?$`,
  'i',
);
const DECIMAL_FLOAT = String.raw`(?:${DIGITS}\.(?:${DIGITS})?|\.${DIGITS}|${DIGITS}(?=[efd]))(?:e${EXPONENT})?`;
const HEX_FLOAT = String.raw`0x(?:${HEX_DIGITS}\.?|(?:${HEX_DIGITS})?\.${HEX_DIGITS})p${EXPONENT}`;
const FLOAT = new RegExp(`^(?:${DECIMAL_FLOAT}|${HEX_FLOAT})[fd]?$`, 'i');
// Read in the wrong encoding, one character can turn into a few.
const CHARACTER = /^'(?:[^\\]|[\x80-\uffff].{0,3}|\\[^0-7]|\\[0-3]?[0-7]{1,2})'$/;

const ESCAPED: Readonly<Record<string, string>> = { b: '\b', s: ' ', t: '\t', n: '\n', f: '\f', r: '\r', '\n': '' };

export function isNumber(text: string): boolean {
  return INTEGER.test(text) || FLOAT.test(text);
}

export function isCharacter(text: string): boolean {
  return CHARACTER.test(text);
}

export function literalType(text: string): LiteralType {
  if (text === 'null') return 'null';
  if (text === 'true' || text === 'false') return 'boolean';
  if (text.startsWith('"')) return 'String';
  if (text.startsWith("'")) return 'char';
  if (INTEGER.test(text)) return /l$/i.test(text) ? 'long' : 'int';
  return /f$/i.test(text) ? 'float' : 'double';
}

/** The value of a string literal or text block whose Unicode escapes are already translated. */
export function stringValue(literal: string): string {
  const content = literal.startsWith('"""') ? withoutIndentation(literal.slice(3, -3)) : literal.slice(1, -1);
  return content.replace(/\\(?:([0-3]?[0-7]{1,2})|(.))/gs, (_, octal: string | undefined, letter: string) =>
    octal === undefined ? (ESCAPED[letter] ?? letter) : String.fromCharCode(parseInt(octal, 8)),
  );
}

/** JLS 3.10.6: the last line counts towards the margin even when it is blank. */
function withoutIndentation(content: string): string {
  const lines = content.split(/\r\n?|\n/).slice(1);
  const margin = lines
    .filter((line, index) => line.trim() !== '' || index === lines.length - 1)
    .reduce((least, line) => Math.min(least, line.length - line.trimStart().length), Infinity);
  return lines.map((line) => line.slice(margin).trimEnd()).join('\n');
}
