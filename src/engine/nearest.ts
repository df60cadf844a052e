import { distance } from 'fastest-levenshtein';

/** The known name that was most likely meant: one that contains the given name wins over one that is spelled alike. */
export function nearest(name: string, known: readonly string[]): string {
  const given = squeeze(name);
  const containing = known.filter((candidate) => given.length > 2 && squeeze(candidate).includes(given));
  const candidates = containing.length > 0 ? containing : known;
  return candidates.toSorted((a, b) => distance(given, squeeze(a)) - distance(given, squeeze(b)))[0] ?? '';
}

/** Such as `unknown rule "data-rase"; did you mean "data-race"?` */
export function unknownName(kind: string, name: string, known: readonly string[]): string {
  return `unknown ${kind} "${name}"; did you mean "${nearest(name, known)}"?`;
}

function squeeze(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}
