import type { SourceText } from '../syntax/source-text.js';
import type { Finding } from './finding.js';
import { Fingerprinter } from './fingerprint.js';
import type { LintSettings } from './settings.js';
import { excerptAt, placeOf } from './to-finding.js';

export const PARSE_ERROR = 'parse-error';

/**
 * `invalid` is a verdict on the file's content. `failed` and `too-deep` (the stack ran out) may go otherwise on another
 * machine or thread, so such a result is never stored.
 */
export type FileStatus = 'analysed' | 'invalid' | 'failed' | 'too-deep';

/** What linting one file gives. Plain data. */
export interface FileResult {
  readonly status: FileStatus;
  readonly findings: readonly Finding[];
  /** The fingerprints of faults that were seen, but that the preset or a rule's setting leaves out. */
  readonly dormant: readonly string[];
}

export interface Failure {
  readonly status: Exclude<FileStatus, 'analysed'>;
  readonly message: string;
  readonly help: string;
  readonly offset?: number;
}

export function isRepeatable({ status }: FileResult): boolean {
  return status === 'analysed' || status === 'invalid';
}

/** The result for a file that was not analysed. `content` goes into the fingerprint, so that any edit renews it. */
export function failedResult(
  source: SourceText,
  { status, message, help, offset = 0 }: Failure,
  settings: LintSettings,
  content = source.text,
): FileResult {
  const fingerprint = new Fingerprinter().next(PARSE_ERROR, content);
  const level = settings.rules[PARSE_ERROR] ?? 'error';
  if (level === 'off') return { status, findings: [], dormant: [fingerprint] };
  const site = { source, start: offset, end: offset + (/[^\r\n]/.test(source.text.charAt(offset)) ? 1 : 0) };
  const finding = { ruleId: PARSE_ERROR, level, message, at: placeOf(site), related: [], help, fingerprint };
  return { status, findings: [{ ...finding, excerpt: excerptAt(site) }], dormant: [] };
}

/** The parser reports one as a syntax error, but it says more of the thread than of the file. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /^Maximum call stack size exceeded|limit of the parser's stack$/.test(error.message);
}

/** For an exception that is no verdict on the file's syntax. */
export function crashFailure(error: unknown): Failure {
  const cause = error instanceof Error ? error.message : String(error);
  if (isStackOverflow(error)) {
    return {
      status: 'too-deep',
      message: 'the code is nested more deeply than the stack limit allows',
      help: 'Split the deepest statement or expression, or exclude the file.',
    };
  }
  return {
    status: 'failed',
    message: `the analysis of this file failed: ${cause.split('\n', 1).join('')}`,
    help: 'This is a bug in jmmlint. Set JMMLINT_DEBUG=1 to see where, and exclude the file meanwhile.',
  };
}
