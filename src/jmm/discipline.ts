/** Accesses that lack the lock which other accesses to the same field hold. */
import { firstResult, groupBy } from '../model/collections.js';
import { SYNCHRONIZED_BY_HABIT } from '../model/library/frameworks.js';
import { CURSORS } from '../model/library/types.js';
import type { FieldSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import type { TypeSymbol } from '../model/type-symbol.js';
import { checksAt } from './checks.js';
import { isShort, readsOf, writesOf } from './code.js';
import { isNullTest } from './conditions.js';
import { stackOf } from './contexts.js';
import { isInternal, isLockedHelper } from './exposure.js';
import { dominates, stepsOf } from './flow/order.js';
import { isHarmlessRace, isOnlyInformative } from './harmless.js';
import { isGlobal, spell, type Identity } from './identity.js';
import { returnsOfContent } from './immutability.js';
import { isConfiguration, isLiveWrite, isShuttingDown, isStartingUp, isTearDown } from './lifecycle.js';
import { locksAt, type Lock } from './locks.js';
import { natureOfField } from './nature.js';
import { findRival, touchesAt, touchesBy, touchesOf, type Touch } from './races.js';

export interface Lapse {
  readonly touch: Touch;
  /** A conflicting access that holds the field's lock. */
  readonly locked: Touch;
  /** Whether the lock is there for this field's sake, and nothing suggests that the access is safe some other way. */
  readonly isClear: boolean;
}

/** The accesses that hold a lock on every path to them. One that does so on some paths only shows no intent. */
export const lockedTouchesOf = memoize((field: FieldSymbol): readonly Touch[] =>
  touchesOf(field).filter(
    ({ step, locks }) =>
      locks.length > 0 && touchesAt(field, step).every((each) => each.locks.length > 0 || isShadowed(each)),
  ),
);

/** A helper that is entered with no lock on one path is still meant to be locked if it is locked on the others. */
function isShadowed({ step, strand }: Touch): boolean {
  return step.flow !== strand.flow && step.flow.member.isPrivate;
}

/** The locked accesses that show the lock to be this field's, and not just held for the sake of something else. */
export const guardingTouchesOf = memoize((field: FieldSymbol): readonly Touch[] =>
  [...groupBy(isCursor(field.owner) ? [] : lockedTouchesOf(field).filter(holdsOwnLock), ({ part }) => part)].flatMap(
    ([part, locked]) => {
      const writers = methodsOf(locked.filter(isLiveWrite));
      const unlocked = touchesOf(field).filter((touch) => touch.part === part && touch.locks.length === 0);
      const unlockedWriters = methodsOf(unlocked.filter(isLiveWrite));
      const isUsual =
        (part === 'content' && !field.type.isArray) ||
        writers >= unlockedWriters ||
        methodsOf(locked) >= methodsOf(unlocked);
      return writers > 0 && isUsual ? locked : locked.filter(isLockedForItsSake);
    },
  ),
);

function isCursor({ supertypes }: TypeSymbol): boolean {
  return supertypes.some(({ name }) => CURSORS.test(name));
}

function methodsOf(touches: readonly Touch[]): number {
  return new Set(touches.map(({ step }) => step.flow)).size;
}

/** A lock on a passing object, such as a stream that is being written, is about that object. */
function holdsOwnLock({ locks, step }: Touch): boolean {
  const isOwn = ({ identity: { root, path }, step: taken }: Lock): boolean => {
    const isHabit =
      taken.index === 0 &&
      SYNCHRONIZED_BY_HABIT.has(taken.flow.member.name) &&
      taken.flow.member.owner.supertypes.some(({ name }) => /Stream$|Exception$|Reader$/.test(name));
    return !isHabit && (root.kind === 'this' || root.kind === 'new' || isGlobal({ root, path })) && path.length <= 1;
  };
  return [...locks, ...locksAt(step)].some(isOwn);
}

/** Whether the locked region does little but use this field, as a synchronized getter does. */
function isLockedForItsSake({ step, field }: Touch): boolean {
  const [lock] = locksAt(step);
  const region = step.flow.steps.filter((each) => lock && locksAt(each).includes(lock));
  const others = region.filter(
    (each) =>
      (each.kind === 'read' || each.kind === 'write') && each.name !== field.name && each.resolve()?.isFinal !== true,
  );
  const waits =
    region.some((each) => each.kind === 'call' && /^(wait|await)$/.test(each.name)) &&
    step.loop !== undefined &&
    field.type.name === 'boolean';
  return (
    region.length > 0 &&
    (waits ||
      (others.length === 0 &&
        region.filter(({ kind }) => kind === 'call').length <= (lock?.step.kind === 'call' ? 3 : 1) &&
        isShort(step.flow.member)))
  );
}

export function lapsesOf(field: FieldSymbol): Lapse[] {
  const locked = new Set(lockedTouchesOf(field).filter(({ part }) => part === 'content' || !field.isVolatile));
  if (locked.size === 0) return [];
  const guarding = new Set(guardingTouchesOf(field));
  const usual = usualLockOf([...locked]);
  const lacksUsual = ({ locks, isWrite }: Touch): boolean =>
    !locks.some(({ identity }) => spell(identity) === usual && !(isWrite && identity.isReadHalf));
  // Those with no lock at all make the clearest report.
  const suspects = [...touchesOf(field), ...handedOut(field)]
    .filter((touch) => lacksUsual(touch) || touch.object.root.kind === 'parameter')
    .sort((first, second) => Math.sign(first.locks.length) - Math.sign(second.locks.length));
  return suspects.flatMap((touch) => {
    const isTelling = (rival: Touch): boolean => guarding.has(rival) && isClearLapse(touch, rival);
    const tests = [
      (rival: Touch): boolean => isLiveWrite(rival) && isTelling(rival),
      isTelling,
      (rival: Touch): boolean => locked.has(rival),
    ];
    const rival = firstResult(tests, (test) => findRival(touch, test));
    return rival && !isHarmlessRace(touch) ? { touch, locked: rival, isClear: isTelling(rival) } : [];
  });
}

/** A collection that is returned from under its lock, or a view of it, is read by the caller with none. */
function handedOut(field: FieldSymbol): Touch[] {
  const filled = touchesOf(field).filter((touch) => touch.part === 'content' && isLiveWrite(touch));
  const isOnlyBuilt = filled.every(({ step }) => writesOf(field).some(({ flow }) => flow === step.flow));
  if (isOnlyBuilt || natureOfField(field) !== 'container') return [];
  return readsOf(field).flatMap((read) =>
    returnsOfContent(read, true)
      .filter((step) => locksAt(step).length > 0 && !writesOf(field).some(({ flow }) => flow === step.flow))
      .flatMap((step) => touchesBy({ field, step, isWrite: false, part: 'content', receiver: read.receiver }))
      .filter(({ strand, step }) => strand.flow === step.flow)
      .map((touch) => ({ ...touch, locks: [] })),
  );
}

function isClearLapse(touch: Touch, locked: Touch): boolean {
  const { strand, field, isWrite } = touch;
  const changes = isWrite
    ? !isTearDown(touch) && (!isConfiguration(touch) || isLiveWrite(locked) || isLockedForItsSake(locked))
    : isLiveWrite(locked) ||
      (isStartingUp(locked) && isTestedForNull(touch) && guardingTouchesOf(field).some(isLiveRead));
  if (!changes || isStartingUp(touch) || isOnlyInformative(touch) || followsLock(touch) || isLockedHelper(strand))
    return false;
  // Code that runs who knows where, or that a superclass calls, may follow a protocol of its own.
  const isPlaced = strand.role === 'callback' || strand.task?.handOff?.isUncertain ? wasMadeUnderLock(touch) : true;
  const isReachable =
    locked.step.flow.member.owner.isInLintedFile ||
    strand.flow.member.kind !== 'method' ||
    !isInternal(strand.flow.member);
  return isPlaced && isReachable && isOnSameObject(touch, locked) && !isOnlyReadLocked(touch, locked);
}

function isLiveRead(touch: Touch): boolean {
  return !touch.isWrite && !isStartingUp(touch) && !isShuttingDown(touch);
}

/** A reader that tests for null expects to run before the field is set. */
function isTestedForNull({ step }: Touch): boolean {
  return stepsOf(step.flow, 'branch')
    .flatMap(checksAt)
    .some(({ read, fact }) => read === step && isNullTest(fact));
}

/** Objects that were fetched from somewhere may be anyone's, and the locks on their paths cannot be compared. */
function isOnSameObject({ object, locks, field, strand }: Touch, locked: Touch): boolean {
  const isAtHand = ({ root }: Identity): boolean => root.kind === 'this' || root.kind === 'type' || root.kind === 'new';
  // Holding one's own lock while reading a peer's field shows the belief that this is enough.
  const isPeer =
    object.root.kind === 'parameter' &&
    strand.flow.member.owner === field.owner &&
    locks.length > 0 &&
    strand.flow.member.name !== 'equals';
  const isComparable = locks.length === 0 || (object.path.length === 0 && locked.object.path.length === 0);
  return (isAtHand(object) || isPeer) && isAtHand(locked.object) && isComparable;
}

/** A read lock with no write lock on the field anywhere keeps something else open, such as a channel. */
function isOnlyReadLocked({ field, locks }: Touch, locked: Touch): boolean {
  const isShared = (held: readonly Lock[]): boolean =>
    held.length > 0 && held.every(({ identity }) => identity.isReadHalf);
  return (
    isShared(locks) &&
    isShared(locked.locks) &&
    touchesOf(field).some(
      (each) =>
        each.locks.length > 0 &&
        !isShared(each.locks) &&
        each.locks.every(({ identity }) => spell(identity) !== spell(locks[0]?.identity ?? identity)),
    )
  );
}

/** Whoever wrote a lambda inside a locked region may well think that it holds the lock. */
function wasMadeUnderLock({ strand: { flow } }: Touch): boolean {
  const made =
    flow.creation ?? flow.parent?.steps.find((step) => step.kind === 'new' && step.type === flow.member.owner.type);
  return made !== undefined && locksAt(made).length > 0;
}

/** Code that decides under the lock and then acts outside it has usually been handed what it reads. */
function followsLock({ at, isWrite, part }: Touch): boolean {
  return (
    !isWrite &&
    part === 'value' &&
    stackOf(at).some(({ step }) =>
      step.flow.steps.some(
        (each) => each.kind === 'monitor-exit' && dominates(each, step) && each.dominator?.kind !== 'write',
      ),
    )
  );
}

function usualLockOf(touches: readonly Touch[]): string | undefined {
  const names = touches.flatMap(({ locks, isWrite }) =>
    locks.flatMap(({ identity }) => Array<string>(isWrite ? 2 : 1).fill(spell(identity))),
  );
  return [...groupBy(names, (name) => name).values()].sort((first, second) => second.length - first.length)[0]?.[0];
}
