import type { Tokens } from './tokens.js';
import type { Annotation, Span, TypeDeclaration, TypeReference } from './tree.js';

/** What outlining and lowering need of the file that they work on. */
export interface FileContext {
  readonly tokens: Tokens;
  /** Outlines the local class, interface, enum or record that starts at this token. */
  localType(first: number): TypeDeclaration;
  /** Outlines the class body that opens at this token. */
  anonymousClass(open: number, nameSpan: Span, superclass: TypeReference): TypeDeclaration;
  /** Reads the annotations of the local or parameter that is declared over `span`. */
  variableAnnotations(starts: readonly number[], span: Span): readonly Annotation[];
}
