import fc from 'fast-check';
import { judge, type Verdict } from './checker.js';
import { programs } from './generator.js';
import { printJava } from './printer.js';

export interface JudgedProgram {
  readonly java: string;
  readonly verdict: Verdict;
}

/** Distinct programs that always end: half of them racy, and nine in ten of the rest ordered by an edge. */
export function sample(size: number, seed: number): JudgedProgram[] {
  const racy = Math.ceil(size / 2);
  const disjoint = Math.floor(size / 20);
  const wanted: Record<Verdict, number> = { racy, disjoint, ordered: size - racy - disjoint, hangs: 0 };
  const chosen = new Map<string, Verdict>();
  for (let batch = 0; chosen.size < size; batch++) {
    for (const program of fc.sample(programs, { seed: seed + batch * 1_000_003, numRuns: 100 })) {
      const java = printJava(program);
      if (chosen.has(java)) continue;
      const verdict = judge(program);
      if (wanted[verdict] === 0) continue;
      wanted[verdict]--;
      chosen.set(java, verdict);
    }
  }
  return [...chosen].map(([java, verdict]) => ({ java, verdict }));
}
