/** What the rest of the project shows about when a method runs. With no project in sight, it may run at any time. */
import { findAnnotation } from '../../model/annotations.js';
import { INITIALIZES, WIDGET_TOOLKITS } from '../../model/library/frameworks.js';
import type { MethodSymbol } from '../../model/members.js';
import type { Call, Flow, Invocation, Step, Value } from '../flow/graph.js';
import { creationOf, leadsTo, stepsOf } from '../flow/order.js';
import { isMonitorOf, mayBeOneLock } from '../locks/kinship.js';
import { locksAt, type Lock } from '../locks/locks.js';
import { rivalsOf, type Touch } from '../races/races.js';
import { fateOf } from '../threads/callbacks.js';
import { isFresh, releasesOf } from '../threads/confinement.js';
import { roleOf } from '../threads/entries.js';
import { identityOf, isGlobal, isOwnedPath, sameIdentity } from '../values/identity.js';
import { callsAnywhere, isOffered } from '../values/users.js';
import { alternativesOf, mayBe, returnsOf, usesOf } from '../values/values.js';
import { usesToolkit } from './exposure.js';
import { isShown } from './informative.js';

/** Each method costs a search and some parsing. Past these limits, a way in counts as open. */
const MAX_DEPTH = 4;
const MAX_METHODS = 16;

/** A call of a method on the way to the access. */
interface Level {
  readonly depth: number;
  /** What the method knows the object at stake as, or its owner: `this` or a parameter. */
  readonly holder: Value | undefined;
}

/** A climb from an access through its callers, until each way in is closed to the rival or one is found open. */
class Climb {
  readonly #seen = new Set<MethodSymbol>();

  constructor(
    private readonly touch: Touch,
    private readonly rival: Touch,
  ) {}

  isClosed(method: MethodSymbol, level: Level): boolean {
    if (this.#seen.has(method)) return true;
    this.#seen.add(method);
    const calls = level.depth > MAX_DEPTH || this.#seen.size > MAX_METHODS ? undefined : callsAnywhere(method);
    return calls?.every((call) => this.#isSafeCall(call, level)) ?? false;
  }

  #isSafeCall(call: Invocation, { depth, holder }: Level): boolean {
    if (depth === 0 && isGetter(this.touch) && isShown(call)) return true;
    const given =
      holder?.kind === 'parameter' ? call.args[holder.index] : call.kind === 'call' && holder && call.receiver;
    const object = given ? identityOf(given) : undefined;
    const root = object && isOwnedPath(object.path) ? object.root : undefined;
    if (root && (isUnshared(root, call) || (this.touch.isWrite && isBeingPrepared(root, call)))) return true;
    const isPassedOn = root?.kind === 'this' || (root?.kind === 'parameter' && root.flow.kind !== 'lambda');
    return (
      this.#isSafeAt(call, [], { depth, holder: isPassedOn ? root : undefined }) ||
      (this.touch.isWrite && isStartedAfter(call))
    );
  }

  #isSafeAt(site: Step, around: readonly Lock[], level: Level): boolean {
    return [...locksAt(site), ...around].some((lock) => this.#excludesRival(lock)) || this.#isSafeIn(site.flow, level);
  }

  #isSafeIn(flow: Flow, level: Level): boolean {
    const { member } = flow;
    const code = flow.creation ?? (member.owner.isAnonymous ? creationOf(flow) : undefined);
    if (code) {
      const { runs, isKept } = fateOf(code);
      return !isKept && runs.every(({ site, locks }) => this.#isSafeAt(site, locks, level));
    }
    if (member.kind === 'field' || flow.kind === 'initializer') {
      // Other classes can be initialized on several threads at once.
      return member.isStatic ? member.owner.unit === this.touch.field.owner.unit : level.holder?.kind === 'this';
    }
    return this.#runsAlone(member, level) || this.isClosed(member, { ...level, depth: level.depth + 1 });
  }

  /** Whether the method sets things up or, for static state, runs on the one thread of `main` or of a toolkit. */
  #runsAlone(method: MethodSymbol, { holder }: Level): boolean {
    const { field, isWrite } = this.touch;
    const role = findAnnotation(method.declaration, 'VisibleForTesting') ? 'anyone' : roleOf(method);
    const initializes = role === 'set-up' || INITIALIZES.test(method.name);
    if (field.isStatic)
      return role === 'driver' || (initializes && method.isStatic) || usesToolkit(method.owner, WIDGET_TOOLKITS);
    return holder?.kind === 'this' ? initializes || method.isConstructor : initializes && isWrite;
  }

  /** The rival's own lock; or, where neither has one, a lock that the rival's callers can be expected to take too. */
  #excludesRival(lock: Lock): boolean {
    const { field, locks } = this.rival;
    if (locks.length > 0) return locks.some((held) => mayBeOneLock(lock, held));
    if (this.touch.locks.length > 0) return false;
    return field.isStatic ? isGlobal(lock.identity) : field.owner.nesting.some((owner) => isMonitorOf(lock, owner));
  }
}

function isGetter({ step, strand }: Touch): boolean {
  return step.kind === 'read' && step.flow === strand.flow && usesOf(step).some(({ kind }) => kind === 'return');
}

function isUnshared(object: Value, at: Step): boolean {
  return isFresh(object) && !releasesOf(object).some((release) => leadsTo(release, at));
}

/** A static method that makes or loads an object, and returns it, is that object's factory. */
function isBeingPrepared(object: Value, { flow }: Step): boolean {
  const isFactory =
    flow.member.isStatic &&
    returnsOf(flow).some((result) => alternativesOf(result).some((each) => mayBe(object, each)));
  return isFactory && alternativesOf(object).some(isFresh);
}

/** Whether the method goes on to start the object that it calls here. */
function isStartedAfter(call: Invocation): boolean {
  const starts = (later: Call): boolean =>
    call.kind === 'call' &&
    /^start(up)?$/.test(later.name) &&
    leadsTo(call, later) &&
    sameIdentity(identityOf(later.receiver), identityOf(call.receiver));
  return stepsOf(call.flow, 'call').some(starts);
}

/** Whether every caller in the project holds the rival's lock or is setting things up, or there can be no caller. */
export function isKeptFrom(touch: Touch, rival = touch): boolean {
  const { strand, field, object } = touch;
  const { member, kind } = strand.flow;
  if (!member.owner.program.environment.codebase) return false;
  if ((strand.role !== 'anyone' && strand.role !== 'request') || member.kind !== 'method' || kind === 'lambda')
    return false;
  // A public method that takes a lock expects to be called at any time, whatever its callers do today.
  if (touch.locks.length > 0 && rival.locks.length === 0 && isOffered(member)) return false;
  const isGiven = !field.isStatic && (object.root.kind === 'this' || object.root.kind === 'parameter');
  return new Climb(touch, rival).isClosed(member, { depth: 0, holder: isGiven ? object.root : undefined });
}

export function areKeptApart(one: Touch, other: Touch): boolean {
  return isKeptFrom(one, other) || (other.strand !== one.strand && isKeptFrom(other, one));
}

/** Like `findRival`, for a race that the project's callers leave open. They are searched only once there is a race. */
export function findLiveRival(touch: Touch, among?: (rival: Touch) => boolean): Touch | undefined {
  for (const rival of rivalsOf(touch, among)) if (!areKeptApart(touch, rival)) return rival;
  return undefined;
}
