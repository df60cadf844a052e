import { createHash } from 'node:crypto';

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

/** Groups with string keys, as pairs in the order of the keys. */
export function sortedGroups(items, keyOf) {
  return [...groupBy(items, keyOf)].sort(([a], [b]) => a.localeCompare(b, 'en'));
}

export function digest(...parts) {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

/** A random order that depends only on the seed and each item's own key, so new items leave the others in order. */
export function shuffled(items, seed, keyOf) {
  return items
    .map((item) => ({ item, rank: digest(seed, keyOf(item)) }))
    .sort((a, b) => (a.rank < b.rank ? -1 : 1))
    .map(({ item }) => item);
}

/** The first item of each group, then the second of each, and so on: any prefix is spread evenly over the groups. */
export function spreadOver(items, keyOf) {
  return [...groupBy(items, keyOf).values()]
    .flatMap((group) => group.map((item, turn) => ({ item, turn })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ item }) => item);
}

export function count(items, test) {
  return items.filter(test).length;
}

export function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
