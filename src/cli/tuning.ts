import { setFlagsFromString } from 'node:v8';

/** Only the command sets these, since they hold for the whole process. */
const FLAGS = [
  // A scan keeps every core busy and is over in seconds, so V8's helper threads only take time from it, and most of
  // what its optimizer would inline never repays the compiling.
  '--no-turbo-inlining',
  '--no-parallel-scavenge',
  '--interrupt-budget=600000',
  // Seeing some trees stay in the cache, V8 would start all trees in the old generation, where dead ones linger and
  // keep young objects alive.
  '--no-allocation-site-pretenuring',
];

/** V8 complains aloud of a flag that it does not know, so they are set only where they were measured. */
const TUNED_FOR = '11.';

export function tuneEngine(): void {
  if (process.versions.v8.startsWith(TUNED_FOR)) FLAGS.forEach(setFlagsFromString);
}
