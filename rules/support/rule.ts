import type { FieldSymbol } from '../../src/model/members.js';
import type { Program } from '../../src/model/program.js';
import type { Diagnostic, Level, RuleInfo, Witness } from '../diagnostic.js';
import type { Located } from './sites.js';

export interface Remark {
  readonly at: Located;
  readonly text: string;
}

export interface Report {
  readonly message: string;
  readonly at: Located;
  readonly related?: readonly Remark[];
  readonly evidence: string;
  readonly help: string;
  readonly witness: Witness<Located>;
  readonly fix?: Diagnostic['fix'];
  /** Overrides the rule's level. */
  readonly level?: Level | undefined;
  readonly isStrictOnly?: boolean;
  /** The field at fault. Later rules keep quiet about it. */
  readonly field?: FieldSymbol | undefined;
  /** Other fields whose races have the same cause. */
  readonly explains?: readonly FieldSymbol[];
}

export interface Rule extends RuleInfo {
  check(program: Program): Iterable<Report>;
}

export function defineRule(rule: Rule): Rule {
  return rule;
}

/** One report for several with the same cause. The others become related locations. */
export function merged(first: Report, others: readonly Report[], text: string): Report {
  return {
    ...first,
    related: [...(first.related ?? []), ...others.map(({ at }) => ({ at, text }))],
    explains: [first, ...others].flatMap(({ field, explains = [] }) => (field ? [field, ...explains] : explains)),
  };
}
