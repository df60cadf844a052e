/** The ways in which an object gets out of its own construction. */
import { closure, groupBy, overlaps, uniqueBy } from '../../model/collections.js';
import { REGISTRATION } from '../../model/library/concurrency.js';
import { INSERTERS, WRAPPERS } from '../../model/library/objects.js';
import { FIELD_HANDLES } from '../../model/library/types.js';
import type { Member } from '../../model/members.js';
import { memoize } from '../../model/memoize.js';
import type { TypeSymbol } from '../../model/type-symbol.js';
import type { Mentions } from '../../syntax/tree.js';
import type { Flow, Invocation, Step, Value } from '../flow/graph.js';
import { thisOf } from '../flow/scope.js';
import { locksAt } from '../locks/locks.js';
import { fateOf } from '../threads/callbacks.js';
import { handOffAt } from '../threads/hand-offs.js';
import { calleeOf } from '../values/calls.js';
import { flowsOfMembers } from '../values/code.js';
import { identityOf, spell } from '../values/identity.js';
import { natureOf } from '../values/nature.js';
import { receiverTypeOf, targetOf } from '../values/types.js';
import { fieldOf } from '../values/values.js';
import { Frame, type Standing } from './carriers.js';
import { isExtendable } from './construction.js';

export interface Escape {
  /** The last two only show that the object could get out. */
  readonly kind: 'static' | 'thread' | 'task' | 'registration' | 'unknown-code' | 'overridable-call';
  /** From the step in the constructor or initializer down to the one that lets the object out. */
  readonly path: readonly [Step, ...Step[]];
  /** What was let out: `this`, or something that leads to it. */
  readonly carrier: Value;
  /** Whether all that ran before it happens before the other thread's use. */
  readonly isOrdered: boolean;
}

const MAX_DEPTH = 4;
/** Take an object without keeping it. */
const HARMLESS_CALLS =
  /^(equals|hashCode|identityHashCode|valueOf|toString|format|append|print(ln|f)?|getLog(ger)?|trace|debug|info|warn|error|log|holdsLock|reachabilityFence|isInstance|cast)$/;

export function initializersOf(type: TypeSymbol): Member[] {
  const blocks = type.members.filter(
    (member) => !member.isStatic && (member.kind === 'field' || member.declaration.kind === 'initializer'),
  );
  return [...blocks.sort((first, second) => first.declaration.start - second.declaration.start), ...type.constructors];
}

export const escapesOf = memoize(
  (type: TypeSymbol): readonly Escape[] => {
    const self = thisOf(type);
    const frame = new Frame(self, new Set([self]), new Map([[self, 'own']]));
    const flows = flowsOfMembers(initializersOf(type).filter(mayLetOut));
    return flows.flatMap((flow) => uniqueBy(escapesIn(flow, frame, []).sort(byGravity), ({ path }) => path[0].start));
  },
  { value: [] },
);

export function isCertain({ kind }: Escape): boolean {
  return kind !== 'unknown-code' && kind !== 'overridable-call';
}

function byGravity(first: Escape, second: Escape): number {
  return Number(isCertain(second)) - Number(isCertain(first));
}

export function leaksThis(type: TypeSymbol | undefined): boolean {
  return type?.ancestors.some((ancestor) => escapesOf(ancestor).some(isCertain)) === true;
}

/** A gate: `this` gets out only as itself, in a lambda or inner object, or through the class's own methods. */
function mayLetOut(member: Member): boolean {
  const { owner } = member;
  return owner.program.mayMatter(
    member,
    (mentions) => bindsThis(mentions) || overlaps(mentions.words, namesBoundToThis(owner)),
  );
}

function bindsThis({ passesThis, hasClassBody, words, called }: Mentions): boolean {
  return passesThis || hasClassBody || words.has('->') || words.has('::') || called.has('start');
}

const namesBoundToThis = memoize((type: TypeSymbol): ReadonlySet<string> => {
  const { program } = type;
  const family = type.ancestors.filter((each) => each === type || !each.type.isKnown);
  const members = family
    .flatMap((each) => each.members)
    .filter((member) => !member.isStatic && (member.kind === 'field' || !member.isConstructor));
  const inner = type.nesting
    .flatMap(({ ancestors }) => ancestors)
    .flatMap(({ memberTypes }) => memberTypes.filter(({ isInner }) => isInner));
  // Only what construction can get to is looked at.
  const byName = groupBy(members, ({ name }) => name);
  const named = ({ mentions }: Member): Member[] => [...mentions.words].flatMap((word) => byName.get(word) ?? []);
  const reached = [...closure(initializersOf(type), named)];
  const names = new Set(inner.map(({ name }) => name));
  const isBound = (member: Member): boolean =>
    (program.environment.includesStrict && member.kind === 'method') ||
    bindsThis(member.mentions) ||
    overlaps(member.mentions.words, names);
  for (let size = -1; size < names.size;) {
    size = names.size;
    for (const member of reached)
      if (byName.has(member.name) && !names.has(member.name) && isBound(member)) names.add(member.name);
  }
  return names;
});

function escapesIn(flow: Flow, frame: Frame, above: readonly Step[]): Escape[] {
  return flow.steps.flatMap((step): Escape[] => {
    const path: Escape['path'] = [above[0] ?? step, ...[...above, step].slice(1)];
    if (step.kind === 'function')
      return fateOf(step).runs.length > 0 && frame.carries(step) ? escapesIn(step.body, frame, above) : [];
    if (step.kind === 'call' || step.kind === 'new') return escapesThrough(step, frame, path);
    if ((step.kind !== 'write' && step.kind !== 'element-write') || !frame.carries(step.value)) return [];
    const standing = fieldOf(step)?.isStatic
      ? 'global'
      : frame.standingOf(step.kind === 'write' ? step.receiver : step.array);
    const isOrdered = fieldOf(step)?.isVolatile === true || locksAt(step).length > 0;
    return standing === 'own'
      ? []
      : [{ kind: standing === 'global' ? 'static' : 'unknown-code', path, carrier: step.value, isOrdered }];
  });
}

function escapesThrough(step: Invocation, frame: Frame, path: Escape['path']): Escape[] {
  const handOff = handOffAt(step);
  const handed = handOff?.given.find((value) => frame.carries(value));
  if (handOff && handed) {
    const kind =
      handOff.isAwaited || (handOff.isUncertain && handOff.kind !== 'toolkit')
        ? 'unknown-code'
        : handOff.kind === 'thread'
          ? 'thread'
          : 'task';
    return [{ kind, path, carrier: handed, isOrdered: true }];
  }
  const carrier = step.args.find((argument) => frame.carries(argument));
  if (step.kind === 'new') return carrier ? (follow(step, frame, path) ?? []) : [];
  // Another constructor is judged on its own.
  if (step.name === '' || WRAPPERS.has(step.name)) return [];
  const { receiver } = step;
  if (receiver === frame.self) {
    const target = targetOf(step);
    const inner =
      (target && (carrier || mayLetOut(target) || frame.self !== thisOf(path[0].flow.member.owner))
        ? follow(step, frame, path)
        : undefined) ?? [];
    return inner.some(isCertain) || !isOverridable(step)
      ? inner
      : [{ kind: 'overridable-call', path, carrier: receiver, isOrdered: true }];
  }
  if (!carrier)
    return frame.carries(receiver) && targetOf(step)?.owner.isInLintedFile ? (follow(step, frame, path) ?? []) : [];
  const standing = frame.standingOf(receiver);
  if (HARMLESS_CALLS.test(step.name) || keepsNoReference(step)) return [];
  const inner = follow(step, frame, path);
  if (standing === 'own' || inner?.some(isCertain)) return inner?.filter(isCertain) ?? [];
  const isStore = standing === 'global' && (INSERTERS.has(step.name) || /^(set[A-Z]|compareAndSet$)/.test(step.name));
  const isDecidedByName =
    (isStore || REGISTRATION.test(step.name)) && (receiver.kind === 'type' ? !targetOf(step) : inner?.length !== 0);
  const isOrdered = standing === 'foreign' || natureOf(receiver) !== 'container' || locksAt(step).length > 0;
  if (isDecidedByName) return [{ kind: isStore ? 'static' : 'registration', path, carrier, isOrdered }];
  const isOnlyRun = carrier.kind === 'function' && !fateOf(carrier).isKept;
  return inner?.length === 0 || isOnlyRun ? [] : [{ kind: 'unknown-code', path, carrier, isOrdered }];
}

/** A `ThreadLocal` keeps it for this thread alone, a `Cleaner` only watches it, and a handle or native method works on it. */
function keepsNoReference(call: Step & { kind: 'call' }): boolean {
  const holder = `${receiverTypeOf(call)?.name ?? ''} ${spell(identityOf(call.receiver))}`;
  const isWatched =
    /cleaner/i.test(holder) &&
    call.args[0]?.kind === 'this' &&
    call.args.slice(1).every(({ kind }) => kind !== 'function' && kind !== 'this');
  return (
    holder.includes('ThreadLocal') ||
    isWatched ||
    receiverTypeOf(call)?.isA(FIELD_HANDLES) === true ||
    targetOf(call)?.has('native') === true
  );
}

function isOverridable(call: Step & { kind: 'call' }): boolean {
  const target = targetOf(call);
  const { owner } = call.flow.member;
  return (
    target !== undefined &&
    !call.declaredType &&
    !['private', 'final', 'static'].some((each) => target.has(each)) &&
    isExtendable(owner)
  );
}

/** Undefined if the callee's source is absent or too far down. */
function follow(step: Invocation, frame: Frame, path: Escape['path']): Escape[] | undefined {
  const [{ flow: origin }] = path;
  const isFarAway =
    !origin.member.owner.ancestors.some(({ unit }) => unit === step.flow.member.owner.unit) &&
    step.kind === 'call' &&
    step.receiver.kind === 'read';
  const callee = path.length < MAX_DEPTH && !isFarAway ? calleeOf(step) : undefined;
  if (!callee) return undefined;
  if (path.some(({ flow }) => flow === callee)) return [];
  const own = thisOf(callee.member.owner);
  const receiver = step.kind === 'new' ? step : step.receiver;
  const given: [Value, Value][] = callee.parameters.flatMap((parameter) => {
    const argument = step.args[parameter.index];
    return argument ? [[parameter, argument] as [Value, Value]] : [];
  });
  const pairs: [Value, Value][] = callee.member.isStatic ? given : [[own, receiver], ...given];
  const outer = callee.member.owner.nesting
    .slice(1)
    .map(thisOf)
    .filter((each) => frame.carries(each));
  const carriers = new Set([
    ...outer,
    ...pairs.filter(([, actual]) => frame.carries(actual)).map(([formal]) => formal),
  ]);
  const standings = new Map<Value, Standing>([
    ...outer.map((each): [Value, Standing] => [each, 'own']),
    ...pairs.map(([formal, actual]): [Value, Standing] => [formal, frame.standingOf(actual)]),
  ]);
  return escapesIn(callee, new Frame(receiver === frame.self ? own : undefined, carriers, standings), path);
}
