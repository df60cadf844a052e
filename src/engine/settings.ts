import type { Diagnostic, Level } from '../../rules/diagnostic.js';
import type { Vocabulary } from '../model/environment.js';

export const PRESETS = ['recommended', 'strict'] as const;
export type Preset = (typeof PRESETS)[number];

/** From the mildest up. */
export const LEVELS = ['note', 'warning', 'error'] as const satisfies readonly Level[];
export type RuleSetting = Level | 'off';

/** All that decides a file's findings, besides its text and the files that it looks up. Plain data. */
export interface LintSettings {
  readonly preset: Preset;
  /** By rule id; a rule that is absent keeps its own level. */
  readonly rules: Readonly<Partial<Record<string, RuleSetting>>>;
  readonly vocabulary: Vocabulary;
  readonly parseAll: boolean;
  readonly reportUnusedSuppressions: boolean;
  /** Look for strict findings whatever the preset, so that the list of dormant ones is complete. */
  readonly needsAllDormant?: boolean;
}

export function settingFor(diagnostic: Diagnostic, settings: LintSettings): RuleSetting {
  if (diagnostic.isStrictOnly && settings.preset !== 'strict') return 'off';
  return settings.rules[diagnostic.ruleId] ?? diagnostic.level;
}

export function isAtLeast(level: Level, threshold: Level): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(threshold);
}
