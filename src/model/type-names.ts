import type { CompilationUnit } from '../syntax/tree.js';
import { firstResult } from './collections.js';
import { importsOf } from './imports.js';
import type { Program } from './program.js';
import type { TypeScope, TypeSymbol } from './type-symbol.js';

export interface Home {
  readonly program: Program;
  readonly unit: CompilationUnit;
  /** Undefined for the header of a top-level type. */
  readonly scope: TypeScope | undefined;
}

const HAS_CAPITAL_PART = /(?:^|\.)\p{Lu}/u;

/** Finds the source of a type by its name as written, in the order of JLS 6.4.1. */
export function resolveTypeName(name: string, home: Home): TypeSymbol | undefined {
  if (!name.includes('.')) return resolveSimpleName(name, home);
  const [head = name, ...rest] = name.split('.');
  const first = resolveSimpleName(head, home);
  return first ? descend(first, rest) : resolveQualifiedName(name, home.program);
}

export function resolveQualifiedName(name: string, program: Program): TypeSymbol | undefined {
  const lastDot = name.lastIndexOf('.');
  if (lastDot < 0) return undefined;
  return resolveIn(name.slice(0, lastDot), name.slice(lastDot + 1), program);
}

/** `qualifier` is a package, or a type if one of its parts starts with a capital. */
function resolveIn(qualifier: string, name: string, program: Program): TypeSymbol | undefined {
  if (!HAS_CAPITAL_PART.test(qualifier)) return program.findType(qualifier, name);
  const parts = [...qualifier.split('.'), name];
  const top = parts.findIndex((part) => HAS_CAPITAL_PART.test(part));
  if (top === 0) return undefined;
  return descend(program.findType(parts.slice(0, top).join('.'), parts[top] ?? ''), parts.slice(top + 1));
}

/** A type that this file declares around the name, found without opening another file. */
export function declaredNearby(name: string, { program, unit, scope }: Home): TypeSymbol | undefined {
  for (let around = scope; around; around = around.owner.enclosing) {
    const found = around.localTypes?.get(name) ?? around.owner.declaredType(name);
    if (found) return found;
  }
  return program.topLevelTypes(unit).find((type) => type.declaration.name === name);
}

export function importOf(name: string, unit: CompilationUnit): string | undefined {
  return importsOf(unit).qualifiedName(name);
}

function resolveSimpleName(name: string, home: Home): TypeSymbol | undefined {
  const { program, unit, scope } = home;
  const nearby =
    declaredNearby(name, home) ?? firstResult(scope?.owner.nesting ?? [], (type) => type.findMemberType(name));
  if (nearby) return nearby;
  const imported = importOf(name, unit);
  if (imported) return resolveQualifiedName(imported, program);
  return (
    program.findType(unit.packageName, name) ??
    firstResult(importsOf(unit).wildcards, (each) => resolveIn(each.name, name, program)) ??
    program.findType('java.lang', name)
  );
}

function descend(type: TypeSymbol | undefined, path: readonly string[]): TypeSymbol | undefined {
  return path.reduce((outer, name) => outer?.findMemberType(name), type);
}
