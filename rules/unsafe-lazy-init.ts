import { fieldsOf, mayBeGuarded, mayBeReassigned, mayBeShared, mayBeUsedNear } from '../src/jmm/candidates.js';
import { dominates, leadsTo } from '../src/jmm/flow/order.js';
import { guardAnnotationOf } from '../src/jmm/guards.js';
import {
  hazardOfValue,
  isCreation,
  lazyInitsOf,
  rereadAfter,
  type Hazard,
  type LazyInit,
} from '../src/jmm/initialization.js';
import { findRival, touchesAt } from '../src/jmm/races.js';
import { evidenceFor, isStrong, type Evidence } from '../src/jmm/sharing.js';
import { sourcesOf } from '../src/jmm/values.js';
import { disclaimsThreadSafety, immutabilityClaim } from '../src/model/claims.js';
import { uniqueBy } from '../src/model/collections.js';
import type { FieldSymbol, Member } from '../src/model/members.js';
import { consequence } from './support/hazards.js';
import { defineRule, type Report } from './support/rule.js';
import { a, b, UNORDERED, witness } from './support/witness.js';
import { code, evidenceText, objectName } from './support/wording.js';

export default defineRule({
  id: 'unsafe-lazy-init',
  level: 'warning',
  summary: 'A shared field is checked and then created with no lock.',
  description:
    'Two threads can both find the field unset and both create a value. A thread that finds it set has no happens-before edge from the one that set it, and can see the object half built.',
  remedy: 'Create the value eagerly or in a holder class, or check and create it under one lock.',
  *check(program) {
    const reports = fieldsOf(program)
      .filter((field) => mayBeReassigned(field) && (program.environment.includesStrict || mayBeEvident(field)))
      .flatMap((field) => {
        const [first, ...others] = lazyInitsOf(field)
          .filter(({ isLocked, write }) => !isLocked && isCreation(write.value))
          .flatMap((each) => judge(each) ?? []);
        return first
          ? {
              ...first,
              related: [...(first.related ?? []), ...others.map(({ at }) => ({ at, text: 'created here too' }))],
            }
          : [];
      });
    // Fields that are set under one check have one cause.
    const sorted = reports.sort(
      (first, second) =>
        Number(first.isStrictOnly) - Number(second.isStrictOnly) ||
        Number(second.isSelfChecked) - Number(first.isSelfChecked),
    );
    for (const first of uniqueBy(sorted, ({ cause }) => cause)) {
      const others = reports.filter((each) => each.cause === first.cause && each !== first);
      yield {
        ...first,
        related: [
          ...first.related,
          ...others.map(({ at, field }) => ({ at, text: `${code(field ?? '')} is set along with it` })),
        ],
        explains: [...(first.explains ?? []), ...others.flatMap(({ field }) => field ?? [])],
      };
    }
  },
});

/** A gate: whether anything could show that the field is shared. */
function mayBeEvident(field: FieldSymbol): boolean {
  if (field.isStatic) return true;
  const competes = ({ mentions: { called } }: Member): boolean =>
    called.has('compareAndSet') || called.has('getAndSet');
  return (
    !field.isVolatile &&
    (guardAnnotationOf(field) !== undefined ||
      mayBeGuarded(field) ||
      mayBeShared(field) ||
      mayBeUsedNear(field, competes))
  );
}

type Verdict = Report & { readonly cause: unknown; readonly isSelfChecked: boolean };

function judge(init: LazyInit): Verdict | undefined {
  const { field, write, check } = init;
  const touches = touchesAt(field, write);
  const isSelfChecked = check.field === field;
  const winsRace = !isSelfChecked && check.lookup !== undefined;
  const loser = winsRace
    ? touches
        .flatMap(
          (touch) =>
            findRival(
              touch,
              ({ isWrite, step }) =>
                !isWrite && !dominates(check.branch, step) && (step.flow !== write.flow || leadsTo(check.site, step)),
            ) ?? [],
        )
        .find(
          ({ step }) =>
            step.flow === write.flow ||
            step.flow.steps.some((each) => each.kind === 'call' && each.name === write.flow.member.name),
        )
    : undefined;
  if (winsRace && (!loser || field.isVolatile)) return undefined;
  if (!field.isStatic && !touches.some((touch) => findRival(touch))) return undefined;
  const evidence: Evidence = evidenceFor(field, touches);
  if (!isStrong(evidence) && !winsRace && disclaimsThreadSafety(field.owner)) return undefined;

  const isSingleton =
    field.isStatic &&
    sourcesOf(write.value).some(
      (source) =>
        source.kind === 'new' &&
        field.owner.nesting.some((type) => source.type === type.type || source.type.name === type.name),
    ) &&
    isSelfChecked;
  const isOrdered = field.isVolatile || (check.field.isVolatile && !winsRace);
  const unsafe: Hazard | undefined = isSelfChecked
    ? hazardOfValue(write)
    : {
        kind: 'guards-data',
        write: { field, step: write, isWrite: true, part: 'value', receiver: write.receiver },
        read: loser?.step ?? check.site,
      };
  const hazard = isOrdered ? undefined : (unsafe ?? rereadAfter(check));
  if (!hazard && !isSingleton && !(isOrdered && hazardOfValue(write))) return undefined;
  const isFault =
    isSingleton ||
    (hazard !== undefined &&
      hazard.kind !== 'reread' &&
      !(hazard.kind === 'partial' && immutabilityClaim(field.owner)));
  const result =
    hazard && !(isSingleton && hazard.kind === 'reread')
      ? consequence(hazard, { field, step: write }, check.site)
      : undefined;
  const object = objectName(write.value, field);
  return {
    field,
    cause: check.branch,
    isSelfChecked,
    explains: [check.field],
    isStrictOnly: !isFault || !(isStrong(evidence) || winsRace),
    at: write,
    message: `${code(field)} is created on first use with no lock${result ? '' : ', so two threads can each create one'}`,
    related: [{ at: check.site, text: `${code(check.field)} is checked here` }, ...(result ? [result] : [])],
    evidence: winsRace
      ? `threads compete for ${code(check.field)}, and those that lose go on to read ${code(field)}`
      : evidenceText(evidence, field),
    help: field.isStatic
      ? `create ${code(field)} eagerly or in a nested holder class, or check and create it under one lock`
      : `create ${code(field)} in the constructor, or check and create it under one lock`,
    witness: result
      ? witness(
          UNORDERED,
          a(check.site, `finds ${code(check.field)} unset`),
          a(write, `creates ${object} and writes ${code(field)}`, 'from'),
          b(check.site, `finds ${code(check.field)} set, holding no lock`, 'to'),
          b(result.at, result.text),
        )
      : witness(
          'Nothing makes the check and the write one step.',
          a(check.site, `finds ${code(check.field)} unset`),
          b(check.site, `finds ${code(check.field)} unset too`, 'to'),
          a(write, `creates ${object} and writes ${code(field)}`, 'from'),
          b(write, 'creates another and overwrites the first'),
        ),
  };
}
