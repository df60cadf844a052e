/** Races that the code is written to survive. */
import { doubleChecksOf, hazardOfDoubleCheck, isBenignCache } from './initialization.js';
import type { Touch } from './races.js';

export function isHarmlessRace({ field, step, part }: Touch): boolean {
  if (part === 'content') return false;
  const isPrecheck = doubleChecksOf(field).some((found) => found.first.read === step && !hazardOfDoubleCheck(found));
  return field.isVolatile || isPrecheck || isBenignCache(field);
}
