/**
 * `Array.prototype.flatMap` for arrays without holes. V8's own takes a slow generic path for each item, which would be
 * a twentieth of a scan.
 */
export function flatMap<Item, Part>(
  this: readonly Item[],
  partsOf: (item: Item, index: number, items: readonly Item[]) => Part | Part[],
  receiver?: unknown,
): Part[] {
  const all: Part[] = [];
  for (let index = 0, { length } = this; index < length; index++) {
    const parts = partsOf.call(receiver, this[index] as Item, index, this);
    if (!Array.isArray(parts)) all.push(parts);
    else for (const part of parts) all.push(part);
  }
  return all;
}
