/** The tests of fields that decide whether a step runs, in its own body and in the callers of that. */
import type { FieldSymbol } from '../model/members.js';
import { memoize } from '../model/memoize.js';
import { fateOf } from './callbacks.js';
import { factsOf, readsTestedBy, type Fact, type TestedRead } from './conditions.js';
import { isUnderConstruction } from './confinement.js';
import { locksHeld, occurrencesOf, resolve } from './contexts.js';
import { directCallersOf } from './entries.js';
import type { Branch, Flow, Step } from './flow/graph.js';
import { branchesAbove } from './flow/order.js';
import { identityOf } from './identity.js';
import { locksAt, type Lock } from './locks.js';
import { runsBeforeSharing } from './threads.js';

export interface Check extends TestedRead {
  readonly field: FieldSymbol;
  readonly branch: Branch;
  readonly fact: Fact;
  /** The read, or the call of the getter that holds it. */
  readonly site: Step;
  /** A lock taken between the outermost caller of the trail and the read. */
  readonly lock: Lock | undefined;
}

/** One way of getting to a step. */
export interface Trail {
  /** Nearest first. */
  readonly checks: readonly Check[];
  /** A lock that the step holds by this way. */
  readonly lock: Lock | undefined;
}

const MAX_CALLERS = 2;

export const checksAt = memoize((branch: Branch): readonly Check[] =>
  factsOf(branch.condition, branch.holds, 'possible').flatMap((fact) => checksOf(fact, branch)),
);

function checksOf(fact: Fact, branch: Branch): Check[] {
  return readsTestedBy(fact).flatMap((tested) => {
    const { read, via, lookup } = tested;
    const field = read.resolve();
    const [lock] = [...via, lookup ?? read].flatMap(locksAt);
    return field ? { ...tested, field, branch, fact, site: via[0] ?? lookup ?? read, lock } : [];
  });
}

/** The step's own trail first, then longer ones through the callers that work on the same object. */
export function trailsTo(step: Step, depth = MAX_CALLERS): Trail[] {
  const own: Trail = { checks: branchesAbove(step).flatMap(checksAt), lock: locksAt(step)[0] };
  const longer = (depth === 0 ? [] : callSitesOf(step.flow)).flatMap(({ site, locks }) =>
    trailsTo(site, depth - 1).map((outer): Trail => {
      const around = outer.lock ?? locks[0];
      const checks = own.checks.map((check) => ({ ...check, lock: check.lock ?? around }));
      return { checks: [...checks, ...outer.checks], lock: own.lock ?? around };
    }),
  );
  return [own, ...longer];
}

function callSitesOf({ creation, kind, member }: Flow): readonly { site: Step; locks: readonly Lock[] }[] {
  if (creation) return fateOf(creation).runs;
  // A method that anyone may call is judged by its own checks, unless it is the locked half of a double check.
  const isHalf = !member.has('public') || member.has('synchronized') || member.mentions.words.has('synchronized');
  const callers = kind === 'method' && member.kind === 'method' && isHalf ? directCallersOf(member) : [];
  return callers.filter(
    ({ site }) => site.kind === 'call' && (site.receiver.kind === 'this' || site.receiver.kind === 'type'),
  );
}

/** Whether some thread makes this check with no lock at all, on an object that may be shared. */
export function isUnlocked({ lock, site, field, read }: Check): boolean {
  return (
    !lock &&
    occurrencesOf(site).some(
      (at) =>
        locksHeld(at).length === 0 &&
        !runsBeforeSharing(at.context.strand) &&
        (field.isStatic || !isUnderConstruction(resolve(identityOf(read.receiver), at.context), at)),
    )
  );
}
