import { OutlinedUnit } from './compilation-unit.js';
import type { SourceText } from './source-text.js';
import type { Annotation, CompilationUnit } from './tree.js';

export { JavaSyntaxError } from './syntax-error.js';

/** Outlines a file, and leaves the rest to be parsed on demand. Throws `JavaSyntaxError`. */
export function parseJava(source: SourceText): CompilationUnit {
  return new OutlinedUnit(source);
}

/** The annotations of every declaration that encloses the offset, outermost first. Parses those declarations. */
export function annotationsAround(unit: CompilationUnit, offset: number): Annotation[] {
  if (!(unit instanceof OutlinedUnit)) throw new TypeError('The unit must come from parseJava.');
  return unit.annotationsAround(offset);
}
