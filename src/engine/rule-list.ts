import { RULES } from '../../rules/catalog.js';
import type { RuleInfo } from '../../rules/diagnostic.js';

/** Not among the rules that can be selected: `--report-unused-suppressions` alone turns it on. */
export const UNUSED_SUPPRESSION: RuleInfo = {
  id: 'unused-suppression',
  level: 'warning',
  summary: 'A jmmlint suppression hides no finding.',
  description:
    'A suppression that outlives its finding misleads readers, and hides the next fault that appears in its place.',
  remedy: 'Remove the suppression, or correct the rule that it names.',
};

export const RULE_IDS: readonly string[] = RULES.map((rule) => rule.id);

/** The rules that a report on these findings must describe. */
export function rulesBehind(findings: readonly { readonly ruleId: string }[]): readonly RuleInfo[] {
  return findings.some(({ ruleId }) => ruleId === UNUSED_SUPPRESSION.id) ? [...RULES, UNUSED_SUPPRESSION] : RULES;
}
