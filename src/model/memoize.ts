/**
 * Remembers a fact about a symbol or step for as long as that lives, which is the analysis of one file.
 * `whileComputing` answers a question that leads back to itself, as recursive Java does.
 */
export function memoize<Key extends object, Result>(
  compute: (key: Key) => Result,
  whileComputing?: { readonly value: Result },
): (key: Key) => Result {
  const known = new WeakMap<Key, { readonly value: Result }>();
  return (key) => {
    const earlier = known.get(key);
    if (earlier) return earlier.value;
    if (whileComputing) known.set(key, whileComputing);
    const value = compute(key);
    known.set(key, { value });
    return value;
  };
}
