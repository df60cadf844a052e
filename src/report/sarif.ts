import { gzipSync } from 'node:zlib';
import type { Log } from 'sarif';
import type { Finding, Level } from '../engine/finding.js';
import type { ReportContext } from './context.js';
import { sarifResult } from './sarif-result.js';
import { ruleDescriptor } from './sarif-rule.js';

/** GitHub refuses a whole upload past either of the first two, and drops the results past the third. */
const MAX_RESULTS = 25_000;
const MAX_GZIPPED_BYTES = 10_000_000;
const MAX_SHOWN_RESULTS = 5_000;

const SEVERITY_ORDER: Record<Level, number> = { error: 0, warning: 1, note: 2 };

const ADVICE = 'Write a baseline, or split the scan with --shard.';

/** SARIF 2.1.0, within the limits of GitHub code scanning. */
export function formatSarif(findings: readonly Finding[], context: ReportContext): string {
  let count = Math.min(findings.length, MAX_RESULTS);
  for (;;) {
    const warning = limitWarning(count, findings.length);
    const report = `${JSON.stringify(sarifLog(mostSevere(findings, count), warning, context), undefined, 2)}\n`;
    const size = Buffer.byteLength(report) > MAX_GZIPPED_BYTES ? gzipSync(report).length : 0;
    if (size <= MAX_GZIPPED_BYTES) {
      if (warning !== undefined) context.warn(warning);
      return report;
    }
    // Aim a little under the limit, since results differ in size.
    count = Math.floor((count * 0.95 * MAX_GZIPPED_BYTES) / size);
  }
}

function limitWarning(kept: number, total: number): string | undefined {
  if (kept < total) {
    const limits = `${MAX_RESULTS} results or ${MAX_GZIPPED_BYTES / 1e6} MB gzipped`;
    return `The SARIF report holds only the ${kept} most severe of ${total} findings: GitHub refuses more than ${limits}. ${ADVICE}`;
  }
  if (total > MAX_SHOWN_RESULTS) {
    return `The SARIF report holds ${total} findings, of which GitHub shows only the ${MAX_SHOWN_RESULTS} most severe. ${ADVICE}`;
  }
  return undefined;
}

/** In their original order. */
function mostSevere(findings: readonly Finding[], count: number): Finding[] {
  const kept = new Set(findings.toSorted((a, b) => SEVERITY_ORDER[a.level] - SEVERITY_ORDER[b.level]).slice(0, count));
  return findings.filter((finding) => kept.has(finding));
}

function sarifLog(findings: readonly Finding[], warning: string | undefined, context: ReportContext): Log {
  const rules = context.rules.map(ruleDescriptor);
  const ruleIds = rules.map(({ id }) => id);
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      // No `automationDetails`: with it, GitHub would ignore the workflow's `category`.
      {
        tool: { driver: { name: 'jmmlint', version: context.version, semanticVersion: context.version, rules } },
        ...(warning !== undefined && {
          invocations: [
            {
              executionSuccessful: true,
              toolExecutionNotifications: [{ level: 'warning', message: { text: warning } }],
            },
          ],
        }),
        columnKind: 'utf16CodeUnits',
        newlineSequences: ['\r\n', '\n', '\r'],
        results: findings.map((finding) => sarifResult(finding, ruleIds.indexOf(finding.ruleId), context.root)),
      },
    ],
  };
}
