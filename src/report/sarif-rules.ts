import type { ReportingDescriptor } from 'sarif';
import type { RuleInfo } from '../../rules/diagnostic.js';
import type { Finding, Level } from '../engine/finding.js';
import { printable, sentence } from './plain-text.js';
import { escapeBraces } from './sarif-text.js';

const MAX_DESCRIPTION_LENGTH = 1024;

const PROBLEM_SEVERITIES: Record<Level, string> = { error: 'error', warning: 'warning', note: 'recommendation' };

/** The catalog, then any other rule that a finding names: GitHub needs help for every result. */
export function ruleDescriptors(catalog: readonly RuleInfo[], findings: readonly Finding[]): ReportingDescriptor[] {
  const rules = new Map(catalog.map((rule) => [rule.id, rule]));
  for (const { ruleId: id, level, help } of findings) {
    if (rules.has(id)) continue;
    const summary = sentence(id.replaceAll('-', ' ').replace(/^./, upperCase));
    rules.set(id, { id, level, summary, description: summary, remedy: sentence(printable(help)) });
  }
  return Array.from(rules.values(), descriptor);
}

function descriptor({ id, level, summary, description, remedy }: RuleInfo): ReportingDescriptor {
  const more = `Run \`jmmlint --explain ${id}\` to read more.`;
  return {
    id,
    name: id.replace(/(?:^|-)./g, upperCase).replaceAll('-', ''),
    shortDescription: { text: shorten(escapeBraces(summary)) },
    fullDescription: { text: shorten(escapeBraces(description)) },
    help: {
      text: escapeBraces([description, remedy, more].join('\n\n')),
      markdown: escapeBraces([description, '## How to mend it', remedy, more].join('\n\n')),
    },
    defaultConfiguration: { level },
    properties: {
      tags: ['correctness', 'concurrency'],
      precision: 'high',
      'problem.severity': PROBLEM_SEVERITIES[level],
    },
  };
}

function upperCase(text: string): string {
  return text.toUpperCase();
}

/** Cuts between words, so never inside a doubled brace. */
function shorten(text: string): string {
  if (text.length <= MAX_DESCRIPTION_LENGTH) return text;
  return `${text.slice(0, text.lastIndexOf(' ', MAX_DESCRIPTION_LENGTH - 1))}…`;
}
