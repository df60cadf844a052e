/** Control characters, line separators, marks that reorder text, private-use characters and halves of a pair. */
const UNPRINTABLE = /[\p{Control}\p{Zl}\p{Zp}\p{Bidi_Control}\ue000-\uf8ff\p{Surrogate}]/gu;

/** The first character of what GitHub's runner obeys in a log: `::` at the start of a line, `##[` anywhere. */
const WORKFLOW_COMMAND = /:(?=:)(?<=^\s*:)|#(?=#\[)/g;

function spellOut(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** Spells out, as `\u001b` and the like, whatever could drive a terminal or a CI runner, break a line or disguise one. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spellOut).replace(WORKFLOW_COMMAND, spellOut);
}

/** The text with a closing full stop. */
export function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}
