/** The ways into a body: from outside the file, from callers in it, or as a task. */
import { findAnnotation } from '../../model/annotations.js';
import { overlaps } from '../../model/collections.js';
import { commentsBeside } from '../../model/comments.js';
import {
  AFTER_BACKGROUND,
  CONTROLLER_ANNOTATIONS,
  HANDLER_ANNOTATIONS,
  HANDLER_METHODS,
  NARROW_SCOPES,
  PART_OF_REQUEST,
  RECONSTRUCTORS,
  REQUEST_TYPES,
  SERVICE_ANNOTATIONS,
  SET_UP_ANNOTATIONS,
  SET_UP_METHODS,
  STARTS_LIFE,
  TEST_ANNOTATIONS,
} from '../../model/library/frameworks.js';
import { FOR_TESTS } from '../../model/library/remarks.js';
import { BACKGROUND_TASKS, REQUEST_HANDLER_TYPES } from '../../model/library/types.js';
import type { MethodSymbol } from '../../model/members.js';
import { memoize } from '../../model/memoize.js';
import type { Program } from '../../model/program.js';
import type { TypeSymbol } from '../../model/type-symbol.js';
import type { Flow, Value } from '../flow/graph.js';
import { creationOf } from '../flow/order.js';
import { callsOf } from '../values/calls.js';
import { indexOf } from '../values/code.js';
import { usesOf } from '../values/values.js';
import { fateOf, type SpotRun } from './callbacks.js';
import { tasksOf, type Task } from './tasks.js';

/**
 * Who calls a body from outside. `anyone` may do so on any thread, as may a `request`; a `callback` runs on a thread
 * that cannot be told; a `driver` (`main`, a test) runs once; `set-up` and `class-init` end before sharing begins.
 */
export type Role = 'anyone' | 'request' | 'callback' | 'driver' | 'set-up' | 'class-init' | 'task';

export interface Caller extends SpotRun {
  /** Whether `site` calls the body by name, so that its receiver and arguments are the body's. */
  readonly isDirect: boolean;
}

interface Entries {
  readonly role: Role | undefined;
  readonly tasks: readonly Task[];
  readonly callers: readonly Caller[];
}

export const entriesOf = memoize((flow: Flow): Entries => {
  const { member } = flow;
  const { program } = member.owner;
  const tasks = tasksOf(program).get(flow) ?? [];
  if (flow.creation) return entriesOfCode(flow.creation, tasks);
  if (member.kind === 'field' || flow.kind === 'initializer') {
    return { role: member.isStatic ? 'class-init' : 'anyone', tasks, callers: [] };
  }
  const mayBeClosed = !isVisibleOutside(member);
  // The callers of an open method add nothing unless they can be on a thread that is known.
  const callers = mayBeClosed || hasKnownThreads(program) ? directCallersOf(member) : [];
  const isClosed = mayBeClosed && callers.length > 0;
  if (AFTER_BACKGROUND.has(member.name) && member.owner.type.isA(BACKGROUND_TASKS))
    return { role: 'set-up', tasks, callers };
  const creation = member.owner.isAnonymous && !isClosed ? creationOf(flow) : undefined;
  if (creation) {
    const entries = entriesOfCode(creation, tasks);
    return {
      ...entries,
      role:
        entries.callers.length > 0 || tasks.length > 0 ? entries.role : isReturned(creation) ? 'anyone' : 'callback',
    };
  }
  const role = roleOf(member);
  const isUnused =
    member.isPrivate && role === 'anyone' && member.declaration.annotations.length === 0 && !member.isConstructor;
  return { role: isClosed || isUnused || tasks.length > 0 ? undefined : role, tasks, callers };
});

function directCallersOf(method: MethodSymbol): Caller[] {
  return callsOf(method).map((site) => ({ site, locks: [], isDirect: true }));
}

function entriesOfCode(code: Value, tasks: readonly Task[]): Entries {
  const { runs, isKept } = fateOf(code);
  return {
    role: isKept && tasks.length === 0 ? 'callback' : undefined,
    tasks,
    callers: runs.map((run) => ({ ...run, isDirect: false })),
  };
}

/** An object that a method returns is used by that method's callers. */
function isReturned(creation: Value): boolean {
  return usesOf(creation).some(
    ({ kind, flow }) => kind === 'return' && flow.kind === 'method' && !flow.member.isPrivate,
  );
}

function isVisibleOutside(method: MethodSymbol): boolean {
  const { owner } = method;
  if (method.isPrivate || (method.isConstructor && owner.declaration.kind === 'enum')) return false;
  if (method.isMarkedOverride && (method.isPublic || owner.ancestors.some(({ isInLintedFile }) => !isInLintedFile)))
    return true;
  if (isPartOfFile(owner))
    return (
      method.isPublic &&
      !method.isConstructor &&
      (owner.supertypes.length > 0 || !(owner.isPrivateToFile || isProgram(owner.program)))
    );
  // A file with a `main` is a program, and its own calls are the ones that count.
  return !isProgram(owner.program) || (method.isPublic && owner.has('public') && !owner.outer) || isDriver(method);
}

/** A class that is not public, and that the file is not about, is there for the one that it is about. */
function isPartOfFile(type: TypeSymbol): boolean {
  const { types } = type.unit;
  const isSecondary =
    type.outer !== undefined || types.some((other) => other !== type.declaration && other.modifiers.has('public'));
  return (
    type.isPrivateToFile ||
    (isSecondary && !type.has('public') && !type.has('protected') && type.outer?.isInterface !== true)
  );
}

export const isProgram = memoize((program: Program): boolean =>
  indexOf(program).members.some((member) => member.kind === 'method' && isDriver(member)),
);

export const isTestFile = memoize((program: Program): boolean =>
  indexOf(program).members.some(({ declaration }) => findAnnotation(declaration, TEST_ANNOTATIONS) !== undefined),
);

function hasKnownThreads(program: Program): boolean {
  return (
    tasksOf(program).size > 0 || isProgram(program) || indexOf(program).types.some((type) => frameworkSharing(type))
  );
}

function isDriver(method: MethodSymbol): boolean {
  return (
    (method.name === 'main' && method.arity <= 1) || findAnnotation(method.declaration, TEST_ANNOTATIONS) !== undefined
  );
}

export function roleOf(method: MethodSymbol): Role {
  const { declaration, name, owner } = method;
  if (isDriver(method)) return 'driver';
  if (method.isConstructor) return 'anyone';
  if (
    /ForTest(s|ing)?$/.test(name) ||
    (name.startsWith('set') && FOR_TESTS.test(commentsBeside(owner.unit, declaration)))
  )
    return 'set-up';
  if (findAnnotation(declaration, SET_UP_ANNOTATIONS) || SET_UP_METHODS.has(name) || RECONSTRUCTORS.has(name))
    return 'set-up';
  // What a test declares beside itself serves that test, whose own threads are in sight.
  if (isTestFile(owner.program)) return 'callback';
  const sharing = frameworkSharing(owner);
  if (!sharing) return 'anyone';
  if (sharing === 'delegate') return isGivenRequest(method) ? 'request' : 'anyone';
  if (HANDLER_METHODS.has(name) || findAnnotation(declaration, HANDLER_ANNOTATIONS)) return 'request';
  if (/^set[A-Z]|^destroy$/.test(name) || STARTS_LIFE.test(name)) return 'set-up';
  return sharing === 'service' && !method.isPrivate ? 'request' : 'anyone';
}

/** Whether a framework serves every request from one instance of the type. */
export const frameworkSharing = memoize((type: TypeSymbol): 'handler' | 'service' | 'delegate' | undefined => {
  const scope = findAnnotation(type.declaration, NARROW_SCOPES);
  if (scope && ![...scope.values.values()].flat().some((value) => /singleton/i.test(value))) return undefined;
  if (findAnnotation(type.declaration, CONTROLLER_ANNOTATIONS) || type.type.isA(REQUEST_HANDLER_TYPES))
    return 'handler';
  if (findAnnotation(type.declaration, SERVICE_ANNOTATIONS)) return 'service';
  return servesRequests(type) ? 'delegate' : undefined;
});

function isGivenRequest({ declaration, isPrivate, isStatic }: MethodSymbol): boolean {
  return !isPrivate && !isStatic && declaration.parameters.some(({ type }) => REQUEST_TYPES.has(type?.name ?? ''));
}

/** A resolver, a filter's helper or the like: it plugs into something, and is given each request instead of being made for one. */
function servesRequests(type: TypeSymbol): boolean {
  if (!overlaps(type.unit.mentions.words, REQUEST_TYPES) || type.supertypes.length === 0 || type.outer) return false;
  const isOfOneRequest = type.ancestors.some(
    ({ fields, supertypes, constructors }) =>
      [...supertypes, ...fields.map((field) => field.type)].some(({ name }) => PART_OF_REQUEST.test(name)) ||
      constructors.some(isGivenRequest),
  );
  return !isOfOneRequest && type.methods.some(isGivenRequest);
}
