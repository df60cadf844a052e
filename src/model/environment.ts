import type { CompilationUnit } from '../syntax/tree.js';

/** Finds the file that declares a top-level type. */
export type TypeLookup = (packageName: string, typeName: string) => CompilationUnit | undefined;

/** The rest of the linted file's project, in which its callers and subclasses are looked for. */
export interface Codebase {
  /** Whether the linted file lies among the project's tests. */
  readonly isInTests: boolean;
  /** The files, of one package or of all, that use each of the words. Undefined if too many do, or one cannot be read. */
  filesUsing(words: readonly string[], packageName?: string): readonly CompilationUnit[] | undefined;
  /** Whether code outside the linted file's module may use the package. Undefined if no descriptor settles that. */
  exports(packageName: string): boolean | undefined;
}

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
  /** These two are the only ways in which other files reach the analysis. */
  readonly lookup: TypeLookup;
  /** Undefined for a file that stands alone, or among too few others to be a whole project. */
  readonly codebase: Codebase | undefined;
  readonly vocabulary: Vocabulary;
  /** Look into every body, also those whose mentions show that they cannot matter. */
  readonly parseAll: boolean;
  /** If false, rules may skip work that could only give strict findings. */
  readonly includesStrict: boolean;
}
