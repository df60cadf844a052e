/** Longer lists are rare. They are not shared, so that bad input cannot fill the memory. */
const LONGEST_SHARED = 4;

/** The modifiers of a declaration, in the order written. Declarations that have the same ones share one list. */
export class ModifierList {
  static readonly EMPTY = new ModifierList(new Set());
  readonly #longer = new Map<string, ModifierList>();

  private constructor(readonly words: ReadonlySet<string>) {}

  with(word: string): ModifierList {
    const known = this.#longer.get(word);
    if (known) return known;
    if (this.words.has(word)) return this;
    const longer = new ModifierList(new Set(this.words).add(word));
    if (longer.words.size <= LONGEST_SHARED) this.#longer.set(word, longer);
    return longer;
  }
}
