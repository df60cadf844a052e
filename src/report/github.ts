import type { Finding, Level } from '../engine/finding.js';
import type { ReportContext } from './context.js';
import { firstLineOf, placeLabel, relativePath } from './places.js';
import { printable } from './plain-text.js';

const COMMANDS: Record<Level, string> = { error: 'error', warning: 'warning', note: 'notice' };

/** Workflow commands, which GitHub Actions shows as annotations. */
export function formatGithub(findings: readonly Finding[], { root }: ReportContext): string {
  return findings.map((finding) => annotation(finding, root)).join('');
}

function annotation(finding: Finding, root: string): string {
  const { path, line, column, endLine, endColumn } = firstLineOf(finding);
  const properties = Object.entries({
    file: relativePath(root, path),
    line,
    col: column,
    endLine,
    endColumn,
    title: `jmmlint (${finding.ruleId})`,
  }).map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
  const lines = [
    // The job's log shows only this text, without the properties.
    `${placeLabel(root, finding.at)}: ${finding.message}`,
    ...(finding.evidence === undefined ? [] : [`evidence: ${finding.evidence}`]),
    `help: ${finding.help}`,
  ];
  return `::${COMMANDS[finding.level]} ${properties.join(',')}::${lines.map(escapeData).join('%0A')}\n`;
}

function escapeData(text: string): string {
  return printable(text).replaceAll('%', '%25');
}

function escapeProperty(text: string): string {
  return escapeData(text).replaceAll(':', '%3A').replaceAll(',', '%2C');
}
