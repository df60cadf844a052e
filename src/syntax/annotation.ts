import { stringValue } from './literals.js';
import { child, itemsOf, type ParseNode } from './parse-node.js';
import { parsePiece } from './parse-piece.js';
import { dottedName, inside, skipAnnotation, startsAnnotation } from './skip.js';
import { withinStack } from './syntax-error.js';
import type { Tokens } from './tokens.js';
import type { Annotation } from './tree.js';

export class OutlinedAnnotation implements Annotation {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly #tokens: Tokens;
  readonly #last: number;
  #values: Annotation['values'] | undefined;

  constructor(tokens: Tokens, at: number) {
    this.#tokens = tokens;
    this.#last = skipAnnotation(tokens, at) - 1;
    this.start = tokens.start(at);
    this.end = tokens.end(this.#last);
    this.name = dottedName(tokens, at + 1);
  }

  get values(): Annotation['values'] {
    return (this.#values ??= readValues(this.#tokens, this.#last));
  }
}

/** The arguments of an annotation are part of no other piece, wherever it stands. */
export function parseAllAnnotations(tokens: Tokens): void {
  for (let token = 0; token < tokens.count; token++) {
    if (startsAnnotation(tokens, token)) readValues(tokens, skipAnnotation(tokens, token) - 1);
  }
}

function readValues(tokens: Tokens, last: number): Map<string, string[]> {
  const { from, to } = inside(tokens, tokens.partner(last));
  if (from >= to) return new Map();
  const parse = (rule: string): ParseNode =>
    withinStack(tokens.source, tokens.start(from), () => parsePiece(tokens, rule, { from, to, wholeUntil: to }));
  if (tokens.kind(from + 1) !== '=') return new Map([['value', flatten(tokens, parse('elementValue'))]]);
  const pairs = itemsOf(parse('elementValuePairList'), 'elementValuePairList');
  return new Map(pairs.map((pair) => [tokens.text(pair.first), flatten(tokens, child(pair, 1))]));
}

function flatten(tokens: Tokens, node: ParseNode): string[] {
  if (node.rule === 'elementValueArrayInitializer' || node.rule === 'elementValueList') {
    return node.children.flatMap((each) => flatten(tokens, each));
  }
  return [constantString(tokens, node) ?? tokens.sourceText(node.first, node.last)];
}

/** The value of string literals joined by `+`. */
function constantString(tokens: Tokens, { first, last }: ParseNode): string | undefined {
  let value = '';
  for (let token = first; token <= last; token++) {
    const text = tokens.text(token);
    if (text.startsWith('"')) value += stringValue(text);
    else if (text !== '+' && text !== '(' && text !== ')') return undefined;
  }
  return value;
}
