import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';

it('takes comma lists and repeats', () => {
  expect(parseArguments(['--select', 'a, b', 'src', '--select=c', '--exclude', '{x,y}/*,z'])).toMatchObject({
    paths: ['src'],
    flags: { select: ['a', 'b', 'c'], exclude: ['{x,y}/*', 'z'] },
  });
});

it('takes a Java file whose name starts with a dash', () => {
  expect(parseArguments(['-file.java', '--exclude=A.java', '--', '-dir'])).toMatchObject({
    paths: ['./-file.java', '-dir'],
    flags: { format: 'pretty', exclude: ['A.java'] },
  });
});

it.each([
  [['--fromat', 'json'], 'unknown option "--fromat"; did you mean "--format"?'],
  [['--output=x'], 'unknown option "--output"; did you mean "--output-file"?'],
  [['-f', 'serif'], 'unknown format "serif"; did you mean "sarif"?'],
  [['--preset', 'strct'], 'unknown preset "strct"; did you mean "strict"?'],
  [['--fail-on', 'warn'], 'unknown level "warn"; did you mean "warning"?'],
  [['--select'], 'argument missing'],
  [['--select', ''], 'It is empty'],
  [['--staged', '--stdin-filename', 'A.java'], 'cannot be used with'],
])('refuses %j', (argv, message) => {
  expect(() => parseArguments(argv)).toThrow(message);
});

it('has every flag in the manual', () => {
  const help = parseArguments(['--help']);
  const flags = ('text' in help && help.text.match(/--[a-z-]+/g)) || [];
  const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
  expect(flags).toContain('--fix');
  expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
});
