/** Happens-before between two steps on their call paths (JLS 17.4.5). Mutual exclusion is judged apart, in exclusion.ts. */
import { overlaps } from '../model/collections.js';
import type { FieldSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import { acquiresAt, type Acquire } from './acquires.js';
import { helperOf, stepsUnder } from './code.js';
import { factsOf, isNullTest } from './conditions.js';
import { enter, occurrence, originOf, stackOf, type Occurrence, type Strand } from './contexts.js';
import type { Branch, Step } from './flow/graph.js';
import { branchesAbove, dominates, exitOf, leadsTo, oppositeOf } from './flow/order.js';
import { endsWhere, stagesBehind } from './joins.js';
import { aliasesOf } from './values.js';

const MAX_HELPER_DEPTH = 3;
const MAX_CHAIN = 8;

/**
 * Where two occurrences stand in the one body that both are inside, if they belong to one run of it.
 * A method that anyone may call is the same code whether it is entered from outside or from a caller in the file.
 */
export function meetingPoint(first: Occurrence, second: Occurrence): readonly [Step, Step] | undefined {
  const [one, other] = [first.context.strand, second.context.strand];
  const isSame = one === other;
  if (!isSame && (isDistinctThread(one, other) || (one.role === 'driver' && other.role === 'driver'))) return undefined;
  const theirs = stackOf(second);
  for (const mine of stackOf(first)) {
    const match = theirs.find(({ context }) =>
      isSame ? context === mine.context : context.flow === mine.context.flow,
    );
    if (match) return [mine.step, match.step];
  }
  return undefined;
}

/** Threads of one run of a program are distinct even where they share a helper. */
function isDistinctThread(one: Strand, other: Strand): boolean {
  return originOf(one) === originOf(other);
}

/** Each round of a loop is judged by itself: code that hands data back and forth is right in every round. */
function isBeforeInProgram(first: Occurrence, second: Occurrence): boolean {
  const steps = meetingPoint(first, second);
  return steps !== undefined && !leadsTo(steps[1], steps[0]);
}

/** A loop over the threads to join is taken to run, and a thread that is null needs no joining. */
function isTakenForGranted(branch: Branch): boolean {
  if (branch.loop?.test === branch) return branch.loop.isCounted;
  const facts = factsOf(branch.condition, branch.holds, 'possible');
  return (
    facts.length > 0 &&
    facts.every((fact) => isNullTest(fact) || (fact.subject.kind === 'call' && fact.subject.name === 'isAlive'))
  );
}

function alwaysRunsBefore(earlier: Step, later: Step): boolean {
  if (dominates(earlier, later)) return true;
  if (earlier.kind !== 'call' || !leadsTo(earlier, later)) return false;
  return branchesAbove(earlier).every((branch) => dominates(branch, later) || isTakenForGranted(branch));
}

/** In `if (!ready) initialize();` a thread either sees the flag set or goes on to set it, and is ordered either way. */
function isFastPath(branch: Branch, flag: FieldSymbol, later: Step): boolean {
  const slowPath = oppositeOf(branch);
  const fork = branch.dominator;
  if (!slowPath || !fork || !dominates(fork, later) || !leadsTo(branch, later)) return false;
  return stepsUnder(slowPath).some((step) => step.kind === 'write' && step.resolve() === flag);
}

function acquiresInFlow({ step, context }: Occurrence, depth: number): Acquire[] {
  return step.flow.steps.slice(0, step.index).flatMap((earlier) => {
    const mayAcquire =
      earlier.kind === 'call' || earlier.kind === 'branch' || earlier.kind === 'catch' || earlier.kind === 'assert';
    if (!mayAcquire) return [];
    const found = acquiredBy(occurrence(earlier, context))(depth);
    if (found.length === 0 || alwaysRunsBefore(earlier, step)) return found;
    return found.filter(({ signal }) => signal && earlier.kind === 'branch' && isFastPath(earlier, signal, step));
  });
}

const acquiredBy = memoize((at: Occurrence) => {
  const own = acquiresAt(at);
  const byDepth: (readonly Acquire[])[] = [];
  return (depth: number): readonly Acquire[] => {
    const helper = depth < MAX_HELPER_DEPTH && own.length === 0 ? helperOf(at.step) : undefined;
    if (!helper || stackOf(at).some(({ step }) => step.flow === helper)) return own;
    return (byDepth[depth] ??= acquiresInFlow(occurrence(exitOf(helper), enter(helper, at)), depth + 1));
  };
});

/** What a task's first step is ordered after: its hand-off, and the stages that it depends on. */
const acquiresAtStart = memoize((strand: Strand): readonly Acquire[] => {
  const { spawn, task } = strand;
  if (!spawn) return [];
  const { step } = spawn;
  const earlier =
    task?.handOff?.kind === 'stage' && step.kind === 'call'
      ? stagesBehind([step.receiver, ...step.args.slice(0, -1)])
      : undefined;
  const stages =
    earlier && step.kind === 'call'
      ? endsWhere(step, ({ handles }) => handles.some((handle) => overlaps(aliasesOf(handle), earlier)))
      : [];
  return [{ at: spawn, releases: [spawn, ...stages], needed: Infinity }];
});

/** Every acquire that the thread has passed when it gets here. */
export const acquiresBefore = memoize((at: Occurrence): readonly Acquire[] => [
  ...stackOf(at).flatMap((frame) => acquiresInFlow(frame, 0)),
  ...acquiresAtStart(at.context.strand),
]);

/** A release that itself waits for the acquire in question is `circular`: it cannot be what first let that pass. */
type Verdict = 'ordered' | 'unordered' | 'circular';

/** Whether `first` happens before `second` through at least one edge between threads. */
export function happensBefore(first: Occurrence, second: Occurrence): boolean {
  const verdicts = new Map<Acquire, Verdict>();

  const judgeRelease = (release: Occurrence, length: number): Verdict =>
    isBeforeInProgram(first, release) ? 'ordered' : judge(release, length + 1);

  const judgeAcquire = (acquire: Acquire, length: number): Verdict => {
    const { releases, needed, isComplete, at } = acquire;
    // A flag that nothing sets guards code that never runs.
    if (releases.length === 0)
      return isComplete && originOf(at.context.strand).role === 'driver' ? 'ordered' : 'unordered';
    const results = releases.map((release) => judgeRelease(release, length));
    // Methods that anyone may call are taken to be called in the order that their class intends.
    const strays = releases.filter(
      ({ context }, index) => results[index] === 'unordered' && originOf(context.strand).role === 'driver',
    );
    if (strays.length >= needed) return 'unordered';
    if (results.includes('ordered')) return 'ordered';
    return results.includes('unordered') ? 'unordered' : 'circular';
  };

  const judge = (at: Occurrence, length: number): Verdict => {
    let verdict: Verdict = 'unordered';
    for (const acquire of length < MAX_CHAIN ? acquiresBefore(at) : []) {
      let result = verdicts.get(acquire);
      if (!result) {
        verdicts.set(acquire, 'circular');
        verdicts.set(acquire, (result = judgeAcquire(acquire, length)));
      }
      if (result === 'ordered') return result;
      if (result === 'circular') verdict = result;
    }
    return verdict;
  };

  return judge(second, 0) === 'ordered';
}
