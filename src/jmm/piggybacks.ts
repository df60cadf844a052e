/** Plain data that leans on a signal for its visibility, but is on the wrong side of it. */
import { firstResult, overlaps, union } from '../model/collections.js';
import { CHANNELS } from '../model/library/concurrency.js';
import { FIELD_HANDLES } from '../model/library/types.js';
import { memoize } from '../model/memoize.js';
import type { Program } from '../model/program.js';
import { fieldsOf, mayBeUsedNear } from './candidates.js';
import type { FieldSymbol } from '../model/members.js';
import { acquiresAt, type Acquire } from './acquires.js';
import { occurrence, type Occurrence } from './contexts.js';
import type { Step } from './flow/graph.js';
import { dominates, leadsTo, stepsOf } from './flow/order.js';
import { acquiresBefore, meetingPoint } from './happens-before.js';
import { rivalsOf, touchesOf, type Touch } from './races.js';
import { inputsOf, operandsOf } from './values.js';

export interface WrongOrder {
  readonly kind: 'late-write' | 'early-read';
  readonly write: Touch;
  readonly read: Touch;
  readonly acquire: Acquire;
  readonly release: Occurrence;
}

/** A gate: whether the field is used near a volatile write or a release. */
export function maySignalBeside(field: FieldSymbol): boolean {
  const { volatiles, mayRelease } = signalsOf(field.owner.program);
  if (field.isVolatile || (volatiles.size === 0 && !mayRelease)) return false;
  return mayBeUsedNear(
    field,
    ({ mentions }) => overlaps(mentions.assigned, volatiles) || (mayRelease && overlaps(mentions.called, RELEASES)),
  );
}

const RELEASES = union(...CHANNELS.map(({ releases }) => releases));
const CHANNEL_TYPES = union(FIELD_HANDLES, ...CHANNELS.map(({ types }) => types));

const signalsOf = memoize((program: Program) => ({
  volatiles: new Set(fieldsOf(program).flatMap(({ isVolatile, name }) => (isVolatile ? name : []))),
  mayRelease: overlaps(program.unit.mentions.words, CHANNEL_TYPES),
}));

export function wrongOrderOf(field: FieldSymbol): WrongOrder | undefined {
  const writes = touchesOf(field).filter(({ isWrite }) => isWrite);
  return firstResult(writes, (write) =>
    firstResult(
      rivalsOf(write, ({ isWrite }) => !isWrite),
      (read) => lateWrite(write, read) ?? earlyRead(write, read),
    ),
  );
}

function isInOrder(first: Occurrence, second: Occurrence): boolean {
  const steps = meetingPoint(first, second);
  return steps !== undefined && leadsTo(steps[0], steps[1]);
}

function lateWrite(write: Touch, read: Touch): WrongOrder | undefined {
  return firstResult(acquiresBefore(read.at), (acquire) => {
    const isSignal = acquire.isSignal && acquire.signal !== write.field;
    const release = isSignal ? acquire.releases.find((each) => isInOrder(each, write.at)) : undefined;
    return release && { kind: 'late-write', write, read, acquire, release };
  });
}

function earlyRead(write: Touch, read: Touch): WrongOrder | undefined {
  const { step, context } = read.at;
  const isUsedAfter = (gate: Step): boolean =>
    step.flow.steps.some(
      (use) =>
        dominates(gate, use) && operandsOf(use).some((operand) => [...inputsOf(operand)].includes(step as never)),
    );
  const gates = [...stepsOf(step.flow, 'branch'), ...stepsOf(step.flow, 'call')].filter((gate) => leadsTo(step, gate));
  return firstResult(gates, (gate) =>
    firstResult(acquiresAt(occurrence(gate, context)), (acquire) => {
      const release =
        acquire.isSignal && acquire.signal !== write.field
          ? acquire.releases.find((each) => isInOrder(write.at, each))
          : undefined;
      return release && isUsedAfter(gate) ? { kind: 'early-read' as const, write, read, acquire, release } : undefined;
    }),
  );
}
