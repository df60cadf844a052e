import { Tinypool } from 'tinypool';
import { crashFailure, type Failure } from '../engine/file-result.js';
import { errorCode, traceIfDebugging } from './errors.js';
import { abandoned, type Job, type Outcome, type Workspace } from './job.js';
import { MAX_WORKER_HEAP_MB, MEGABYTE, OUT_OF_MEMORY, outOfTime } from './limits.js';
import { WorkQueue, type SizedJob } from './work-queue.js';

const RESOURCE_LIMITS = {
  // The parser recurses several frames deep for each `else if`.
  stackSizeMb: 128,
  // Most of what the parser allocates dies young, if it is given the room.
  maxYoungGenerationSizeMb: 96,
  maxOldGenerationSizeMb: MAX_WORKER_HEAP_MB,
};

/** The parser's prediction cache never shrinks, so a thread whose heap has grown to this is replaced. */
const RECYCLE_HEAP_BYTES = 400 * MEGABYTE;

export interface PoolOptions {
  readonly workspace: Workspace;
  readonly threads: number;
  readonly timeLimit: number;
  /** A module whose default export lints a job. */
  readonly workerUrl: URL;
}

/** Lints the jobs on worker threads. A thread that dies or hangs is replaced, and costs only the file that it had. */
export async function lintInPool(
  jobs: readonly SizedJob[],
  { workspace, threads, timeLimit, workerUrl }: PoolOptions,
  onOutcome: (outcome: Outcome) => void,
): Promise<void> {
  const queue = new WorkQueue(jobs, threads);
  // A pool of one for each lane keeps a lane's files on one thread, and a lane's troubles to itself.
  const runLane = async (lane: number): Promise<void> => {
    let pool: Tinypool | undefined;
    for (let job = queue.take(lane); job; job = queue.take(lane)) {
      pool ??= startThread(workspace, workerUrl);
      const attempt = await lintOn(pool, job, timeLimit);
      if ('file' in attempt) {
        onOutcome(attempt);
      } else {
        onOutcome(abandoned(job, attempt));
        await pool.destroy();
        pool = undefined;
      }
    }
    await pool?.destroy();
  };
  await Promise.all(Array.from({ length: threads }, (_, lane) => runLane(lane)));
}

function startThread(workspace: Workspace, workerUrl: URL): Tinypool {
  const pool = new Tinypool({
    filename: workerUrl.href,
    minThreads: 1,
    maxThreads: 1,
    workerData: workspace,
    resourceLimits: RESOURCE_LIMITS,
    maxMemoryLimitBeforeRecycle: RECYCLE_HEAP_BYTES,
  });
  // An error that belongs to no job would otherwise end the process.
  pool.on('error', traceIfDebugging);
  return pool;
}

async function lintOn(pool: Tinypool, job: Job, timeLimit: number): Promise<Outcome | Failure> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<Failure>((resolve) => {
    timer = setTimeout(resolve, timeLimit * 1000, outOfTime(timeLimit));
  });
  try {
    return await Promise.race([pool.run(job) as Promise<Outcome>, deadline]);
  } catch (error) {
    traceIfDebugging(error);
    return errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? OUT_OF_MEMORY : crashFailure(error);
  } finally {
    clearTimeout(timer);
  }
}
