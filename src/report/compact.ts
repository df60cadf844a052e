import type { Finding } from '../engine/finding.js';
import type { ReportContext } from './context.js';
import { placeLabel } from './places.js';
import { printable } from './plain-text.js';

/** One line a finding, as compilers write them. */
export function formatCompact(findings: readonly Finding[], { cwd }: ReportContext): string {
  return findings
    .map(({ at, level, message, ruleId }) => printable(`${placeLabel(cwd, at)}: ${level}: ${message} [${ruleId}]`))
    .map((line) => `${line}\n`)
    .join('');
}
