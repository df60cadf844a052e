import type { Annotation, CompilationUnit } from '../syntax/tree.js';

interface Annotated {
  readonly annotations: readonly Annotation[];
}

export function simpleName(dotted: string): string {
  // `lastIndexOf` is far slower than `includes`, and most names have no dot.
  return dotted.includes('.') ? dotted.slice(dotted.lastIndexOf('.') + 1) : dotted;
}

/** Annotations are matched by simple name, since the same ones ship in many packages. */
export function findAnnotation(target: Annotated, wanted: string | ReadonlySet<string>): Annotation | undefined {
  return target.annotations.find(({ name }) =>
    typeof wanted === 'string' ? simpleName(name) === wanted : wanted.has(simpleName(name)),
  );
}

/** The qualified names that a name written in this file can stand for. */
export function possibleNames(name: string, unit: CompilationUnit): readonly string[] {
  if (/^[a-z].*\./.test(name)) return [name];
  const [head = name] = name.split('.');
  const imported = unit.imports.find((each) => !each.isWildcard && simpleName(each.name) === head);
  if (imported) return [imported.name + name.slice(head.length)];
  const packages = [unit.packageName, ...unit.imports.filter((each) => each.isWildcard).map((each) => each.name)];
  return packages.map((prefix) => (prefix ? `${prefix}.${name}` : name));
}

/** Whether a name from the team's vocabulary, simple or qualified, is the one written here. */
export function isListed(listed: readonly string[], name: string, unit: CompilationUnit): boolean {
  return listed.some(
    (entry) =>
      simpleName(entry) === simpleName(name) &&
      possibleNames(name, unit).some((full) => full === entry || full.endsWith(`.${entry}`)),
  );
}

export function findListedAnnotation(
  target: Annotated,
  listed: readonly string[],
  unit: CompilationUnit,
): Annotation | undefined {
  return target.annotations.find(({ name }) => isListed(listed, name, unit));
}
