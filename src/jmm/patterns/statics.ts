/** Changes with no lock to what a static field holds. */
import { findAnnotation } from '../../model/annotations.js';
import { firstResult } from '../../model/collections.js';
import type { FieldSymbol, Member } from '../../model/members.js';
import type { CompilationUnit } from '../../syntax/tree.js';
import { isSmall, ownCallsOf, seemsSingleThreaded } from '../evidence/exposure.js';
import { isWiring } from '../evidence/lifecycle.js';
import { mayChange, usersOf } from '../races/candidates.js';
import { findRival, touchesOf, type Touch } from '../races/races.js';
import { occurrencesOf } from '../threads/contexts.js';
import { runsBeforeSharing } from '../threads/threads.js';
import { mayHoldUnsafeContent, natureOfField } from '../values/nature.js';

export interface StaticRace {
  readonly change: Touch;
  readonly rival: Touch;
  readonly changes: readonly Touch[];
  /** Whether the change can come after the program has started up. */
  readonly isLive: boolean;
}

export function staticRaceOn(field: FieldSymbol): StaticRace | undefined {
  // An array counts only as a buffer that input is read into; most others are tables and caches.
  const { isArray } = field.type;
  const readsInput = ({ mentions }: Member | CompilationUnit): boolean => mentions.called.has('read');
  if (isArray && !(readsInput(field.owner.program.unit) && usersOf(field).some(readsInput))) return undefined;
  if (!mayHoldUnsafeContent(field.type) || !mayChange(field)) return undefined;
  const changes = touchesOf(field).filter(
    ({ part, isWrite, locks, step }) =>
      part === 'content' &&
      isWrite &&
      locks.length === 0 &&
      (!isArray || (step.kind === 'call' && step.name === 'read')),
  );
  const live = natureOfField(field) === 'tool' ? changes : changes.filter((change) => !isSetUp(change));
  return firstResult(live.length > 0 ? live : changes, (change) => {
    const rival = findRival(change, ({ step }) => step !== change.step) ?? findRival(change);
    return rival && { change, rival, changes, isLive: live.length > 0 };
  });
}

function isSetUp(change: Touch): boolean {
  const { step, strand, field } = change;
  const { member } = strand.flow;
  // A constructor that lists its object is `this-escape`'s to judge.
  const listsItself =
    step.flow.kind === 'constructor' && step.kind === 'call' && step.args.some(({ kind }) => kind === 'this');
  if (isWiring(change) || (listsItself && !member.has('public'))) return true;
  if (isSmall(field.owner)) return false;
  const callers = ownCallsOf(strand)
    .flatMap(occurrencesOf)
    .map(({ context }) => context.strand);
  const isCalledEarly = callers.some((caller) => runsBeforeSharing(caller) || caller.role === 'driver');
  // A shared empty collection stands in for one that is made before the first change.
  const isStandIn = step.kind === 'call' && step.receiver.kind === 'merge';
  return (
    seemsSingleThreaded(field.owner) ||
    isCalledEarly ||
    isStandIn ||
    findAnnotation(member.declaration, 'Deprecated') !== undefined
  );
}
