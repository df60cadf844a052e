/** What a single step does to the locks held, by the library tables. */
import { ASSERTIONS, LOCK_CALLS, LOCK_HALVES, type LockCall } from '../model/library/concurrency.js';
import { CONDITIONS, SEMAPHORES } from '../model/library/types.js';
import { factsOf } from './conditions.js';
import type { Call, Step, Value } from './flow/graph.js';
import { identityOf, rootedAt, type Identity } from './identity.js';
import { receiverTypeOf } from './types.js';
import { alternativesOf, isZero, sourcesOf, usesOf } from './values.js';

export interface Lock {
  readonly identity: Identity;
  /** Where it was taken; the entry, for one that the whole method holds. */
  readonly step: Step;
  /** The code does not take it, but shows that its callers must have. */
  readonly isAssumed?: boolean;
}

export interface LockEffect {
  readonly effect: LockCall['effect'];
  readonly identity: Identity;
}

export function libraryEffectOf(call: Call): LockEffect | undefined {
  if (call.isReference && call.receiver.kind === 'type') return undefined;
  const [argument] = call.args;
  if (call.name === 'holdsLock' && argument) return { effect: 'try', identity: identityOf(argument) };
  if (/^(await|signal)/.test(call.name) && receiverTypeOf(call)?.isA(CONDITIONS)) {
    const maker = sourcesOf(call.receiver).find((source) => source.kind === 'call');
    return { effect: 'held', identity: maker ? identityOf(maker.receiver) : rootedAt(call) };
  }
  const row = LOCK_CALLS.find(
    ({ methods, types }) => methods.has(call.name) && (!types || receiverTypeOf(call)?.isA(types)),
  );
  if (!row || !isLocking(call)) return undefined;
  const identity = identityOf(call.receiver);
  return { effect: row.effect, identity: row.isShared ? { ...identity, isReadHalf: true } : identity };
}

function isLocking(call: Call): boolean {
  const type = receiverTypeOf(call);
  // On a `ReadWriteLock` these only fetch a half.
  if (LOCK_HALVES.has(call.name))
    return type?.name === 'StampedLock' || (type?.isKnown !== true && usesOf(call).every(isClose));
  if (!type?.isA(SEMAPHORES)) return true;
  return sourcesOf(call.receiver).some(
    (source) => source.kind === 'new' && source.args[0]?.kind === 'literal' && source.args[0].text === '1',
  );
}

export function isClose(step: Step): step is Call & { readonly name: 'close' } {
  return step.kind === 'call' && step.name === 'close';
}

/** The calls that are known to have succeeded once this step has passed, each with the helpers that it lies in. */
export function successesAt(step: Step): { readonly call: Call; readonly via: readonly Call[] }[] {
  let condition: Value | undefined;
  if (step.kind === 'branch' || step.kind === 'assert') condition = step.condition;
  else if (step.kind === 'call' && ASSERTIONS.has(step.name)) condition = step.args[0];
  if (!condition) return [];
  return factsOf(condition, step.kind !== 'branch' || step.holds, 'certain').flatMap(({ subject, is, other, via }) => {
    const hasSucceeded = is === 'true' || (is === 'unequal' && other !== undefined && isZero(other));
    const calls = hasSucceeded ? alternativesOf(subject).filter((each) => each.kind === 'call') : [];
    return calls.map((call) => ({ call, via }));
  });
}
