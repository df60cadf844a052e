/** Evidence that two threads use a field. */
import { disclaimsThreadSafety, threadSafetyClaim, type Claim } from '../model/claims.js';
import { firstResult } from '../model/collections.js';
import { ATOMICS, LOCKS } from '../model/library/types.js';
import type { FieldSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import type { TypeSymbol } from '../model/type-symbol.js';
import { guardsOf } from './guards.js';
import { findRival, touchesAt, touchesOf, type Touch } from './races.js';
import { isKnownThread } from './threads.js';

export type Evidence =
  | { readonly kind: 'lock' | 'thread' | 'request' | 'possible-thread'; readonly touch: Touch }
  | { readonly kind: 'claim'; readonly claim: Claim }
  | { readonly kind: 'guarded' | 'volatile' | 'static' | 'concurrent-class' | 'none' };

export function isStrong({ kind }: Evidence): boolean {
  return kind !== 'possible-thread' && kind !== 'concurrent-class' && kind !== 'none';
}

/** The accesses that hold a lock on every path to them. One that does so on some paths only shows no intent. */
export const lockedTouchesOf = memoize((field: FieldSymbol): readonly Touch[] =>
  touchesOf(field).filter(({ step }) => touchesAt(field, step).every(({ locks }) => locks.length > 0)),
);

/** Why the threads of two accesses are taken to be different ones, if anything shows it. */
export function evidenceOfThreads(one: Touch, other: Touch): Evidence | undefined {
  const pair = [one, other];
  const isPlaced = ({ strand }: Touch): boolean =>
    strand.role !== 'callback' && (!strand.task || isKnownThread(strand));
  const threaded = pair.find(({ strand }) => isKnownThread(strand));
  if (threaded && pair.every(isPlaced)) return { kind: 'thread', touch: threaded };
  const { owner, isStatic } = one.field;
  const claim = threadSafetyClaim(owner);
  if (claim && pair.every(({ strand }) => strand.role !== 'driver')) return { kind: 'claim', claim };
  const handler = pair.find(({ strand, isWrite }) => strand.role === 'request' && isWrite);
  const isOfSharedObject = isStatic || (handler?.object.root.kind === 'this' && !disclaimsThreadSafety(owner));
  if (handler && isOfSharedObject) return { kind: 'request', touch: handler };
  const possible = pair.find(({ strand }) => strand.task);
  return possible && { kind: 'possible-thread', touch: possible };
}

export interface Race {
  readonly touch: Touch;
  readonly rival: Touch;
  readonly evidence: Evidence;
}

/** A rival that the source shows to be on another thread, or failing that one that may be. */
export function raceOf(touch: Touch, among: (rival: Touch) => boolean = () => true): Race | undefined {
  return firstResult([isStrong, (): boolean => true], (isEnough) => {
    const rival = findRival(touch, (each) => {
      const evidence = among(each) ? evidenceOfThreads(touch, each) : undefined;
      return evidence !== undefined && isEnough(evidence);
    });
    const evidence = rival && evidenceOfThreads(touch, rival);
    return rival && evidence && { touch, rival, evidence };
  });
}

/** The best reason to think that the field behind these accesses is shared. */
export function evidenceFor(field: FieldSymbol, touches: readonly Touch[]): Evidence {
  if (guardsOf(field).length > 0) return { kind: 'guarded' };
  const races = touches.flatMap((touch) => raceOf(touch)?.evidence ?? []);
  const threads = races.find(isStrong);
  if (threads) return threads;
  if (field.isStatic) return { kind: 'static' };
  if (field.isVolatile) return { kind: 'volatile' };
  const [locked] = lockedTouchesOf(field);
  if (locked) return { kind: 'lock', touch: locked };
  return races[0] ?? { kind: looksConcurrent(field.owner) ? 'concurrent-class' : 'none' };
}

export const looksConcurrent = memoize(
  (type: TypeSymbol): boolean =>
    !disclaimsThreadSafety(type) &&
    (type.methods.some((method) => method.has('synchronized') || method.mentions.words.has('synchronized')) ||
      type.fields.some((field) => field.isVolatile || field.type.isA(ATOMICS) || field.type.isA(LOCKS))),
);
