/** Accesses that lack the lock which other accesses to the same field hold. */
import { firstResult, groupBy } from '../../model/collections.js';
import type { FieldSymbol } from '../../model/members.js';
import { guardingTouchesOf, isLockedForItsSake, lockedTouchesOf } from '../evidence/discipline.js';
import { isLockedHelper, isOpenToAll, isSmall, usesToolkit } from '../evidence/exposure.js';
import { isHarmlessRace } from '../evidence/harmless.js';
import { isOnlyInformative, isTally } from '../evidence/informative.js';
import { isLockIncidental } from '../evidence/intent.js';
import { isConfiguration, isLiveWrite, isShuttingDown, isStartingUp, isTearDown } from '../evidence/lifecycle.js';
import { followsOneTimeWrite, isPeek } from '../evidence/rechecks.js';
import { isExplainedAway } from '../evidence/remarks.js';
import type { Step } from '../flow/graph.js';
import { dominates, stepsOf } from '../flow/order.js';
import { locksAt, type Lock } from '../locks/locks.js';
import { findRival, touchesBy, touchesOf, type Touch } from '../races/races.js';
import { stackOf } from '../threads/contexts.js';
import { isShort, laterReadsOf, laterWritesOf } from '../values/code.js';
import { isNullTest } from '../values/conditions.js';
import { spell, type Identity } from '../values/identity.js';
import { natureOfField } from '../values/nature.js';
import { checksAt } from './checks.js';
import { returnsOfContent } from './immutability.js';
import { oldValueReadBy } from './updates.js';

export interface Lapse {
  readonly touch: Touch;
  /** A conflicting access that holds the field's lock. */
  readonly locked: Touch;
  /** Whether the lock is there for this field's sake, and nothing suggests that the access is safe some other way. */
  readonly isClear: boolean;
}

export function lapsesOf(field: FieldSymbol): Lapse[] {
  const locked = new Set(lockedTouchesOf(field).filter(({ part }) => part === 'content' || !field.isVolatile));
  const guarding = new Set(guardingTouchesOf(field));
  const { includesStrict } = field.owner.program.environment;
  if (locked.size === 0 || (guarding.size === 0 && !includesStrict)) return [];
  return suspectsOf(field, [...locked]).flatMap((touch) => {
    const isClear = (rival: Touch): boolean => guarding.has(rival) && isClearLapse(touch, rival);
    // What a plain store harms is a reader; anything else is shown best against a change.
    const isStore = touch.step.kind === 'write' && !oldValueReadBy(touch);
    const preferences = [
      (rival: Touch): boolean => (isStore ? !rival.isWrite : isLiveWrite(rival)) && isClear(rival),
      isClear,
    ];
    const rival =
      firstResult(preferences, (test) => findRival(touch, test)) ??
      (includesStrict ? findRival(touch, (each) => locked.has(each)) : undefined);
    return rival && !isHarmlessRace(touch) ? { touch, locked: rival, isClear: isClear(rival) } : [];
  });
}

/** The accesses that lack the usual lock. Those with no lock at all come first, as they make the clearest report. */
function suspectsOf(field: FieldSymbol, locked: readonly Touch[]): Touch[] {
  const votes = locked.flatMap(({ locks, isWrite }) => (isWrite ? [...locks, ...locks] : locks));
  const [mostHeld] = [...groupBy(votes, ({ identity }) => spell(identity))].sort(
    ([, one], [, other]) => other.length - one.length,
  );
  const holdsUsual = ({ locks, isWrite }: Touch): boolean =>
    locks.some(({ identity }) => spell(identity) === mostHeld?.[0] && !(isWrite && identity.isReadHalf));
  return [...touchesOf(field), ...handedOut(field)]
    .filter((touch) => !holdsUsual(touch) || touch.object.root.kind === 'parameter')
    .sort((first, second) => Math.sign(first.locks.length) - Math.sign(second.locks.length));
}

/** A collection that is returned from under its lock, or a view of it, is read by the caller with none. */
function handedOut(field: FieldSymbol): Touch[] {
  const isWhileCreating = ({ flow }: Step): boolean => laterWritesOf(field).some((write) => write.flow === flow);
  const keepsChanging = touchesOf(field).some(
    (touch) => touch.part === 'content' && isLiveWrite(touch) && !isWhileCreating(touch.step),
  );
  if (!keepsChanging || natureOfField(field) !== 'container') return [];
  return laterReadsOf(field).flatMap((read) =>
    returnsOfContent(read, true)
      .filter((step) => locksAt(step).length > 0 && !isWhileCreating(step))
      .flatMap((step) => touchesBy({ field, step, isWrite: false, part: 'content', receiver: read.receiver }))
      .filter(({ strand, step }) => strand.flow === step.flow)
      .map((touch) => ({ ...touch, locks: [] })),
  );
}

function isClearLapse(touch: Touch, locked: Touch): boolean {
  const { strand, field } = touch;
  if ((isStartingUp(touch) && !isLiveWrite(touch)) || isLockedHelper(strand) || !meetsLiveChange(touch, locked))
    return false;
  if (isLockIncidental(touch, locked) || followsOneTimeWrite(touch, locked)) return false;
  // Code that runs who knows where may follow a protocol of its own.
  const isPlaced = (strand.role !== 'callback' && !strand.task?.handOff?.isUncertain) || wasMadeUnderLock(touch);
  if (isSmall(field.owner) && isSmall(strand.flow.member.owner)) return isPlaced;
  const isReachable =
    strand.role !== 'anyone' ||
    isOpenToAll(strand) ||
    (touch.step.kind === 'element-read' && !field.type.isArray && !usesToolkit(field.owner));
  return (
    isPlaced &&
    isReachable &&
    isAgainstHabit(touch, locked) &&
    isOnSameObject(touch, locked) &&
    !isOnlyInformative(touch) &&
    !isTally(field) &&
    !isPeek(touch) &&
    !isExplainedAway(touch) &&
    !followsLock(touch) &&
    !isOnlyReadLocked(touch, locked)
  );
}

/** One locked method makes a habit only if it is about the field, or if what skips the lock is a getter or a collection's user. */
function isAgainstHabit(touch: Touch, locked: Touch): boolean {
  const { field, part, isWrite, strand } = touch;
  if (!locked.step.flow.member.owner.isInLintedFile) return false;
  const isGetter = !isWrite && touch.step.flow === strand.flow && isShort(strand.flow.member);
  const lockedMethods = new Set(guardingTouchesOf(field).map(({ step }) => step.flow));
  return (
    isGetter ||
    (part === 'content' && !field.type.isArray) ||
    lockedMethods.size > 1 ||
    isShort(locked.step.flow.member)
  );
}

function meetsLiveChange(touch: Touch, locked: Touch): boolean {
  // Code that takes even a read lock expects other threads, while it shuts down too.
  if (touch.isWrite)
    return (
      (!isTearDown(touch) || touch.locks.some(({ identity }) => identity.isReadHalf)) &&
      (!isConfiguration(touch) || isLiveWrite(locked) || isLockedForItsSake(locked))
    );
  // A reader that tests for null, where others read under the lock, expects to run while the field is being set.
  const isLiveRead = (each: Touch): boolean => !each.isWrite && !isStartingUp(each) && !isShuttingDown(each);
  return (
    isLiveWrite(locked) ||
    (isStartingUp(locked) && isTestedForNull(touch.step) && guardingTouchesOf(touch.field).some(isLiveRead))
  );
}

function isTestedForNull(step: Step): boolean {
  return stepsOf(step.flow, 'branch')
    .flatMap(checksAt)
    .some(({ read, fact }) => read === step && isNullTest(fact));
}

/** Whoever wrote a lambda inside a locked region may well think that it holds the lock. */
function wasMadeUnderLock({ strand: { flow } }: Touch): boolean {
  const made =
    flow.creation ?? flow.parent?.steps.find((step) => step.kind === 'new' && step.type === flow.member.owner.type);
  return made !== undefined && locksAt(made).length > 0;
}

/** Objects that were fetched from somewhere may be anyone's, and the locks on their paths cannot be compared. */
function isOnSameObject({ object, locks, field, strand }: Touch, locked: Touch): boolean {
  const isAtHand = ({ root }: Identity): boolean => root.kind === 'this' || root.kind === 'type' || root.kind === 'new';
  // Holding one's own lock while reading a peer's field shows the belief that this is enough.
  const { owner, name } = strand.flow.member;
  const isPeer = object.root.kind === 'parameter' && owner === field.owner && locks.length > 0 && name !== 'equals';
  const isComparable = locks.length === 0 || (object.path.length === 0 && locked.object.path.length === 0);
  return (isAtHand(object) || isPeer) && isAtHand(locked.object) && isComparable;
}

/** Code that decides under the lock and then acts outside it has usually been handed what it reads. */
function followsLock({ at, isWrite, part }: Touch): boolean {
  const endsDecision = (exit: Step): boolean => exit.kind === 'monitor-exit' && exit.dominator?.kind !== 'write';
  return (
    !isWrite &&
    part === 'value' &&
    stackOf(at).some(({ step }) => step.flow.steps.some((exit) => endsDecision(exit) && dominates(exit, step)))
  );
}

/** A read lock around a field that another lock guards elsewhere keeps something else open, such as a channel. */
function isOnlyReadLocked({ field, locks }: Touch, locked: Touch): boolean {
  const isShared = (held: readonly Lock[]): boolean =>
    held.length > 0 && held.every(({ identity }) => identity.isReadHalf);
  const names = new Set(locks.map(({ identity }) => spell(identity)));
  const holdsAnother = ({ locks: held }: Touch): boolean => held.some(({ identity }) => !names.has(spell(identity)));
  return isShared(locks) && isShared(locked.locks) && touchesOf(field).some(holdsAnother);
}
