import fc from 'fast-check';
import { expect, it } from 'vitest';
import { flatMap } from '../../src/project/flat-map.js';

it('gives what the built-in flatMap gives, and passes the same arguments', () => {
  const receiver = {};
  const callbacks = [
    (item: unknown): unknown => item,
    function (this: unknown, ...args: unknown[]): unknown {
      return [this === receiver, ...args];
    },
  ];
  fc.assert(
    fc.property(fc.array(fc.anything({ withSet: true })), fc.constantFrom(...callbacks), (items, partsOf) => {
      expect(flatMap.call(items, partsOf, receiver)).toEqual(items.flatMap(partsOf, receiver));
    }),
  );
});
