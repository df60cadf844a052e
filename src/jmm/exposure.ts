/** Methods that other files could call, but that seem to be there for this one. */
import type { MethodSymbol } from '../model/members.js';
import { callsOf } from './code.js';
import { locksHeld, occurrencesOf, type Strand } from './contexts.js';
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

/** Whether the strand enters an internal method that this file only ever calls with a lock held. */
export function isLockedHelper(strand: Strand): boolean {
  const { member } = strand.flow;
  const calls = member.kind === 'method' && isInternal(member) ? ownCallsOf(strand) : [];
  const isLocked = (call: Step): boolean => occurrencesOf(call).some((at) => locksHeld(at).length > 0);
  return calls.length > 0 && calls.every(isLocked);
}
