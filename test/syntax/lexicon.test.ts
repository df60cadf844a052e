import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FIXED_SPELLINGS, Lexicon, sharedLexicon } from '../../src/syntax/lexicon.js';
import { SourceText } from '../../src/syntax/source-text.js';
import { tokenize } from '../../src/syntax/tokenize.js';

const numberIn = (lexicon: Lexicon, word: string): number => lexicon.numberOf(`(${word})`, 1, word.length + 1);

it('starts with the fixed spellings', () => {
  expect(new Lexicon().spellings).toEqual(FIXED_SPELLINGS);
});

it('gives each word one number, which leads back to it', () => {
  const word = fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.constantFrom('__proto__', 'constructor', 'if'));
  fc.assert(
    fc.property(fc.array(word), (words) => {
      const lexicon = new Lexicon();
      const numbers = words.map((each) => numberIn(lexicon, each));
      expect(numbers.map((number) => lexicon.spellings[number])).toEqual(words);
      expect(new Set(numbers).size).toBe(new Set(words).size);
    }),
  );
});

it('keeps the numbers as it grows', () => {
  const lexicon = new Lexicon();
  const words = Array.from({ length: 5000 }, (_, index) => `word${index}`);
  const numbers = words.map((word) => numberIn(lexicon, word));
  expect(words.map((word) => numberIn(lexicon, word))).toEqual(numbers);
});

it('replaces a full lexicon, and earlier files keep their words', () => {
  const earlier = tokenize(new SourceText('A.java', 'first second'));
  tokenize(new SourceText('B.java', Array.from({ length: 200_001 }, (_, index) => `word${index}`).join(' ')));
  const later = tokenize(new SourceText('C.java', 'third while'));
  expect(sharedLexicon()).not.toBe(earlier.lexicon);
  expect([earlier.text(0), earlier.text(1), later.text(0), later.kind(1)]).toEqual([
    'first',
    'second',
    'third',
    'while',
  ]);
});
