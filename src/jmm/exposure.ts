/** Methods that other files could call, but that seem to be there for this one. */
import { CALLER_LOCKS } from '../model/library/frameworks.js';
import type { FieldSymbol, MethodSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import type { TypeSymbol } from '../model/type-symbol.js';
import { callsOf } from './code.js';
import { locksHeld, occurrencesOf, originOf, type Strand } from './contexts.js';
import type { Step } from './flow/graph.js';

/** In a class that marks its interface as public, the rest is internal. */
export function isInternal(method: MethodSymbol): boolean {
  const { owner } = method;
  const marksInterface =
    owner.has('public') || owner.outer !== undefined || owner.methods.filter((each) => each.isPublic).length > 2;
  return !method.isPublic && marksInterface;
}

/** The calls in this file of the method that a strand enters by. */
export function ownCallsOf({ flow: { kind, member }, role }: Strand): readonly Step[] {
  return role === 'anyone' && kind === 'method' && member.kind === 'method' ? callsOf(member) : [];
}

/** Whether the strand enters a method that leaves locking to its callers, by its own word or by how this file calls it. */
export function isLockedHelper(strand: Strand): boolean {
  const { member } = strand.flow;
  if (
    strand.role === 'anyone' &&
    (CALLER_LOCKS.test(member.declaration.javadoc ?? '') || /(Locked|UnderLock|WithLock)$/.test(member.name))
  )
    return true;
  const calls = member.kind === 'method' && isInternal(member) ? ownCallsOf(strand) : [];
  const isLocked = (call: Step): boolean => occurrencesOf(call).some((at) => locksHeld(at).length > 0);
  return calls.length > 0 && calls.every(isLocked);
}

/** Lock-free code has orderings that no table describes. A whole program is small enough to be judged all the same. */
export function isOrderedByHand({ owner }: FieldSymbol, strand?: Strand): boolean {
  return isLowLevel(owner) && (!strand || originOf(strand).role !== 'driver');
}

const isLowLevel = memoize(({ unit, nesting }: TypeSymbol): boolean => {
  const count = (name: string): number =>
    unit.mentions.words.has(name)
      ? nesting.flatMap(({ fields }) => fields).filter(({ type }) => type.name === name).length
      : 0;
  return count('Unsafe') > 0 || count('VarHandle') > 1;
});
