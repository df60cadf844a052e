/** Accesses that lack the lock which other accesses to the same field hold. */
import { firstResult, groupBy } from '../model/collections.js';
import type { FieldSymbol } from '../model/members.js';
import { spell } from './identity.js';
import { isHarmlessRace } from './harmless.js';
import { findRival, touchesOf, type Touch } from './races.js';
import { lockedTouchesOf } from './sharing.js';

export interface Lapse {
  readonly touch: Touch;
  /** A conflicting access that holds the field's lock. */
  readonly locked: Touch;
  /** Whether the lock is there for this field's sake, and is not just held for some other reason. */
  readonly isDeliberate: boolean;
}

export function lapsesOf(field: FieldSymbol): Lapse[] {
  const locked = new Set(lockedTouchesOf(field).filter(({ part }) => part === 'content' || !field.isVolatile));
  if (locked.size === 0) return [];
  const usual = usualLockOf([...locked]);
  const lacksUsual = ({ locks, isWrite }: Touch): boolean =>
    !locks.some(({ identity }) => spell(identity) === usual && !(isWrite && identity.isReadHalf));
  // Those with no lock at all make the clearest report.
  const suspects = touchesOf(field)
    .filter((touch) => lacksUsual(touch) || touch.object.root.kind === 'parameter')
    .sort((first, second) => Math.sign(first.locks.length) - Math.sign(second.locks.length));
  return suspects.flatMap((touch) => {
    const rival = firstResult([true, false], (isWrite) =>
      findRival(touch, (each) => locked.has(each) && each.isWrite === isWrite),
    );
    return rival && !isHarmlessRace(touch) ? { touch, locked: rival, isDeliberate: true } : [];
  });
}

function usualLockOf(touches: readonly Touch[]): string | undefined {
  const names = touches.flatMap(({ locks, isWrite }) =>
    locks.flatMap(({ identity }) => Array<string>(isWrite ? 2 : 1).fill(spell(identity))),
  );
  return [...groupBy(names, (name) => name).values()].sort((first, second) => second.length - first.length)[0]?.[0];
}
