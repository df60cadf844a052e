const placeOf = ({ path, line, column, ruleId }) => JSON.stringify([path, line, column, ruleId]);
const wordingOf = (finding) => JSON.stringify([placeOf(finding), finding.level, finding.message]);

/** The items that find no partner among the others; each of the others is a partner once. */
function unmatched(items, others, keyOf) {
  const partners = new Map();
  for (const key of others.map(keyOf)) partners.set(key, (partners.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const left = partners.get(keyOf(item)) ?? 0;
    partners.set(keyOf(item), left - 1);
    return left <= 0;
  });
}

/** A finding is `changed` if its rule still reports its place, with another message or level. */
export function difference(before, after) {
  const gone = unmatched(before, after, wordingOf);
  const fresh = unmatched(after, before, wordingOf);
  const added = unmatched(fresh, gone, placeOf);
  return { removed: unmatched(gone, fresh, placeOf), added, changed: unmatched(fresh, added, wordingOf) };
}
