/** Fields that are filled in on first use: by a double check, or by a check and a write with no lock. */
import { firstResult, uniqueBy } from '../model/collections.js';
import { SAYS_ENDED, SAYS_READY } from '../model/library/frameworks.js';
import { ATOMICS, TEARABLE } from '../model/library/types.js';
import type { FieldSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import { changesOf, type Access } from './accesses.js';
import { checksAt, isUnlocked, trailsTo, type Check } from './checks.js';
import { laterReadsOf, laterWritesOf, stepsUnder } from './code.js';
import { isNullTest, showsNull } from './conditions.js';
import { leaksThis } from './escape.js';
import type { Step, StepOf, Value } from './flow/graph.js';
import { branchesAbove, dominates, leadsTo, stepsOf } from './flow/order.js';
import { locksAt, type Lock } from './locks.js';
import { natureInField, natureOfType } from './nature.js';
import { touchesAt, touchesOf } from './races.js';
import { alternativesOf, fieldOf, isNull, returnsOf, sourcesOf } from './values.js';

export interface DoubleCheck {
  readonly first: Check;
  readonly second: Check;
  readonly write: Access;
  readonly lock: Lock;
}

/** Why a read without a lock can go wrong. */
export type Hazard =
  | { readonly kind: 'content' | 'half-built' | 'torn' | 'unseen-work' }
  | { readonly kind: 'partial'; readonly write: Step }
  | { readonly kind: 'reread'; readonly read: Step }
  | { readonly kind: 'guards-data'; readonly write: Access; readonly read: Step };

export const doubleChecksOf = memoize((field: FieldSymbol): readonly DoubleCheck[] => {
  const writes = changesOf(field).filter(
    ({ step }) => step.flow.kind === 'method' || step.flow.kind === 'lambda' || field.isStatic,
  );
  const found = writes.flatMap((write) =>
    trailsTo(write.step, field, 2).flatMap(({ checks, lock }) => {
      const own = checks.filter(
        (check) => check.field === field && (write.part === 'content') === (check.lookup !== undefined),
      );
      const [second] = own.filter((check) => check.lock);
      const first = second && own.findLast((check) => check.branch !== second.branch && isUnlocked(check));
      return lock && second && first && touchesAt(field, write.step).length > 0 ? { first, second, write, lock } : [];
    }),
  );
  // Where a field is both replaced and filled, the replacement says more.
  return uniqueBy(found, ({ first }) => first.branch.condition);
});

export function hazardOfDoubleCheck({ first, second, write }: DoubleCheck): Hazard | undefined {
  const { field, step, part } = write;
  if (part === 'content') {
    const element = field.type.isArray ? field.type.element : undefined;
    const isSafeSlot =
      element !== undefined &&
      (field.isVolatile ||
        (natureOfType(element) === 'immutable' && !TEARABLE.has(element.name)) ||
        !showsNull(second.fact));
    return isSafeSlot ? undefined : { kind: 'content' };
  }
  if (field.isVolatile || step.kind !== 'write' || isNull(step.value)) return undefined;
  // Tests of a reference are a double check only if they ask whether there is a value yet, or a current one.
  const asksForValue = (check: Check): boolean =>
    checksAt(check.branch).some(
      (each) => each.field === field && (isUnset(each) || (each.fact.is === 'unequal' && !isNullTest(each.fact))),
    );
  if (
    !field.type.isPrimitive &&
    (!asksForValue(first) || !asksForValue(second) || second.read.receiver.kind === 'merge')
  )
    return undefined;
  const isFlag = field.type.isPrimitive && !(isUnset(second) && field.type.name !== 'boolean');
  const ofValue = hazardOfValue(step);
  if (ofValue?.kind === 'half-built') return ofValue;
  const guarded = dataWrittenUnder(second.branch, field)[0];
  if (guarded) return guarded;
  if (!isFlag) return ofValue ?? (isCreation(step.value) ? rereadAfter(first) : undefined);
  const isAboutReadiness = SAYS_READY.test(field.name);
  const works = stepsUnder(second.branch).some(({ kind }) => kind === 'call');
  return ofValue?.kind === 'torn' ? ofValue : isAboutReadiness && works ? { kind: 'unseen-work' } : undefined;
}

/** Other fields that are set along with this one and then read with no lock. */
export function dataWrittenUnder(branch: Step, flag: FieldSymbol): (Hazard & { kind: 'guards-data' })[] {
  const region = new Set(stepsUnder(branch));
  const fields = new Set([...region].flatMap((step) => fieldOf(step) ?? []));
  return [...fields]
    .filter((field) => field !== flag && field.owner.unit === flag.owner.unit)
    .flatMap((field) => {
      const isData = ({ isWrite, step, part }: Access): boolean =>
        isWrite &&
        region.has(step) &&
        !(part === 'value' && field.isVolatile) &&
        !(
          step.kind === 'write' &&
          (isNull(step.value) ||
            (step.value.kind === 'operation' && step.value.operands.some((each) => fieldOf(each) === field)))
        );
      const write = touchesOf(field).find(isData);
      const read =
        write &&
        touchesOf(field).find(
          ({ isWrite, locks, step, part }) =>
            !isWrite && part === write.part && locks.length === 0 && !region.has(step),
        );
      return write && read ? { kind: 'guards-data' as const, write, read: read.step } : [];
    });
}

/** What is wrong with seeing this write through a race, if anything (JLS 17.5, 17.7). */
export function hazardOfValue(write: StepOf<'write'>): Hazard | undefined {
  const field = write.resolve();
  if (!field) return undefined;
  if (field.type.isPrimitive && TEARABLE.has(field.type.name)) return { kind: 'torn' };
  const nature = natureInField(field, [write.value]);
  const leaks = (source: Value): boolean =>
    source.kind === 'new' && !source.type.isKnown && leaksThis(source.type.symbol);
  if ((nature !== 'immutable' && nature !== 'view') || sourcesOf(write.value).some(leaks))
    return { kind: 'half-built' };
  const again = laterWritesOf(field).find(
    (other) => (leadsTo(write, other) && !isFallback(other, write)) || (other === write && isAccumulated(write)),
  );
  return again && { kind: 'partial', write: again };
}

/** A second write that runs only if the first stored nothing. */
function isFallback(second: Step, first: StepOf<'write'>): boolean {
  return branchesAbove(second).some(
    (branch) =>
      branch.index > first.index && checksAt(branch).some((check) => check.read.name === first.name && isUnset(check)),
  );
}

function isAccumulated({ loop, value, name }: StepOf<'write'>): boolean {
  return loop !== undefined && value.kind === 'operation' && readsItself(value, name);
}

function readsItself(value: Value, name: string): boolean {
  return value.kind === 'operation'
    ? value.operands.some((each) => readsItself(each, name))
    : value.kind === 'read' && value.name === name;
}

/** Two reads with no lock are not ordered, so the second can see the default after the first saw the value. */
export function rereadAfter({ field, site, branch }: Check): Hazard | undefined {
  const unlocked = laterReadsOf(field).filter((read) => read !== site && locksAt(read).length === 0);
  const later = unlocked.find((read) => leadsTo(site, read) && !dominates(branch, read));
  // A method that only makes sure of the value leaves the reading to its callers.
  const isUsedElsewhere = (read: Step): boolean =>
    read.flow !== site.flow &&
    touchesAt(field, read).some(({ locks }) => locks.length === 0) &&
    !stepsOf(read.flow, 'branch').some((each) => checksAt(each).some((check) => check.read === read));
  const read = later ?? (returnsOf(site.flow).length === 0 ? unlocked.find(isUsedElsewhere) : undefined);
  return read && { kind: 'reread', read };
}

export interface LazyInit {
  readonly write: StepOf<'write'>;
  readonly field: FieldSymbol;
  /** A test of the field itself, or of a flag beside it. */
  readonly check: Check;
  readonly isLocked: boolean;
}

/** Whether the test is for a field that has no value yet: null, false, or a sentinel. */
function isUnset({ fact, lookup, isComputed, field }: Check): boolean {
  if (lookup || (isComputed && !isOffset(fact.subject))) return false;
  const isConstant =
    fact.other?.kind === 'literal' || (fact.other !== undefined && fieldOf(fact.other)?.isStatic === true);
  if (!field.type.isPrimitive) return showsNull(fact) || (fact.is === 'equal' && isConstant);
  return fact.is === 'false' || (isConstant && fact.is !== 'unequal');
}

/** A cache may store its value plus a constant, so that zero can mean unset. */
function isOffset(value: Value): boolean {
  return (
    value.kind === 'operation' && /^[+-]$/.test(value.operator) && value.operands.some(({ kind }) => kind === 'literal')
  );
}

function isFlagFor(check: Check, write: Step): boolean {
  const { field, lookup, fact, branch } = check;
  if (lookup?.kind === 'call' && field.type.isA(ATOMICS) && !SAYS_ENDED.test(field.name)) {
    return lookup.name === 'compareAndSet' ? fact.is === 'true' : lookup.name === 'getAndSet' && fact.is === 'false';
  }
  const setsFlag = (step: Step): boolean =>
    step.kind === 'write' && step.resolve() === field && step.value.kind === 'literal' && step.value.text === 'true';
  return (
    !lookup &&
    fact.is === 'false' &&
    !SAYS_ENDED.test(field.name) &&
    stepsUnder(branch).includes(write) &&
    stepsUnder(branch).some(setsFlag)
  );
}

export const lazyInitsOf = memoize((field: FieldSymbol): readonly LazyInit[] =>
  laterWritesOf(field)
    .filter((write) => write.flow.kind !== 'initializer' && !alternativesOf(write.value).every(isNull))
    .flatMap((write) => {
      const chosen = alternativesOf(write.value).some((option) => fieldOf(option) === field)
        ? stepsOf(write.flow, 'branch')
            .filter(({ index }) => index < write.index)
            .flatMap(checksAt)
        : [];
      const found = firstResult([...trailsTo(write, field, 1), { checks: chosen, lock: undefined }], ({ checks }) => {
        const own = checks.filter((check) => check.field === field && isUnset(check));
        return own[0] ?? checks.find((check) => check.field !== field && isFlagFor(check, write));
      });
      return found && touchesAt(field, write).length > 0
        ? { write, field, check: found, isLocked: !isUnlockedOnTrail(found, write) }
        : [];
    }),
);

function isUnlockedOnTrail(check: Check, write: Step): boolean {
  return (
    isUnlocked(check) &&
    (check.site.flow === write.flow || touchesAt(check.field, check.read).length > 0 || check.field.isFinal)
  );
}

/**
 * Whether every change to the field stores a complete immutable value where there was none, or is the locked half of
 * a harmless double check. Threads that race on it all do right.
 */
export const isBenignCache = memoize((field: FieldSymbol): boolean => {
  const writes = touchesOf(field).filter(({ isWrite }) => isWrite);
  const cached = lazyInitsOf(field).filter(
    ({ check, write }) => check.field === field && isCreation(write.value) && !hazardOfValue(write),
  );
  const checked = doubleChecksOf(field).filter(
    (each) => !hazardOfDoubleCheck(each) && isUnset(each.second) && field.type.name !== 'boolean',
  );
  const harmless = new Set<Step>([...cached.map(({ write }) => write), ...checked.map(({ write }) => write.step)]);
  return writes.length > 0 && writes.every(({ step }) => harmless.has(step));
});

/** Whether the value is made or looked up, and not just handed in or copied from another field. */
export function isCreation(value: Value): boolean {
  return alternativesOf(value).some(
    ({ kind }) =>
      kind !== 'parameter' && kind !== 'read' && kind !== 'this' && kind !== 'literal' && kind !== 'unknown',
  );
}
