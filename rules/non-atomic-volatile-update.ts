import { fieldsOf, mayBeReassigned } from '../src/jmm/candidates.js';
import type { Step, Value } from '../src/jmm/flow/graph.js';
import { identityOf, sameIdentity } from '../src/jmm/identity.js';
import { isStartingUp, isTearDown } from '../src/jmm/lifecycle.js';
import { findRival, touchesOf, type Touch } from '../src/jmm/races.js';
import { alternativesOf, operandsOf } from '../src/jmm/values.js';
import { closure } from '../src/model/collections.js';
import { defineRule, type Report } from './support/rule.js';
import { a, b, remarksOn, witness } from './support/witness.js';
import { code, evidenceText, holding } from './support/wording.js';

export default defineRule({
  id: 'non-atomic-volatile-update',
  level: 'warning',
  summary: 'A volatile field is read and written back without a lock.',
  description:
    'A volatile field makes each read and each write visible, but does not join them into one step. Two threads can read the same value, and then one update overwrites the other.',
  remedy: 'Use an atomic class or a field updater, or make every update under one lock.',
  *check(program) {
    for (const field of fieldsOf(program).filter((each) => each.isVolatile && mayBeReassigned(each))) {
      const updates = touchesOf(field).filter(oldValueReadBy);
      const lost = updates.flatMap((update) => {
        const rival =
          findRival(update, (each) => updates.includes(each)) ??
          findRival(update, (each) => each.isWrite && !isStartingUp(each) && !isTearDown(each));
        return rival ? { update, rival } : [];
      });
      const first = lost.find(({ update }) => update.locks.length === 0) ?? lost[0];
      if (first)
        yield report(
          first.update,
          first.rival,
          lost.map(({ update }) => update),
        );
    }
  },
});

/** The read of the same variable that a write's new value is computed from. */
function oldValueReadBy({ step, field }: Touch): Step | undefined {
  if (step.kind !== 'write') return undefined;
  // Writing back the value as it was read, or a fresh one in its place, is lazy initialization and not an update.
  const sources = (value: Value): readonly Value[] =>
    value.kind === 'operation' ? value.operands : 'previous' in value ? operandsOf(value) : [];
  const computed = [
    ...closure(alternativesOf(step.value).flatMap(sources), (value) =>
      value.kind === 'merge' && value.condition ? value.options : sources(value),
    ),
  ];
  return computed.find(
    (input): input is Step & typeof input =>
      input.kind === 'read' &&
      input.resolve() === field &&
      (field.isStatic || sameIdentity(identityOf(input.receiver), identityOf(step.receiver))),
  );
}

function report(update: Touch, rival: Touch, all: readonly Touch[]): Report {
  const { field } = update;
  const staleRead = oldValueReadBy(rival);
  const atomic =
    { int: 'AtomicInteger', long: 'AtomicLong', boolean: 'AtomicBoolean' }[field.type.name] ?? 'AtomicReference';
  return {
    field,
    at: update.step,
    message: `${code(field)} is volatile, but this update is a separate read and write`,
    related: remarksOn([rival, ...all]),
    evidence: evidenceText({ kind: 'volatile' }, field),
    help: `use an ${code(atomic)}, or make every update under one lock`,
    witness: witness(
      'Nothing keeps another write from coming between the read and the write.',
      a(oldValueReadBy(update) ?? update.step, `reads ${code(field)}, ${holding(update.locks)}`),
      staleRead && b(staleRead, 'reads the same value'),
      b(rival.step, `writes ${code(field)}, ${holding(rival.locks)}`, 'from'),
      a(update.step, "writes its own result, and the other thread's is lost", 'to'),
    ),
  };
}
