import { createRequire } from 'node:module';
import { expect, it } from 'vitest';
import * as library from 'java-parser';

const bundled = createRequire(import.meta.url)('../../dist/java-parser.cjs');

/** The rules and the positions of the tokens, or the error. */
function outcomeOf(parser, statement) {
  const outline = (node) =>
    'image' in node ? node.startOffset : [node.name, Object.values(node.children).flat().map(outline)];
  try {
    return outline(parser.parse(statement, 'blockStatements'));
  } catch (error) {
    return error.message;
  }
}

it.each([
  'a < b > c = new a < > ( ) ;',
  'a = b < c ? ( d ) - e : ( f ) g ;',
  'a < b , c < d >> [ ] e = ( a < b , c < d >> [ ] ) f ;',
  'for ( a < b > c = d ; c < e ; c ++ ) f ( ( g , h ) -> g , a < b > :: new ) ;',
  'for ( final @ a b . c < d > e : f ) if ( g ) if ( h ) ; else ;',
  'a = b instanceof c ( d e ) && f >> 1 > g ;',
  'a < b c = 1 ;',
  'for ( a b c ) ;',
])('predicts as the unbundled parser does in %s', (statement) => {
  expect(outcomeOf(bundled, statement)).toEqual(outcomeOf(library, statement));
});
