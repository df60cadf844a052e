import type { Diagnostic, Level, Site } from '../../rules/diagnostic.js';
import type { Finding, Place } from './finding.js';

export function placeOf({ source, start, end }: Site): Place {
  const last = source.positionAt(end);
  return { path: source.path, ...source.positionAt(start), endLine: last.line, endColumn: last.column };
}

export function excerptAt({ source, start }: Site): string {
  return source.lineText(source.positionAt(start).line);
}

export function toFinding(diagnostic: Diagnostic, level: Level, fingerprint: string): Finding {
  const { ruleId, message, at, related, evidence, help, witness, fix } = diagnostic;
  return {
    ruleId,
    level,
    message,
    at: placeOf(at),
    related: related.map((each) => ({ at: placeOf(each.at), text: each.text })),
    excerpt: excerptAt(at),
    evidence,
    help,
    witness: {
      steps: witness.steps.map((step) => ({ thread: step.thread, at: placeOf(step.at), text: step.text })),
      missingEdge: witness.missingEdge,
    },
    ...(fix && {
      fix: {
        title: fix.title,
        at: placeOf({ source: at.source, start: fix.offset, end: fix.offset }),
        offset: fix.offset,
        text: `${fix.modifier} `,
      },
    }),
    fingerprint,
  };
}

/** The order of every report; it does not depend on the locale. */
export function compareFindings(a: Finding, b: Finding): number {
  return (
    compareText(a.at.path, b.at.path) ||
    a.at.line - b.at.line ||
    a.at.column - b.at.column ||
    compareText(a.ruleId, b.ruleId) ||
    compareText(a.message, b.message)
  );
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
