import { canBeFinal } from '../../src/jmm/patterns/immutability.js';
import type { FieldSymbol } from '../../src/model/members.js';
import type { Diagnostic } from '../diagnostic.js';
import { code } from './wording.js';

function insert(modifier: string, field: FieldSymbol): Diagnostic['fix'] {
  const { declaration, owner } = field;
  if (!owner.isInLintedFile || declaration.sharesDeclaration || field.isFinal || field.isVolatile) return undefined;
  return { title: `Declare ${code(field)} ${modifier}`, offset: declaration.typeStart, modifier };
}

export function makeVolatile(field: FieldSymbol): Diagnostic['fix'] {
  return insert('volatile', field);
}

export function makeFinal(field: FieldSymbol): Diagnostic['fix'] {
  return canBeFinal(field) ? insert('final', field) : undefined;
}
