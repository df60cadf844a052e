/** Locks that exclude nobody. */
import { firstResult } from '../model/collections.js';
import { BOXES_AND_STRINGS, LOCKS } from '../model/library/types.js';
import type { FieldSymbol } from '../model/members.js';
import type { Program } from '../model/program.js';
import { mayBeReassigned } from './candidates.js';
import { indexOf, readsOf, withHelpers } from './code.js';
import { isExtendable } from './escape.js';
import type { Step, Value } from './flow/graph.js';
import { identityOf } from './identity.js';
import { lazyInitsOf } from './initialization.js';
import { libraryEffectOf } from './lock-effects.js';
import { locksAt } from './locks.js';
import { touchesOf } from './races.js';
import { typeOf } from './types.js';
import { alternativesOf, fieldOf, sourcesOf, usesOf } from './values.js';

export interface LockFlaw {
  readonly kind: 'reassigned' | 'fresh' | 'boxed' | 'interned' | 'monitor-of-lock' | 'runtime-class';
  /** Where the lock is taken. */
  readonly step: Step;
  readonly lock: Value;
  readonly field: FieldSymbol | undefined;
  /** The write, creation or other use that spoils it. */
  readonly cause: Step | undefined;
  /** The fields used while it is held. */
  readonly guarded: readonly FieldSymbol[];
}

export function lockFlawsOf(program: Program): LockFlaw[] {
  const flows = indexOf(program).flowsWhere(({ words, called }) => words.has('synchronized') || called.has('lock'));
  return flows
    .flatMap(({ steps }) => steps)
    .flatMap((step) => {
      const isExplicit = step.kind === 'call' && step.name === 'lock' && libraryEffectOf(step) !== undefined;
      const lock = step.kind === 'monitor-enter' ? step.lock : isExplicit ? step.receiver : undefined;
      if (!lock || lock.kind === 'this' || lock.kind === 'class-literal') return [];
      const field = identityOf(lock).path.at(-1)?.field;
      const flaw = firstResult([ofFresh, ofReassigned, ofType, ofRuntimeClass], (find) => find(step, lock, field));
      return flaw
        ? {
            step,
            lock,
            field,
            cause: undefined,
            guarded: [...new Set(guardedSteps(step).flatMap((each) => fieldOf(each) ?? []))],
            ...flaw,
          }
        : [];
    });
}

type Finder = (
  step: Step,
  lock: Value,
  field: FieldSymbol | undefined,
) => (Pick<LockFlaw, 'kind'> & Partial<LockFlaw>) | undefined;

function guardedSteps(acquisition: Step): Step[] {
  return withHelpers(
    acquisition.flow.steps.filter((step) => locksAt(step).some((lock) => lock.step === acquisition)),
    1,
  );
}

const ofFresh: Finder = (step, lock) => {
  const { root, path } = identityOf(lock);
  if (root.kind !== 'new' || path.length > 0 || root.flow !== step.flow) return undefined;
  const staysHere = (use: Step): boolean =>
    use.flow === step.flow &&
    (use.kind === 'monitor-enter' ||
      (use.kind === 'call' && use.args.every((argument) => !alternativesOf(argument).includes(root))));
  // Waiting on a private object is a way of sleeping, and an object of a richer class may share itself.
  const isPlain =
    root.type.name === 'Object' || root.type.isA(LOCKS) || (root.type.isKnown && !root.type.name.includes('Thread'));
  const sleeps = usesOf(root).some((use) => use.kind === 'call' && use.name === 'wait');
  return isPlain && !sleeps && usesOf(root).every(staysHere) ? { kind: 'fresh', cause: root } : undefined;
};

const ofReassigned: Finder = (step, lock, field) => {
  if (!field || !mayBeReassigned(field) || identityOf(lock).path.length > 1) return undefined;
  const guarded = guardedSteps(step);
  const isSafelyCreated = (write: Step): boolean =>
    lazyInitsOf(field).some((init) => init.write === write && init.isLocked);
  const writes = touchesOf(field).filter(
    ({ isWrite, part, step: write }) => isWrite && part === 'value' && !isSafelyCreated(write),
  );
  const inside = writes.find((write) => guarded.includes(write.step));
  // Locking an object in order to use that very object stays right when the field moves on to another.
  const guardsOthers = guarded.some((each) => each.kind === 'write' && each.receiver.kind !== 'read');
  const isReplaced = (write: Step): boolean =>
    write.kind === 'write' &&
    sourcesOf(write.value).some(({ kind }) => kind !== 'parameter' || field.type.name === 'Object');
  const cause =
    inside ??
    (guardsOthers || field.type.name === 'Object' ? writes.find((write) => isReplaced(write.step)) : undefined);
  return cause && { kind: 'reassigned', cause: cause.step };
};

const ofType: Finder = (step, lock, field) => {
  if (step.kind !== 'monitor-enter') return undefined;
  const type = step.declaredType ?? typeOf(lock);
  const sources = sourcesOf(lock);
  if (lock.kind === 'call' && lock.name === 'intern') return { kind: 'interned' };
  const isBoxed = (value: Value): boolean =>
    value.kind === 'literal' || (value.kind !== 'new' && typeOf(value)?.isA(BOXES_AND_STRINGS) === true);
  const isOwnInstance = sources.length > 0 && sources.every(({ kind }) => kind === 'new');
  if (!isOwnInstance && (type?.isA(BOXES_AND_STRINGS) || sources.some(isBoxed))) return { kind: 'boxed' };
  const uses = field?.type.isA(LOCKS) ? readsOf(field).flatMap(usesOf) : [];
  const cause = uses.find((use) => use.kind === 'call' && /lock/i.test(use.name));
  return cause && { kind: 'monitor-of-lock', cause };
};

const ofRuntimeClass: Finder = (step, lock) => {
  const isOwnClass =
    lock.kind === 'call' && lock.name === 'getClass' && lock.receiver.kind === 'this' && isExtendable(lock.receiver.of);
  const cause = isOwnClass
    ? guardedSteps(step).find(
        (each) => fieldOf(each)?.isStatic && touchesOf(fieldOf(each) as FieldSymbol).some(({ isWrite }) => isWrite),
      )
    : undefined;
  return cause && { kind: 'runtime-class', cause, field: fieldOf(cause) };
};
