// Takes the place of chevrotain-allstar's lib/dfa.js in the bundle, with the same exports and the same predictions.
// The original spells out every key in decimal and keeps keys as property names, which is a sixth of all parsing.

export const DFA_ERROR = {};

/** The ways in which a parse can go on from one state of a prediction. */
export class ATNConfigSet {
  elements = [];
  #keys = new Set();

  get size() {
    return this.elements.length;
  }

  get alts() {
    return this.elements.map(({ alt }) => alt);
  }

  get key() {
    return [...this.#keys].join('');
  }

  add(config) {
    const { size } = this.#keys;
    if (this.#keys.add(getATNConfigKey(config)).size > size) this.elements.push(config);
  }

  /** Nothing is added after this, and `key` is not read. */
  finalize() {
    this.#keys = undefined;
  }
}

/** One character a number: Java's grammar has a few thousand states. The depth shows where a key ends. */
export function getATNConfigKey({ alt, state, stack }, withAlt = true) {
  const codes = [withAlt ? alt : 0, state.stateNumber, stack.length];
  for (const { stateNumber } of stack) codes.push(stateNumber);
  return String.fromCharCode(...codes);
}
