import { elementAt, isVolatile, type Program, type Statement } from './program.js';

/**
 * `racy`: some sequentially consistent execution has a data race (JLS 17.4.5).
 * `ordered`: threads make conflicting accesses, and happens-before always orders them.
 * `disjoint`: threads make no conflicting accesses. `hangs`: some execution never ends.
 */
export type Verdict = 'racy' | 'ordered' | 'disjoint' | 'hangs';

type Instruction =
  | Exclude<Statement, { body: unknown }>
  | { readonly kind: 'lock' | 'unlock'; readonly name: string }
  | { readonly kind: 'skipUnless'; readonly name: string; readonly length: number };

/** For each thread, the position up to which its instructions are known to have happened. */
type Clock = readonly number[];

interface State {
  /** A thread's entry in its own clock is its next instruction. A thread that has not started has no clock. */
  readonly clocks: (Clock | undefined)[];
  /** Everything released so far through each monitor, latch and volatile field. */
  readonly released: Record<string, Clock>;
  /** The position of each thread's latest read and write of each plain field. */
  readonly reads: Record<string, Clock>;
  readonly writes: Record<string, Clock>;
  /** How often each flag was set, each latch counted down, and each monitor entered by its owner. */
  readonly counts: Record<string, number>;
  readonly owners: Record<string, number | undefined>;
}

function compile(block: readonly Statement[]): Instruction[] {
  return block.flatMap((statement): Instruction[] => {
    if (!('body' in statement)) return [statement];
    const { kind, name } = statement;
    const body = compile(statement.body);
    return kind === 'if'
      ? [{ kind: 'skipUnless', name, length: body.length }, ...body]
      : [{ kind: 'lock', name }, ...body, { kind: 'unlock', name }];
  });
}

function merge(left: Clock, right: Clock | undefined): Clock {
  return left.map((position, thread) => Math.max(position, right?.[thread] ?? 0));
}

function copy({ clocks, released, reads, writes, counts, owners }: State): State {
  return {
    clocks: [...clocks],
    released: { ...released },
    reads: { ...reads },
    writes: { ...writes },
    counts: { ...counts },
    owners: { ...owners },
  };
}

/** The order in which names were first used must not tell two states apart. */
function keyOf({ clocks, ...tables }: State): string {
  return JSON.stringify([clocks, Object.values(tables).map((table) => Object.entries(table).map(String).sort())]);
}

class Exploration {
  private readonly code: Instruction[][];
  private readonly origin: Clock;
  private readonly visited = new Set<string>();
  private sawConflict = false;
  private sawRace = false;

  constructor(private readonly program: Program) {
    this.code = program.threads.map(compile);
    this.origin = program.threads.map(() => 0);
  }

  verdict(): Verdict {
    const clocks = this.code.map((_, thread) => (thread === 0 ? this.origin : undefined));
    if (!this.alwaysEnds({ clocks, released: {}, reads: {}, writes: {}, counts: {}, owners: {} })) return 'hangs';
    if (this.sawRace) return 'racy';
    return this.sawConflict ? 'ordered' : 'disjoint';
  }

  private alwaysEnds(state: State): boolean {
    const key = keyOf(state);
    if (this.visited.has(key)) return true;
    this.visited.add(key);
    const alive = [...this.code.keys()].filter((thread) => this.nextOf(state, thread));
    const successors = alive.flatMap((thread) => this.step(state, thread) ?? []);
    return successors.length === 0 ? alive.length === 0 : successors.every((next) => this.alwaysEnds(next));
  }

  private nextOf(state: State, thread: number): Instruction | undefined {
    const position = state.clocks[thread]?.[thread];
    return position === undefined ? undefined : this.code[thread]?.[position];
  }

  /**
   * A spin counts as blocked until its flag is set. That loses no race: nothing is acquired or released between its
   * reads, so if a failing read races with the write, the last read does too.
   */
  private isBlocked(state: State, thread: number, instruction: Instruction): boolean {
    switch (instruction.kind) {
      case 'lock':
        return (state.owners[instruction.name] ?? thread) !== thread;
      case 'await':
        return !this.isOpen(state, instruction.name);
      case 'spin':
        return !state.counts[instruction.name];
      case 'join':
        return this.nextOf(state, instruction.thread) !== undefined;
      default:
        return false;
    }
  }

  private isOpen(state: State, latch: string): boolean {
    return (state.counts[latch] ?? 0) >= (this.program.latchCounts[latch] ?? 1);
  }

  private step(before: State, thread: number): State | undefined {
    const instruction = this.nextOf(before, thread);
    if (!instruction || this.isBlocked(before, thread, instruction)) return undefined;
    const state = copy(before);
    this.advance(state, thread, 1);
    this.execute(state, thread, instruction);
    return state;
  }

  private execute(state: State, thread: number, instruction: Instruction): void {
    if ('thread' in instruction) {
      if (instruction.kind === 'start') state.clocks[instruction.thread] = this.clockOf(state, thread);
      else this.acquire(state, thread, state.clocks[instruction.thread]);
      return;
    }
    const { name } = instruction;
    const count = state.counts[name] ?? 0;
    switch (instruction.kind) {
      case 'lock':
        state.counts[name] = count + 1;
        state.owners[name] = thread;
        this.acquire(state, thread, state.released[name]);
        break;
      case 'unlock':
        state.counts[name] = count - 1;
        if (count === 1) state.owners[name] = undefined;
        this.release(state, thread, name);
        break;
      case 'countDown':
        // Counting down an open latch does nothing, and so orders nothing.
        if (this.isOpen(state, name)) break;
        state.counts[name] = count + 1;
        this.release(state, thread, name);
        break;
      case 'await':
        this.acquire(state, thread, state.released[name]);
        break;
      case 'set':
        state.counts[name] = 1;
        this.write(state, thread, name);
        break;
      case 'write':
        this.write(state, thread, name);
        break;
      case 'skipUnless':
        this.read(state, thread, name);
        if (count === 0) this.advance(state, thread, instruction.length);
        break;
      case 'read':
      case 'spin':
        this.read(state, thread, name);
    }
  }

  private read(state: State, thread: number, field: string): void {
    if (isVolatile(field)) this.acquire(state, thread, state.released[field]);
    else state.reads[field] = this.access(state, thread, state.reads[field], state.writes[field]);
  }

  private write(state: State, thread: number, field: string): void {
    if (isVolatile(field)) {
      this.release(state, thread, field);
      return;
    }
    const earlier = merge(state.writes[field] ?? this.origin, state.reads[field]);
    state.writes[field] = this.access(state, thread, state.writes[field], earlier);
  }

  /** Checks a plain access against the earlier conflicting ones, and returns `history` with it added. */
  private access(state: State, thread: number, history: Clock | undefined, conflicting: Clock | undefined): Clock {
    const clock = this.clockOf(state, thread);
    conflicting?.forEach((position, other) => {
      this.sawConflict ||= other !== thread && position > 0;
      this.sawRace ||= position > elementAt(clock, other);
    });
    return (history ?? this.origin).with(thread, elementAt(clock, thread));
  }

  private acquire(state: State, thread: number, released: Clock | undefined): void {
    state.clocks[thread] = merge(this.clockOf(state, thread), released);
  }

  private release(state: State, thread: number, name: string): void {
    state.released[name] = merge(this.clockOf(state, thread), state.released[name]);
  }

  private advance(state: State, thread: number, distance: number): void {
    const clock = this.clockOf(state, thread);
    state.clocks[thread] = clock.with(thread, elementAt(clock, thread) + distance);
  }

  private clockOf(state: State, thread: number): Clock {
    return state.clocks[thread] ?? this.origin;
  }
}

/** Runs every interleaving of a program, with vector clocks. It must share no code with the linter that it judges. */
export function judge(program: Program): Verdict {
  return new Exploration(program).verdict();
}
