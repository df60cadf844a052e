import type { CompilationUnit } from '../syntax/tree.js';
import { simpleName } from './annotations.js';
import { firstResult } from './collections.js';
import type { Program } from './program.js';
import type { TypeScope, TypeSymbol } from './type-symbol.js';

export interface Home {
  readonly program: Program;
  readonly unit: CompilationUnit;
  /** Undefined for the header of a top-level type. */
  readonly scope: TypeScope | undefined;
}

/** Finds the source of a type by its name as written, in the order of JLS 6.4.1. */
export function resolveTypeName(name: string, home: Home): TypeSymbol | undefined {
  const [head = name, ...rest] = name.split('.');
  const first = resolveSimpleName(head, home);
  return first ? descend(first, rest) : resolveQualifiedName(name, home.program);
}

export function resolveQualifiedName(name: string, program: Program): TypeSymbol | undefined {
  const parts = name.split('.');
  const capital = parts.findIndex((part) => /^\p{Lu}/u.test(part));
  const top = capital < 0 ? parts.length - 1 : capital;
  if (top === 0) return undefined;
  return descend(program.findType(parts.slice(0, top).join('.'), parts[top] ?? ''), parts.slice(top + 1));
}

/** A type that this file declares around the name, found without opening another file. */
export function declaredNearby(name: string, { program, unit, scope }: Home): TypeSymbol | undefined {
  const isNamed = (type: TypeSymbol): boolean => type.declaration.name === name;
  for (let around = scope; around; around = around.owner.enclosing) {
    const found = around.localTypes?.get(name) ?? around.owner.memberTypes.find(isNamed);
    if (found) return found;
  }
  return program.topLevelTypes(unit).find(isNamed);
}

export function importOf(name: string, unit: CompilationUnit): string | undefined {
  return unit.imports.find((each) => !each.isWildcard && each.name.endsWith(name) && simpleName(each.name) === name)
    ?.name;
}

function resolveSimpleName(name: string, home: Home): TypeSymbol | undefined {
  const { program, unit, scope } = home;
  const nearby =
    declaredNearby(name, home) ?? firstResult(scope?.owner.nesting ?? [], (type) => type.findMemberType(name));
  if (nearby) return nearby;
  const imported = importOf(name, unit);
  if (imported) return resolveQualifiedName(imported, program);
  const onDemand = unit.imports.filter((each) => each.isWildcard);
  return (
    program.findType(unit.packageName, name) ??
    firstResult(onDemand, (each) => resolveQualifiedName(`${each.name}.${name}`, program)) ??
    program.findType('java.lang', name)
  );
}

function descend(type: TypeSymbol | undefined, path: readonly string[]): TypeSymbol | undefined {
  return path.reduce((outer, name) => outer?.findMemberType(name), type);
}
