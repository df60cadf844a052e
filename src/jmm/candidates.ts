/** Gates that pick the fields worth following, from mentions alone. Each may pass too much, never too little. */
import { simpleName } from '../model/annotations.js';
import { threadSafetyClaim } from '../model/claims.js';
import { closure, isDefined, overlaps, union } from '../model/collections.js';
import { LOCK_CALL_WORDS } from '../model/library/concurrency.js';
import { ARGUMENT_MUTATORS, MUTATORS } from '../model/library/objects.js';
import { STATEFUL_TOOLS } from '../model/library/types.js';
import type { FieldSymbol, Member } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import type { Program } from '../model/program.js';
import { resolveQualifiedName } from '../model/type-names.js';
import { indexOf, typesOf } from './code.js';
import { frameworkSharing } from './entries.js';
import { outermost } from './flow/order.js';
import { guardAnnotationOf, lombokLockOf } from './guards.js';
import { mayHoldUnsafeContent } from './nature.js';
import { tasksOf } from './tasks.js';

const CHANGING_CALLS = union(MUTATORS, [...ARGUMENT_MUTATORS.keys()].map(simpleName));

/** The file's own fields, and those that it inherits or imports and mentions. */
export const fieldsOf = memoize((program: Program): readonly FieldSymbol[] => {
  const { imports, mentions } = program.unit;
  const types = typesOf(program);
  const imported = imports
    .filter(
      ({ isStatic, isWildcard, name }) =>
        isStatic && (isWildcard || mentions.assigned.has(simpleName(name)) || !mentions.called.has(simpleName(name))),
    )
    .map(({ name, isWildcard }) =>
      resolveQualifiedName(isWildcard ? name : name.slice(0, name.lastIndexOf('.')), program),
    )
    .filter(isDefined);
  const foreign = [...new Set([...types.flatMap(({ ancestors }) => ancestors), ...imported])]
    .filter(({ isInLintedFile }) => !isInLintedFile)
    .flatMap(({ fields }) => fields)
    .filter((field) => !field.isPrivate && mentions.words.has(field.name));
  return [...types.flatMap(({ fields }) => fields), ...foreign].filter(
    ({ declaration }) => declaration.kind !== 'enum-constant',
  );
});

function mentioning(field: FieldSymbol, kind: 'words' | 'assigned'): readonly Member[] {
  return indexOf(field.owner.program).membersMentioning(kind, field.name);
}

function isOpenGate({ owner }: FieldSymbol): boolean {
  return owner.program.environment.parseAll || owner.isLocal;
}

/** Whether the member's code can run after the field's object, or its class, is initialized. */
function runsLater(member: Member, field: FieldSymbol): boolean {
  const isBlock = member.kind === 'field' || member.declaration.kind === 'initializer';
  const initializes = field.isStatic
    ? isBlock && member.isStatic
    : !member.isStatic && (isBlock || member.isConstructor);
  const { words, hasClassBody } = member.mentions;
  return !initializes || member.owner !== field.owner || words.has('->') || words.has('::') || hasClassBody;
}

export function mayBeReassigned(field: FieldSymbol): boolean {
  return (
    !field.isFinal && (isOpenGate(field) || mentioning(field, 'assigned').some((member) => runsLater(member, field)))
  );
}

export const mayChange = memoize((field: FieldSymbol): boolean => {
  if (isOpenGate(field) || mayBeReassigned(field)) return true;
  const later = mentioning(field, 'words').filter((member) => runsLater(member, field));
  if (later.length === 0 || !mayHoldUnsafeContent(field.type)) return false;
  const { program } = field.owner;
  // A getter's callers and a helper that is given the object can change it too.
  const near = later.flatMap((member) => [
    member,
    ...indexOf(program).membersMentioning('called', member.name),
    ...calledBy(member),
  ]);
  if (field.type.isArray)
    return near.some(({ mentions }) => mentions.assigned.size > 0 || overlaps(mentions.called, CHANGING_CALLS));
  return field.type.isA(STATEFUL_TOOLS) || near.some(({ mentions }) => overlaps(mentions.called, CHANGING_CALLS));
});

function calledBy(member: Member): Member[] {
  const index = indexOf(member.owner.program);
  return [...member.mentions.called].flatMap((name) => index.methodsNamed(name));
}

function takesLocks(member: Member): boolean {
  const { declaration, mentions } = member;
  const isAnnotated =
    declaration.annotations.length > 0 && (guardAnnotationOf(member) ?? lombokLockOf(member)) !== undefined;
  return (
    isAnnotated ||
    member.has('synchronized') ||
    mentions.words.has('synchronized') ||
    [...mentions.called].some((name) => LOCK_CALL_WORDS.has(name) || /lock|guard/i.test(name.replace(/[bc]lock/gi, '')))
  );
}

const lockedMembersOf = memoize((program: Program): ReadonlySet<Member> => {
  const index = indexOf(program);
  const lockers = index.members.filter(takesLocks);
  const callersOfHelpers = lockers
    .filter(({ mentions }) => overlaps(mentions.called, LOCK_CALL_WORDS) || mentions.words.has('synchronized'))
    .flatMap(({ name }) => index.membersMentioning('called', name));
  return closure([...lockers, ...callersOfHelpers], (member) =>
    calledBy(member).filter((callee) => !callee.has('public') || callee.owner.isPrivateToFile),
  );
});

export function mayBeLocked(field: FieldSymbol): boolean {
  if (isOpenGate(field) || !field.owner.isInLintedFile) return true;
  const locked = lockedMembersOf(field.owner.program);
  return locked.size > 0 && mentioning(field, 'words').some((member) => locked.has(member));
}

const threadedMembersOf = memoize((program: Program): ReadonlySet<Member> =>
  closure(
    [...tasksOf(program).keys()].map((flow) => outermost(flow).member),
    calledBy,
  ),
);

export function mayBeOnThread(field: FieldSymbol): boolean {
  const threaded = threadedMembersOf(field.owner.program);
  return isOpenGate(field) || (threaded.size > 0 && mentioning(field, 'words').some((member) => threaded.has(member)));
}

/** Whether threads, a claim or a framework may show that the field is shared. */
export function mayBeShared(field: FieldSymbol): boolean {
  const { owner } = field;
  return (
    mayBeOnThread(field) ||
    threadSafetyClaim(owner) !== undefined ||
    indexOf(owner.program).types.some((type) => frameworkSharing(type))
  );
}

/** Whether a member that mentions the field, or a caller of one, passes the test. */
export function mayBeUsedNear(field: FieldSymbol, test: (member: Member) => boolean): boolean {
  const index = indexOf(field.owner.program);
  const users = mentioning(field, 'words');
  return (
    isOpenGate(field) ||
    users.some((member) => test(member) || index.membersMentioning('called', member.name).some(test))
  );
}
