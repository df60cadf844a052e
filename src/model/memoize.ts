/** Tables that hold facts about the file in hand. Emptying plain maps costs far less than collecting weak ones. */
const tablesInUse: Map<unknown, unknown>[] = [];

/** Runs the analysis of one file. Nothing that it memoized outlives it. */
export function withFreshFacts<Result>(analyse: () => Result): Result {
  try {
    return analyse();
  } finally {
    for (const table of tablesInUse.splice(0)) table.clear();
  }
}

/** A map for facts about the file in hand. */
export class FactTable<Key, Fact> extends Map<Key, Fact> {
  override set(key: Key, fact: Fact): this {
    if (this.size === 0) tablesInUse.push(this);
    return super.set(key, fact);
  }
}

/**
 * Remembers a fact about a symbol or step until the file is done.
 * `whileComputing` answers a question that leads back to itself, as recursive Java does.
 */
export function memoize<Key extends object, Result>(
  compute: (key: Key) => Result,
  whileComputing?: { readonly value: Result },
): (key: Key) => Result {
  const known = new FactTable<Key, Result>();
  return (key) => {
    const earlier = known.get(key);
    if (earlier !== undefined || known.has(key)) return earlier as Result;
    if (whileComputing) known.set(key, whileComputing.value);
    const value = compute(key);
    known.set(key, value);
    return value;
  };
}
