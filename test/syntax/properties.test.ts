import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import glob from 'fast-glob';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SourceText } from '../../src/syntax/source-text.js';
import { KIND_BY_SPELLING } from '../../src/syntax/token-kinds.js';
import { tokenize } from '../../src/syntax/tokenize.js';
import { misplacedNodes, missingMentions } from './invariants.js';
import { errorOf, parse, plain, withoutPositions } from './support.js';

const SEED = 20_250_916;

const everything = readFileSync(new URL('Everything.java', import.meta.url), 'utf8');
const fixtures = glob
  .sync('**/*.java', { cwd: fileURLToPath(new URL('../../fixtures', import.meta.url)), absolute: true })
  .sort()
  .map((path) => readFileSync(path, 'utf8'))
  .filter((text) => errorOf(() => parse(text).parseAll()) === undefined);

const sample = fc.oneof(fc.constant(everything), fc.constantFrom(...fixtures));
const index = fc.noBias(fc.nat());
const spelling = fc.constantFrom(...KIND_BY_SPELLING.keys(), 'a', '_', 'yield', 'record', 'when', 'sealed', '1', '()');

/** The tokens of a text. Adjacent `>` stay together, since they may be a shift. */
function wordsOf(text: string): string[] {
  const tokens = tokenize(new SourceText('Sample.java', text));
  const words: string[] = [];
  for (let token = 0; token < tokens.count; token++) {
    const joins = tokens.kind(token) === '>' && tokens.kind(token - 1) === '>';
    words.push((joins ? (words.pop() ?? '') : '') + tokens.sourceText(token));
  }
  return words;
}

/** These edits mostly get past the tokenizer, and some leave valid Java. */
const withTokensEdited = fc
  .tuple(sample, index, fc.nat(2), fc.array(spelling, { maxLength: 2 }))
  .map(([text, at, removed, added]) => {
    const words = wordsOf(text);
    words.splice(at % (words.length + 1), removed, ...added);
    return words.join(' ');
  });

const withCharactersEdited = fc
  .tuple(sample, index, fc.nat(30), fc.oneof(fc.string(), fc.string({ unit: 'binary', maxLength: 3 })))
  .map(
    ([text, at, removed, added]) => text.slice(0, at % text.length) + added + text.slice((at % text.length) + removed),
  );

it('parses the sample of the whole grammar', () => {
  expect(errorOf(() => parse(everything).parseAll())).toBeUndefined();
});

it('gives mangled code a syntax error or a sound tree, and on demand finds nothing that parseAll missed', () => {
  const property = fc.property(fc.oneof(withTokensEdited, withCharactersEdited), (text) => {
    if (errorOf(() => parse(text).parseAll()) !== undefined) {
      errorOf(() => plain(parse(text).types));
      return;
    }
    const unit = parse(text);
    expect([...misplacedNodes(unit), ...missingMentions(unit)]).toEqual([]);
  });
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});

it('gives the same tree however the code is spaced and commented', () => {
  const gap = fc.constantFrom(' ', '\n', '\r\n', '\r', '\t\f', ' /* } " */', " // { '\n", '\\u0020');
  const property = fc.property(sample, fc.array(gap, { minLength: 1 }), (text, gaps) => {
    const words = wordsOf(text);
    const reformatted = words.map((word, at) => word + gaps[at % gaps.length]!).join('');
    expect(withoutPositions(parse(reformatted).types)).toEqual(withoutPositions(parse(text).types));
  });
  fc.assert(property, { seed: SEED, numRuns: 100 });
});

it('gives the same tree on demand as after parseAll, with true spans and mentions', () => {
  const property = fc.property(sample, (text) => {
    const [lazy, eager] = [parse(text), parse(text)];
    eager.parseAll();
    expect(plain(lazy.types)).toEqual(plain(eager.types));
    expect([...misplacedNodes(lazy), ...missingMentions(lazy)]).toEqual([]);
  });
  fc.assert(property, { seed: SEED, numRuns: 100 });
});
