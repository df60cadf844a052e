import { groupBy } from '../collections.mjs';
import { plainLockName } from './java-file.mjs';
import { annotation, isMonitor, isRoutine } from './syntax.mjs';

/** The monitor that is all that protects a use, in the use's own method or lambda. */
function soleMonitor(file, { place, routine }) {
  const monitor = place.enclosing(isMonitor);
  const isInRoutine = monitor === routine || monitor?.enclosing(isRoutine) === routine;
  return isInRoutine && file.isReachedUnlocked(place, monitor) ? monitor : undefined;
}

function dropMonitor(file, monitor, fields) {
  const names = [...new Set(fields.map(({ name }) => name))];
  return { names, edit: file.withoutMonitor(monitor), what: `drop synchronized around ${names.join(', ')}` };
}

/** Whether the method only returns the field, in a `synchronized` block or not. */
function isGetter({ place, routine }) {
  const between = place.ancestors().filter((ancestor) => ancestor.isWithin(routine.node) && ancestor !== routine);
  const isWrapper = ({ node }) => node.kind === 'synchronized' || node.statements?.length === 1;
  return routine.node.kind === 'method' && between[0].node.kind === 'return' && between.slice(1).every(isWrapper);
}

export function getters(file) {
  const isWrittenUnder = (field, lock) =>
    file
      .usesOf(field)
      .filter((use) => use.isWrite)
      .some(({ place, owner }) => file.monitorsAround(place).some((monitor) => file.lockOf(monitor, owner) === lock));
  return file.fields
    .filter((field) => !field.modifiers.has('volatile'))
    .flatMap((field) => file.usesOf(field).filter(isGetter))
    .flatMap((use) => {
      const monitor = soleMonitor(file, use);
      const lock = monitor && file.lockOf(monitor, use.owner);
      return lock && isWrittenUnder(use.field, lock) ? [dropMonitor(file, monitor, [use.field])] : [];
    });
}

export function guardedAccesses(file) {
  const suppresses = (node) => annotation(node, 'SuppressWarnings')?.values.get('value')?.includes('GuardedBy');
  const uses = file.fields.flatMap((field) => {
    const guard = annotation(field, 'GuardedBy')?.values.get('value')?.[0];
    if (guard === undefined || suppresses(field)) return [];
    return file
      .usesOf(field)
      .map((use) => ({ ...use, monitor: soleMonitor(file, use) }))
      .filter(({ monitor, owner }) => monitor && file.lockOf(monitor, owner) === plainLockName(guard, owner))
      .filter(({ place, monitor }) => !place.enclosing(suppresses) && place.isWithin(monitor.node.body));
  });
  return [...groupBy(uses, (use) => use.monitor)].map(([monitor, covered]) =>
    dropMonitor(
      file,
      monitor,
      covered.map((use) => use.field),
    ),
  );
}
