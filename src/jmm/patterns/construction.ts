/** What is left of a construction when its object gets out, and whether that can hurt. */
import { findAnnotation } from '../../model/annotations.js';
import { disclaimsThreadSafety } from '../../model/claims.js';
import { closure } from '../../model/collections.js';
import { INSERTERS } from '../../model/library/objects.js';
import type { FieldSymbol } from '../../model/members.js';
import { memoize } from '../../model/memoize.js';
import type { TypeSymbol } from '../../model/type-symbol.js';
import { dealsWithThreads, isExample, isSmall, usesToolkit } from '../evidence/exposure.js';
import type { Flow, Step, StepOf, Value } from '../flow/graph.js';
import { isInCatch, leadsTo, stepsOf } from '../flow/order.js';
import { contextsOf } from '../threads/contexts.js';
import { handOffAt, payloadOf } from '../threads/hand-offs.js';
import { calleeOf, withHelpers } from '../values/calls.js';
import { flowsIn, flowsOfMembers, indexOf, laterReadsOf, writesOf } from '../values/code.js';
import { targetOf } from '../values/types.js';
import { isApi, subclassesAnywhere } from '../values/users.js';
import { fieldOf, isZero } from '../values/values.js';
import { initializersOf, isCertain, type Escape } from './escape.js';

const MAX_HELPER_DEPTH = 4;

/** The steps that set the object up after it has got out. */
export function workAfter({ path }: Escape, type: TypeSymbol): Step[] {
  const [{ flow }] = path;
  const members = initializersOf(type);
  const delegations = flowsOfMembers(type.constructors).flatMap(({ steps }) =>
    steps.filter((step) => step.kind === 'call' && step.name === '' && calleeOf(step) === flow),
  );
  const laterMembers = flow.kind === 'constructor' ? [] : members.slice(members.indexOf(flow.member) + 1);
  const later = [
    ...[...path, ...delegations].flatMap((step) => step.flow.steps.filter((each) => leadsTo(step, each))),
    ...flowsOfMembers(laterMembers).flatMap(({ steps }) => steps),
  ];
  const isOwn = (value: Value): boolean => value.kind === 'this' && type.inheritsFrom(value.of);
  const run = closure(later, (step) =>
    step.kind === 'call' && step.name && isOwn(step.receiver) ? (calleeOf(step)?.steps ?? []) : [],
  );
  return [...run].filter((step) =>
    step.kind === 'write'
      ? isOwn(step.receiver) && !isRedundant(step)
      : step.kind === 'call' &&
        INSERTERS.has(step.name) &&
        step.receiver.kind === 'read' &&
        isOwn(step.receiver.receiver),
  );
}

/** Stores the default value in a field that can hold nothing else yet. */
function isRedundant(write: StepOf<'write'>): boolean {
  const field = write.resolve();
  const isEarlier = (other: StepOf<'write'>): boolean =>
    other.flow.kind === 'initializer' || (leadsTo(other, write) && !isZero(other.value));
  return field !== undefined && !isExample(field.owner) && isZero(write.value) && !writesOf(field).some(isEarlier);
}

/** The field that a step writes, or whose object it calls or stores into. */
function holderAt(step: Step | undefined): FieldSymbol | undefined {
  if (step?.kind === 'element-write') return fieldOf(step.array);
  return step && fieldOf(step.kind === 'call' ? step.receiver : step);
}

/** Constants that list themselves in a static table are published with their class (JLS 12.4.2). */
export function isCoveredByClassInitialization({ kind, path }: Escape): boolean {
  const [{ flow }] = path;
  const { owner } = flow.member;
  const isOwnTable = holderAt(path.at(-1))?.owner.nesting.at(-1) === owner.nesting.at(-1) || !isSmall(owner);
  if (kind !== 'static' || !isOwnTable) return false;
  return (
    runsInClassInitialization(flow) || (flow.member.isPrivate && creationsOf(owner).every(runsInClassInitialization))
  );
}

function runsInClassInitialization(flow: Flow): boolean {
  return contextsOf(flow).every(({ strand }) => strand.role === 'class-init');
}

/** The bodies in its file that create the type, or an anonymous subclass of it. */
function creationsOf(type: TypeSymbol): Flow[] {
  const creates = (flow: Flow): boolean => stepsOf(flow, 'new').some((step) => step.type.symbol?.inheritsFrom(type));
  return indexOf(type.program).membersMentioning('words', type.name).flatMap(flowsIn).filter(creates);
}

/** Whether another thread gets the object, and could find something unfinished. */
export function isDangerous(escape: Escape, type: TypeSymbol): boolean {
  const { kind, path, isOrdered } = escape;
  if (!isCertain(escape)) return false;
  const pending = workAfter(escape, type);
  const table = holderAt(path.at(-1));
  const isKeptForOldCallers = table !== undefined && findAnnotation(table.declaration, 'Deprecated') !== undefined;
  if (pending.length === 0 && (isKeptForOldCallers || (isOrdered && !isExtendable(type)))) return false;
  if (isExample(type)) return true;
  // In a large class, most registration is wiring on one thread.
  const isWiring =
    (kind !== 'thread' && usesToolkit(type)) ||
    (kind === 'registration' && !isSmall(type) && (!dealsWithThreads(type) || disclaimsThreadSafety(type)));
  if (isWiring || path.some(isInCatch)) return false;
  const isPlain = !isOrdered && isSmall(type) && type.fields.some(({ isStatic }) => !isStatic);
  return isPlain || pending.some((step) => mayUse(escape, step)) || awaitsSubclass(escape, type);
}

/** Whether a subclass's constructor can be expected to go on, with state of its own to set. */
function awaitsSubclass({ kind, path }: Escape, type: TypeSymbol): boolean {
  const isMadeForIt = type.has('abstract') || type.constructors.some((each) => each.has('protected'));
  const runsAtExit = path.some((step) => handOffAt(step)?.kind === 'shutdown-hook');
  if (!isExtendable(type) || runsAtExit || !(kind === 'thread' || isMadeForIt || isSmall(type))) return false;
  const subclasses = subclassesAnywhere(type);
  const hasState = ({ fields }: TypeSymbol): boolean => fields.some(({ isStatic }) => !isStatic);
  const mayAddState = (subclass: TypeSymbol): boolean => hasState(subclass) || subclass.has('abstract');
  const mayBeExtendedElsewhere = (isMadeForIt || kind === 'thread') && isApi(type) !== false;
  return !subclasses || subclasses.some(mayAddState) || (subclasses.length === 0 && mayBeExtendedElsewhere);
}

/** The bodies that the other thread is given, and the steps that they run. None where it gets the whole object. */
const handedCodeOf = memoize((escape: Escape) => {
  const bodies = payloadOf([escape.carrier]).flatMap((value) => codeOf(value, escape));
  return {
    bodies,
    steps: withHelpers(
      bodies.flatMap((body) => body.steps),
      MAX_HELPER_DEPTH,
    ),
  };
});

/** A task or an inner object reaches only the fields that its code names; `this` as a listener or a member reaches all. */
function mayUse(escape: Escape, pending: Step): boolean {
  const { bodies, steps } = handedCodeOf(escape);
  return (
    bodies.length === 0 || steps.some((step) => fieldOf(step) !== undefined && fieldOf(step) === holderAt(pending))
  );
}

/** Where another thread would meet the object: at a read of what is still to be set, or in the code that was handed over. */
export function firstUseOf(escape: Escape, type: TypeSymbol): Step | undefined {
  const { bodies, steps } = handedCodeOf(escape);
  const pending = holderAt(workAfter(escape, type)[0]);
  const reads = pending ? laterReadsOf(pending).filter(({ flow }) => flow.kind !== 'constructor') : [];
  const isOwnRead = (step: Step): boolean => step.kind === 'read' && step.resolve()?.owner === type;
  return reads.find((read) => steps.includes(read)) ?? steps.find(isOwnRead) ?? reads[0] ?? bodies[0]?.steps[0];
}

function codeOf(value: Value, { kind, path }: Escape): readonly Flow[] {
  if (value.kind === 'function') return [value.body];
  if (value.kind === 'this') {
    const called = kind === 'thread' || kind === 'task' ? ['run'] : methodsOfRole(path[0], value);
    return flowsOfMembers(called.flatMap((name) => value.of.declaredMethods(name)));
  }
  const inner = value.kind === 'new' && !value.type.isKnown ? value.type.symbol : undefined;
  return inner?.isInner || inner?.isAnonymous ? inner.members.flatMap(flowsIn) : [];
}

/** An object that is passed as one of the project's interfaces is used through that interface's methods. */
function methodsOfRole(call: Step, object: Value): string[] {
  const role = call.kind === 'call' ? targetOf(call)?.parameterType(call.args.indexOf(object))?.symbol : undefined;
  return role?.isInterface ? role.ancestors.flatMap(({ methods }) => methods.map(({ name }) => name)) : [];
}

/** Whether a subclass's constructor can run after this class's. */
export const isExtendable = memoize((type: TypeSymbol): boolean => {
  if (type.has('final') || type.isAnonymous || type.declaration.kind === 'record') return false;
  const isSealedOff =
    type.isPrivateToFile ||
    (type.outer !== undefined && !type.has('public') && !type.has('protected')) ||
    type.declaration.kind === 'enum' ||
    (type.constructors.length > 0 && type.constructors.every(({ isPrivate }) => isPrivate));
  return (
    !isSealedOff ||
    type.has('abstract') ||
    indexOf(type.program, type.unit).types.some((other) => other !== type && other.inheritsFrom(type))
  );
});
