import type { Level, Witness } from '../../rules/diagnostic.js';

export type { Level };

/** Lines and columns start at 1; columns count UTF-16 code units, and `endColumn` is one past the last. */
export interface Place {
  /** Absolute. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Fix {
  readonly title: string;
  /** Where `text` is inserted, as an empty place and as an offset into the decoded text. */
  readonly at: Place;
  readonly offset: number;
  readonly text: string;
}

/** Plain data, so that it can cross threads and be cached. */
export interface Finding {
  readonly ruleId: string;
  readonly level: Level;
  readonly message: string;
  readonly at: Place;
  readonly related: readonly { readonly at: Place; readonly text: string }[];
  /** The source line at `at`, as it was scanned; empty if the file could not be read. */
  readonly excerpt: string;
  /** Absent, like the witness, from findings about the file or a suppression. */
  readonly evidence?: string;
  readonly help: string;
  readonly witness?: Witness<Place>;
  readonly fix?: Fix;
  /** Unique in its file, and the same after lines move or are reformatted. */
  readonly fingerprint: string;
}
