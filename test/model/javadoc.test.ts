import { describe, expect, test } from 'vitest';
import { statesProperty, type Property } from '../../src/model/javadoc.js';

const TYPE_NAME = 'PriceList';

const PHRASINGS: Record<Property, Record<'claims' | 'denials' | 'neither', string[]>> = {
  immutable: {
    claims: [
      'This class is immutable, so it is safe when shared.',
      'A PriceList, like a Tariff, is immutable.',
      'This class is immutable.',
      'Immutable.',
      'An immutable table of prices.',
      'An immutable view on the table.',
      'A simple, immutable table of prices.',
      'Represents an immutable table of prices.',
      'Prices by product. Instances are immutable.',
      'Instances of this class are deeply immutable.',
      'A {@code PriceList} is immutable.',
      'Prices by product. Price lists are immutable.',
      'Prices by product. This list is immutable.',
      'This class is thread-safe and immutable.',
      'This class is <em>immutable</em>.',
      'Prices by product.\n *\n * <p>This type is\n * immutable.',
      'Prices by product.\n * @implSpec This class is immutable.',
      'Implementations must be immutable.',
      'Prices by product. Once created, it is immutable.',
      'Prices by product. Because instances are immutable, they can be shared.',
    ],
    denials: [
      'This class is no longer immutable.',
      'This class is not immutable.',
      "Instances aren't immutable.",
      'Prices by product. Not immutable.',
      'This class is neither immutable nor thread-safe.',
      'An immutable view in spirit. It is not strictly immutable.',
    ],
    neither: [
      'Immutable objects are stored in this cache.',
      'Immutable keys map to mutable counters.',
      'Prices by product.',
      'Returns immutable snapshots of the prices.',
      'The keys are immutable.',
      'A mutable counterpart of the immutable {@link Tariff}.',
      'A builder of immutable tariffs.',
      'Immutable tariff builder.',
      'Once built, this class is immutable.',
      'After it has been frozen, the object is immutable.',
      'Instances are immutable once sealed.',
      'This class is immutable if its elements are.',
      'This class is immutable on the read side.',
      'Prices by product.\n * @param <T> an immutable type',
      'Prices by product. <pre>This class is immutable.</pre>',
    ],
  },
  'thread-safe': {
    claims: [
      'This class is not immutable but is thread-safe.',
      'This class is thread-safe and needs no locking when shared.',
      'All methods are thread-safe.',
      'This class is thread-safe.',
      'This class is thread safe.',
      'Threadsafe.',
      'A thread-safe table of prices.',
      'A thread-safe view on the table.',
      'This class is immutable and thread-safe.',
      'Instances are safe for use by multiple threads.',
      'This implementation is safe for concurrent use.',
      'This class is designed to be thread-safe.',
      'A thread-safe factory of prices.',
      'Implementations must be thread-safe.',
    ],
    denials: [
      'A non-thread-safe table of prices.',
      'This class is not thread-safe.',
      'This class is <b>NOT</b> thread safe!',
      'Not thread-safe.',
      'The methods defined in this class are not thread-safe.',
      'Note that this implementation is not synchronized.',
      'Instances are not safe for use by multiple threads.',
      'This class is not designed to be thread-safe.',
    ],
    neither: [
      'A type-safe table of prices.',
      'Keeps its prices in a thread-safe map.',
      'The listener must be thread-safe.',
      'The returned iterator is not thread-safe.',
      'For a thread-safe variant, see {@link SharedPrices}.',
      'This class is thread-safe only after loading.',
      'This class is thread-safe as long as its source is.',
      'Once configured, instances are thread-safe.',
    ],
  },
};

describe.each<Property>(['immutable', 'thread-safe'])('%s', (property) => {
  const { claims, denials, neither } = PHRASINGS[property];
  const verdictOn = (text: string): boolean | undefined => statesProperty(`/** ${text} */`, TYPE_NAME, property);

  test.each(claims)('%j claims it', (text) => {
    expect(verdictOn(text)).toBe(true);
  });

  test.each(denials)('%j denies it', (text) => {
    expect(verdictOn(text)).toBe(false);
  });

  test.each(neither)('%j neither claims nor denies it', (text) => {
    expect(verdictOn(text)).toBeUndefined();
  });
});
