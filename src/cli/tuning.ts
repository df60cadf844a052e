import { setFlagsFromString } from 'node:v8';

/** Only the command sets these, since they hold for the whole process. */
const FLAGS = [
  // A scan keeps every core busy, so V8's helper threads only take time from it.
  '--no-parallel-scavenge',
  // It is also over in seconds, so only hot code repays optimizing, and only the optimizer's cheaper steps.
  '--interrupt-budget=300000',
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
  // Seeing some trees stay in the cache, V8 would start all trees in the old generation, where dead ones linger and
  // keep young objects alive.
  '--no-allocation-site-pretenuring',
  // In megabytes. A worker's heap soon grows to this, and collecting on the way there frees little.
  '--initial-old-space-size=256',
];

/** V8 complains aloud of a flag that it does not know, so they are set only where they were measured. */
const TUNED_FOR = '11.';

export function tuneEngine(): void {
  if (process.versions.v8.startsWith(TUNED_FOR)) FLAGS.forEach(setFlagsFromString);
}
