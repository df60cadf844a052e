import type { Diagnostic } from '../../rules/diagnostic.js';
import { diagnose } from '../../rules/index.js';
import type { Codebase, Environment, TypeLookup } from '../model/environment.js';
import { JavaSyntaxError, parseJava } from '../syntax/index.js';
import type { SourceText } from '../syntax/source-text.js';
import type { CompilationUnit } from '../syntax/tree.js';
import { crashFailure, failedResult, isStackOverflow, type Failure, type FileResult } from './file-result.js';
import type { Finding } from './finding.js';
import { Fingerprinter } from './fingerprint.js';
import { settingFor, type LintSettings } from './settings.js';
import { Suppressions } from './suppressions/index.js';
import { compareFindings, toFinding } from './to-finding.js';

/** What the caller lends to the pure core. */
export interface Host {
  /** `parseJava`, or a cache in front of it. */
  readonly parse: (source: SourceText) => CompilationUnit;
  readonly lookupFrom: (unit: CompilationUnit) => TypeLookup;
  readonly codebaseOf?: (unit: CompilationUnit) => Codebase | undefined;
  /** Told of an unexpected exception, which has also become a `parse-error`. */
  readonly onCrash?: (error: unknown) => void;
}

type Neighbours = Pick<Environment, 'lookup' | 'codebase'>;

const ALONE: Host = { parse: parseJava, lookupFrom: () => () => undefined };

/** Never throws: whatever goes wrong costs this file only, and is its one `parse-error`. */
export function lintSource(source: SourceText, settings: LintSettings, host: Host = ALONE): FileResult {
  const fail = (error: unknown): FileResult => failedResult(source, failureOf(error, host), settings);
  try {
    const unit = host.parse(source);
    const neighbours = { lookup: host.lookupFrom(unit), codebase: host.codebaseOf?.(unit) };
    try {
      if (settings.parseAll) unit.parseAll();
    } catch (error) {
      // The flag may add a parse-error, but must not take away what a run without it finds.
      const lazy = lintSource(source, { ...settings, parseAll: false }, host);
      if (lazy.status !== 'analysed') return lazy;
      const failed = fail(error);
      return { ...failed, findings: [...lazy.findings, ...failed.findings].sort(compareFindings) };
    }
    return lintUnit(unit, settings, neighbours);
  } catch (error) {
    return fail(error);
  }
}

export function isInvalidJava(error: unknown): error is JavaSyntaxError {
  return error instanceof JavaSyntaxError && !isStackOverflow(error);
}

function failureOf(error: unknown, host: Host): Failure {
  if (isInvalidJava(error)) {
    const help = 'Correct the syntax. If the file is not meant to be valid Java, exclude it.';
    return { status: 'invalid', message: error.message, help, offset: error.offset };
  }
  host.onCrash?.(error);
  return crashFailure(error);
}

function lintUnit(unit: CompilationUnit, settings: LintSettings, neighbours: Neighbours): FileResult {
  const diagnostics = diagnoseSkippingBrokenFiles(unit, settings, neighbours).toSorted(
    (a, b) => a.at.start - b.at.start,
  );
  const suppressions = new Suppressions(unit);
  const fingerprinter = new Fingerprinter();
  const findings: Finding[] = [];
  const dormant: string[] = [];
  for (const diagnostic of diagnostics) {
    // Every diagnostic is numbered, so that no setting or suppression changes another's fingerprint.
    const fingerprint = fingerprinter.next(diagnostic.ruleId, diagnostic.identity);
    if (suppressions.cover(diagnostic)) continue;
    const level = settingFor(diagnostic, settings);
    if (level === 'off') dormant.push(fingerprint);
    else findings.push(toFinding(diagnostic, level, fingerprint));
  }
  if (settings.reportUnusedSuppressions) findings.push(...suppressions.unused(settings, fingerprinter));
  return { status: 'analysed', findings: findings.sort(compareFindings), dormant };
}

/** A syntax error in a looked-up file is that file's own finding; here the file only counts as absent. */
function diagnoseSkippingBrokenFiles(
  unit: CompilationUnit,
  { vocabulary, parseAll, preset, reportUnusedSuppressions, needsAllDormant = false }: LintSettings,
  neighbours: Neighbours,
): readonly Diagnostic[] {
  const broken = new Set<string>();
  const intact = without(broken, neighbours);
  for (;;) {
    try {
      const includesStrict = preset === 'strict' || reportUnusedSuppressions || needsAllDormant;
      return diagnose(unit, { ...intact, vocabulary, parseAll, includesStrict });
    } catch (error) {
      if (!isInvalidJava(error)) throw error;
      const { path } = error.source;
      if (path === unit.source.path || broken.has(path)) throw error;
      broken.add(path);
    }
  }
}

/** A search that meets a broken file has no answer, since that file may hold the call that matters. */
function without(broken: ReadonlySet<string>, { lookup, codebase }: Neighbours): Neighbours {
  const isIntact = ({ source }: CompilationUnit): boolean => !broken.has(source.path);
  return {
    lookup: (packageName, typeName): CompilationUnit | undefined => {
      const found = lookup(packageName, typeName);
      return found && isIntact(found) ? found : undefined;
    },
    codebase: codebase && {
      ...codebase,
      filesUsing: (words, packageName): readonly CompilationUnit[] | undefined => {
        const found = codebase.filesUsing(words, packageName);
        return found?.every(isIntact) ? found : undefined;
      },
    },
  };
}
