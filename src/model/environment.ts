import type { CompilationUnit } from '../syntax/tree.js';

/** Finds the file that declares a top-level type. The only way in which other files reach the analysis. */
export type TypeLookup = (packageName: string, typeName: string) => CompilationUnit | undefined;

/** What a team teaches jmmlint about its own code. Names are simple or qualified. */
export interface Vocabulary {
  readonly immutableAnnotations: readonly string[];
  readonly threadSafeAnnotations: readonly string[];
  readonly notThreadSafeAnnotations: readonly string[];
  readonly guardedByAnnotations: readonly string[];
  readonly immutableTypes: readonly string[];
  readonly threadSafeTypes: readonly string[];
  /** `Type` (any call on it runs its function arguments on another thread) or `Type#method`. */
  readonly executors: readonly string[];
}

export const EMPTY_VOCABULARY: Vocabulary = {
  immutableAnnotations: [],
  threadSafeAnnotations: [],
  notThreadSafeAnnotations: [],
  guardedByAnnotations: [],
  immutableTypes: [],
  threadSafeTypes: [],
  executors: [],
};

export interface Environment {
  readonly lookup: TypeLookup;
  readonly vocabulary: Vocabulary;
  /** Look into every body, also those whose mentions show that they cannot matter. */
  readonly parseAll: boolean;
  /** If false, rules may skip work that could only give strict findings. */
  readonly includesStrict: boolean;
}
