import { assignmentIn, isMonitor, isVariable, simpleName } from './syntax.mjs';

const PLAIN_COLLECTION =
  /^((Linked|Identity|Weak)?Hash(Map|Set)|(Tree|Enum)Map|TreeSet|(Array|Linked)List|ArrayDeque)$/;
const CHANGES_COLLECTION = /^(add|put|remove|set|offer|push|merge|compute|clear|sort)/;

function volatileFields(file) {
  return file.fields.filter(
    (field) => field.modifiers.has('volatile') && !field.sharesDeclaration && !file.isNamedInString(field),
  );
}

function unlockedReads(file, field) {
  return file.usesOf(field).filter((use) => !use.isWrite && file.isReachedUnlocked(use.place));
}

function isPlainContainer(expression) {
  const isCollection = expression?.kind === 'new' && PLAIN_COLLECTION.test(simpleName(expression.type.name));
  return isCollection || expression?.kind === 'new-array';
}

function dropVolatile(file, field) {
  return { names: [field.name], edit: file.withoutModifier(field, 'volatile'), what: `drop volatile of ${field.name}` };
}

/** Whether an `if` that starts within the span tests the field, or a local copy of it. */
function isTested(file, { field, routine }, { start, end }) {
  const reads = file.usesOf(field).filter((use) => !use.isWrite && use.place.isWithin({ start, end }));
  const copies = reads.map(
    ({ place: { parent } }) => (isVariable(parent.node) ? parent.node : parent.node.target)?.name,
  );
  return routine
    .descendants()
    .filter(({ node }) => node.kind === 'if' && start <= node.start && node.test.end <= end)
    .flatMap((place) => place.descendants().filter((part) => part.isWithin(place.node.test)))
    .some(
      (part) =>
        reads.some((use) => use.place === part) || (part.node.kind === 'name' && copies.includes(part.node.name)),
    );
}

/** A double check without `volatile` is still correct if it reads once, and the value is immutable and guards nothing. */
function needsVolatile(file, write, monitor, isMutableType) {
  const { field, routine, place } = write;
  const reads = unlockedReads(file, field).filter((use) => use.routine === routine);
  const guardsOthers = file.usesWithin(monitor.node).some((use) => use.isWrite && use.field !== field);
  const created = place.parent.node.value;
  return (
    reads.length > 1 ||
    (field.type.name === 'boolean' && guardsOthers) ||
    field.type.dimensions > 0 ||
    isPlainContainer(created) ||
    isMutableType(simpleName((created?.kind === 'new' ? created : field).type.name))
  );
}

export function doubleChecks(file, { isMutableType }) {
  const completesDoubleCheck = (write) => {
    const monitor = write.place.enclosing(isMonitor);
    return (
      monitor?.node.kind === 'synchronized' &&
      file.isReachedUnlocked(monitor) &&
      isTested(file, write, { start: write.routine.node.start, end: monitor.node.start }) &&
      isTested(file, write, { start: monitor.node.start, end: write.place.node.start }) &&
      needsVolatile(file, write, monitor, isMutableType)
    );
  };
  return volatileFields(file)
    .filter((field) => file.usesOf(field).some((use) => use.isWrite && completesDoubleCheck(use)))
    .map((field) => dropVolatile(file, field));
}

/** The loop must be a task's own, or nothing in the mutant would show a second thread. */
export function stopFlags(file) {
  const isTaskLoopTest = ({ place, routine }) => {
    const test = place.enclosing((node) => node.kind === 'loop')?.node.test;
    const isTask =
      routine.node.kind === 'lambda' || (['run', 'call'].includes(routine.node.name) && routine.node.arity === 0);
    return test !== undefined && place.isWithin(test) && isTask;
  };
  const isStopFlag = (field) => {
    const writes = file.usesOf(field).filter((use) => use.isWrite);
    const isSetFromOutside = ({ routine }) =>
      writes.length > 0 && !writes.some((use) => use.place.isWithin(routine.node));
    return unlockedReads(file, field).filter(isTaskLoopTest).some(isSetFromOutside);
  };
  return volatileFields(file)
    .filter((field) => field.type.name === 'boolean' && isStopFlag(field))
    .map((field) => dropVolatile(file, field));
}

/** The first of the statements to fill the container that they create in the local. */
function firstFill(statements, local) {
  const isLocal = (node) => node?.kind === 'name' && node.name === local;
  const valueGiven = ({ node }) => {
    if (isVariable(node) && node.name === local) return [node.initializer];
    return node.kind === 'assignment' && isLocal(node.target) ? [node.value] : [];
  };
  const fills = ({ node }) =>
    (node.kind === 'assignment' && isLocal(node.target.array)) ||
    (node.kind === 'call' && isLocal(node.target) && CHANGES_COLLECTION.test(node.name));

  const valuesIn = (statement) => statement.descendants().flatMap(valueGiven);
  const creation = statements.findLastIndex((statement) => valuesIn(statement).length > 0);
  if (creation < 0 || !['declaration', 'expression'].includes(statements[creation].node.kind)) return undefined;
  if (!valuesIn(statements[creation]).every(isPlainContainer)) return undefined;
  return statements.slice(creation + 1).find((statement) => statement.descendants().some(fills));
}

/** The first of the statements to set a plain field that is read, with no lock, after the flag. */
function firstCoveredWrite(file, statements, flag) {
  const isReadAfterFlag = ({ field }) =>
    !field.modifiers.has('volatile') &&
    unlockedReads(file, field).some((read) =>
      unlockedReads(file, flag).some(
        ({ routine, place }) => routine === read.routine && place.node.start < read.place.node.start,
      ),
    );
  return statements
    .filter(({ node }) => assignmentIn(node))
    .flatMap((statement) => file.usesWithin(statement.node).map((use) => ({ ...use, statement })))
    .find((use) => use.isWrite && isReadAfterFlag(use));
}

function moveAbove(file, statement, anchor, names) {
  const text = `${file.textOf(statement)} ${file.textOf({ start: anchor.start, end: statement.start })}`;
  const what = `move \`${file.textOf(statement)}\` up from line ${file.source.positionAt(statement.start).line}`;
  return { names, edit: { start: anchor.start, end: statement.end, text }, what };
}

function earlyPublication(file, { field, place }) {
  const statement = place.parent.parent;
  const value = assignmentIn(statement.node)?.value;
  if (!value || statement.parent.node.kind !== 'block') return [];
  const earlier = statement.parent.children.slice(0, statement.parent.children.indexOf(statement));
  if (value.kind === 'name') {
    const fill = firstFill(earlier, value.name);
    return fill ? [moveAbove(file, statement.node, fill.node, [field.name])] : [];
  }
  const write = value.text === 'true' && firstCoveredWrite(file, earlier, field);
  return write ? [moveAbove(file, statement.node, write.statement.node, [field.name, write.field.name])] : [];
}

export function publications(file) {
  return volatileFields(file)
    .filter((field) => unlockedReads(file, field).length > 0)
    .flatMap((field) => file.usesOf(field).filter((use) => use.isWrite))
    .flatMap((write) => earlyPublication(file, write));
}
