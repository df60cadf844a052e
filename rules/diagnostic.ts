import type { SourceText } from '../src/syntax/source-text.js';
import type { FieldDeclaration, Span } from '../src/syntax/tree.js';

export type Level = 'note' | 'warning' | 'error';

export interface RuleInfo {
  readonly id: string;
  readonly level: Level;
  /** One sentence. */
  readonly summary: string;
  /** Why it is a fault, in a short paragraph. */
  readonly description: string;
  /** How to mend it, in general. */
  readonly remedy: string;
}

export interface Site extends Span {
  readonly source: SourceText;
}

/** Two threads going wrong. `Where` is a `Site` in the core and a `Place` in a finding. */
export interface Witness<Where> {
  /** In the order in which they happen; both threads have at least one. */
  readonly steps: readonly { readonly thread: 'A' | 'B'; readonly at: Where; readonly text: string }[];
  /** The edge that should exist, as indexes into `steps`, and a sentence on its absence. */
  readonly missingEdge: { readonly from: number; readonly to: number; readonly text: string };
}

/** What a rule reports. Texts are one line each, with code in backticks. */
export interface Diagnostic {
  readonly ruleId: string;
  /** `note` for what only the strict preset reports. */
  readonly level: Level;
  readonly isStrictOnly: boolean;
  readonly message: string;
  /** Always in the linted file; related sites and witness steps may lie in others. */
  readonly at: Site;
  readonly related: readonly { readonly at: Site; readonly text: string }[];
  /** Why the code is taken to be shared between threads. */
  readonly evidence: string;
  readonly help: string;
  readonly witness: Witness<Site>;
  /** A modifier to insert, with a space after it, at an offset in the linted file. Two diagnostics may share one. */
  readonly fix: { readonly title: string; readonly offset: number; readonly modifier: string } | undefined;
  /** Names the fault without positions, such as `Router.routes in Router.find`. Not always unique in a file. */
  readonly identity: string;
  /** The field at fault, whose annotations can suppress the diagnostic. */
  readonly field: FieldDeclaration | undefined;
}
