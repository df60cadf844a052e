/** Happens-before between two steps on their call paths (JLS 17.4.5). Mutual exclusion is judged apart, in exclusion.ts. */
import { append, overlaps, union } from '../model/collections.js';
import { CHANNELS, VOLATILE_WRITES } from '../model/library/concurrency.js';
import { FIELD_HANDLES, FUTURES, THREADS } from '../model/library/types.js';
import type { FieldSymbol, MethodSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import { acquiresAt, endOfSharedLock, mayAcquireAt, type Acquire } from './acquires.js';
import { callsThrough, isHelperCall, stepsUnder } from './code.js';
import { factsOf, isNullTest } from './conditions.js';
import { enter, occurrence, originOf, stackOf, type Context, type Occurrence, type Strand } from './contexts.js';
import { flowOf } from './flow/build.js';
import type { Branch, Flow, Step } from './flow/graph.js';
import { branchesAbove, dominates, exitOf, leadsTo, oppositeOf, reachesAvoiding } from './flow/order.js';
import { endsWhere, stagesBehind } from './joins.js';
import { targetOf } from './types.js';
import { aliasesOf, fieldOf } from './values.js';

const MAX_HELPER_DEPTH = 3;
const MAX_CHAIN = 8;
const MAX_OPEN_CHAIN = 3;
const MAX_FOLLOWED_RELEASES = 4;
const SIGNAL_TYPES = union(FIELD_HANDLES, THREADS, ...CHANNELS.map(({ types }) => types));
const WAITS = union(
  ['awaitTermination', 'invokeAll', 'getState'],
  ...CHANNELS.map(({ waits }) => [...waits].filter((name) => name !== 'get')),
);

/**
 * Where two occurrences stand in the one body that both are inside, if they belong to one run of it.
 * A method that anyone may call is the same code whether it is entered from outside or from a caller in the file.
 */
function meetingPoint(first: Occurrence, second: Occurrence): readonly [Step, Step] | undefined {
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

/** Whether one thread can get to `second` after `first`. */
export function runsAfter(first: Occurrence, second: Occurrence): boolean {
  const steps = meetingPoint(first, second);
  return steps !== undefined && leadsTo(steps[0], steps[1]);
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
  return stepsUnder(slowPath).some((step) =>
    step.kind === 'write'
      ? step.resolve() === flag
      : step.kind === 'call' &&
        VOLATILE_WRITES.has(step.name) &&
        step.name !== 'compareAndSet' &&
        fieldOf(step.receiver) === flag,
  );
}

function acquiresInFlow({ step, context }: Occurrence, depth: number): Acquire[] {
  const found = acquiringStepsOf(context)(depth).filter(({ earlier }) => earlier.index < step.index);
  return found.flatMap(({ earlier, acquires }) => {
    if (alwaysRunsBefore(earlier, step)) return acquires;
    return acquires.filter(({ signal, releases: [release] }) => {
      if (earlier.kind === 'branch') return signal && isFastPath(earlier, signal, step);
      // Each arm of an `if` may wait in its own way for the same thing.
      const alike = found.filter(
        (each) => each.earlier.kind === 'call' && each.acquires.some(({ releases }) => releases[0] === release),
      );
      const [entry] = step.flow.steps;
      return (
        alike.length > 1 &&
        entry &&
        leadsTo(earlier, step) &&
        !reachesAvoiding(entry, step, (each) => alike.some((other) => other.earlier === each))
      );
    });
  });
}

const candidatesIn = memoize((flow: Flow): readonly Step[] =>
  flow.steps.filter((step) => mayAcquireAt(step) || waitingHelperOf(step)),
);

const acquiringStepsOf = memoize((context: Context) => {
  const byDepth: { earlier: Step; acquires: readonly Acquire[] }[][] = [];
  return (depth: number): (typeof byDepth)[number] =>
    (byDepth[depth] ??= candidatesIn(context.flow)
      .map((earlier) => ({ earlier, acquires: acquiredBy(occurrence(earlier, context), depth) }))
      .filter(({ acquires }) => acquires.length > 0));
});

const ownAcquiresAt = memoize(acquiresAt);

function acquiredBy(at: Occurrence, depth: number): readonly Acquire[] {
  const own = ownAcquiresAt(at);
  const helper = depth < MAX_HELPER_DEPTH && own.length === 0 ? waitingHelperOf(at.step) : undefined;
  if (!helper || stackOf(at).some(({ step }) => step.flow === helper)) return own;
  return acquiresInFlow(occurrence(exitOf(helper), enter(helper, at)), depth + 1);
}

/** Another class's method is read only if it is called on a field and waits for something itself. */
const waitingHelperOf = memoize((step: Step): Flow | undefined => {
  if (step.kind !== 'call') return undefined;
  const isHelper = isHelperCall(step);
  const target =
    isHelper || (step.receiver.kind === 'read' && step.args.length === 0 && step.receiver.resolve()?.isFinal)
      ? targetOf(step)
      : undefined;
  return target && (isHelper ? mayAcquire(target) : overlaps(target.mentions.called, WAITS))
    ? flowOf(target)
    : undefined;
});

/** A helper is taken to acquire only by waiting, or by testing a volatile field or one under a lock. */
function mayAcquire(helper: MethodSymbol): boolean {
  const { owner, mentions } = helper;
  const tests = mentions.words.has('if') || mentions.words.has('while') || mentions.words.has('for');
  const locks = helper.has('synchronized') || mentions.words.has('synchronized') || mentions.called.has('lock');
  const signals = (): boolean =>
    owner.nesting.some(({ ancestors }) =>
      ancestors.some(({ fields }) =>
        fields.some((field) => mentions.words.has(field.name) && (field.isVolatile || field.type.isA(SIGNAL_TYPES))),
      ),
    );
  return (
    callsThrough(helper, WAITS) ||
    (tests && locks) ||
    signals() ||
    (mentions.called.has('get') && overlaps(owner.unit.mentions.words, FUTURES))
  );
}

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
  // A barrier's action runs inside the `await`, once all parties have arrived.
  ...stackOf(at).flatMap(({ context: { caller } }) => (caller?.isDirect === false ? ownAcquiresAt(caller.at) : [])),
  ...acquiresAtStart(at.context.strand),
]);

/** A release that itself waits for the acquire in question is `circular`: it cannot be what first let that pass. */
type Verdict = 'ordered' | 'unordered' | 'circular';

/** Whether `first` happens before `second` through at least one edge between threads. */
export function happensBefore(first: Occurrence, second: Occurrence): boolean {
  if (isInWholeProgram(second)) return search(first, second, liveReleasesOf);
  // Methods that anyone may call are taken to be called in the order that their class intends, so any one chain will do.
  const flows = stackOf(first).map(({ step }) => step.flow);
  return chainsTo(second).some((acquire) => {
    const releases = releasesByFlow(acquire);
    return flows.some((flow) => releases.get(flow)?.some((release) => isBeforeInProgram(first, release)));
  });
}

/** The acquires that lead up to a step, through a few other threads. */
const chainsTo = memoize((at: Occurrence): readonly Acquire[] => {
  const found = new Set(acquiresBefore(at));
  let last = [...found];
  for (let length = 1; length < MAX_OPEN_CHAIN; length++) {
    last = [...new Set(last.flatMap(acquiresBehind))].filter((acquire) => !found.has(acquire));
    for (const acquire of last) found.add(acquire);
  }
  return [...found];
});

/** A flag that is set in many places shows too little of what came before to be followed further. */
const acquiresBehind = memoize(({ releases }: Acquire): readonly Acquire[] =>
  releases.length > MAX_FOLLOWED_RELEASES ? [] : releases.flatMap(acquiresBefore),
);

const releasesByFlow = memoize(({ releases, flagRead }: Acquire): ReadonlyMap<Flow, readonly Occurrence[]> => {
  const byFlow = new Map<Flow, Occurrence[]>();
  for (const release of releases) {
    const end = flagRead ? endOfSharedLock(release, flagRead) : release;
    for (const { step } of stackOf(end)) append(byFlow, step.flow, end);
  }
  return byFlow;
});

function isInWholeProgram({ context }: Occurrence): boolean {
  return originOf(context.strand).role === 'driver';
}

/** Where every thread is in sight, a write that must come after a test cannot be what the test saw. */
const possibleReleasesOf = memoize(
  ({ at, releases, isJoin, flagRead }: Acquire): readonly Occurrence[] => {
    const precedes = (one: Occurrence, other: Occurrence): boolean =>
      (one.context.strand === other.context.strand && runsAfter(one, other) && !(one.step.loop && other.step.loop)) ||
      search(one, other, (acquire) => acquire.releases);
    if (!isInWholeProgram(at)) return releases;
    if (flagRead) return releases.filter((write) => !precedes(at, write));
    const hasStarted = ({
      context: {
        strand: { spawn },
      },
    }: Occurrence): boolean => !spawn || isBeforeInProgram(spawn, at) || happensBefore(spawn, at);
    return isJoin ? releases.filter(hasStarted) : releases;
  },
  { value: [] },
);

const liveReleasesOf = memoize(
  (acquire: Acquire): readonly Occurrence[] => possibleReleasesOf(acquire).filter((release) => !neverRuns(release)),
  { value: [] },
);

function search(
  first: Occurrence,
  second: Occurrence,
  releasesOf: (acquire: Acquire) => readonly Occurrence[],
): boolean {
  const verdicts = new Map<Acquire, Verdict>();

  const judgeRelease = (release: Occurrence, { flagRead }: Acquire, length: number): Verdict => {
    const end = flagRead ? endOfSharedLock(release, flagRead) : release;
    if (isBeforeInProgram(first, end)) return 'ordered';
    const verdict = judge(release, length + 1);
    return verdict === 'unordered' && end !== release && judge(end, length + 1) === 'ordered' ? 'ordered' : verdict;
  };

  const judgeAcquire = (acquire: Acquire, length: number): Verdict => {
    const releases = releasesOf(acquire);
    if (acquire.isPlain) return 'unordered';
    const results = releases.map((release) => judgeRelease(release, acquire, length));
    const strays = releases.filter((release, index) => results[index] === 'unordered' && isInWholeProgram(release));
    if (releases.length === 0 || strays.length >= acquire.needed) return 'unordered';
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

/** Whether the step lies behind a test of a private flag that nothing can have set by then. */
export function neverRuns(at: Occurrence, assumed: readonly Acquire[] = []): boolean {
  const isShut = (acquire: Acquire): boolean =>
    assumed.includes(acquire) ||
    (acquire.signal?.isPrivate === true &&
      acquire.signal.type.name === 'boolean' &&
      possibleReleasesOf(acquire).every((write) => neverRuns(write, [...assumed, acquire])));
  if (!isInWholeProgram(at)) return false;
  const { spawn } = at.context.strand;
  const gates = acquiresBefore(at).filter(
    (acquire) => acquire.flagRead && stackOf(at).some(({ step }) => dominates(acquire.at.step, step)),
  );
  return gates.some(isShut) || (spawn !== undefined && neverRuns(spawn, assumed));
}
