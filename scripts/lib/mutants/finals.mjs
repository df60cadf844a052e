import { annotation, isType } from './syntax.mjs';

/** Only wordings that cannot be about anything but the class itself. */
const CLAIMS = [/\b(this class|instances of this class) (is|are) immutable\b/i, /^(an )?immutable\b/i];

function claimsImmutability(type) {
  const prose = (type.javadoc ?? '')
    .replace(/<[^>]*>|[/*\s]+/g, ' ')
    .replace(/ +/g, ' ')
    .trim();
  return (
    ['Immutable', 'ValueBased'].some((name) => annotation(type, name)) || CLAIMS.some((claim) => claim.test(prose))
  );
}

export function finalFields(file) {
  // Lombok may add `final` itself.
  if (file.unit.imports.some(({ name }) => name.startsWith('lombok'))) return [];
  return file.places
    .map(({ node }) => node)
    .filter((node) => isType(node) && claimsImmutability(node))
    .flatMap((type) => type.fields)
    .filter(
      ({ modifiers, sharesDeclaration }) => modifiers.has('final') && !modifiers.has('static') && !sharesDeclaration,
    )
    .map((field) => ({
      names: [field.name],
      edit: file.withoutModifier(field, 'final'),
      what: `drop final of ${field.name}`,
    }));
}
