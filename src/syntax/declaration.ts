import { OutlinedAnnotation } from './annotation.js';
import { javadocBefore } from './comments.js';
import type { FileContext } from './file-context.js';
import { ModifierList } from './modifiers.js';
import { skipAnnotation, startsAnnotation, startsRecord } from './skip.js';
import { withinStack } from './syntax-error.js';
import { MODIFIERS, type Kind } from './token-kinds.js';
import type { Tokens } from './tokens.js';
import type { Annotation } from './tree.js';

/** The annotations and modifiers with which a declaration starts. */
export interface Prefix {
  readonly first: number;
  /** The first token after them. */
  readonly next: number;
  readonly modifiers: ReadonlySet<string>;
  readonly annotations: readonly Annotation[];
}

const NO_ANNOTATIONS: readonly Annotation[] = [];

export function readPrefix(tokens: Tokens, first: number): Prefix {
  let modifiers = ModifierList.EMPTY;
  let annotations: Annotation[] | undefined;
  for (let token = first; ;) {
    const kind = tokens.kind(token);
    if (kind === '@' && startsAnnotation(tokens, token)) {
      (annotations ??= []).push(new OutlinedAnnotation(tokens, token));
      token = skipAnnotation(tokens, token);
    } else if (MODIFIERS.has(kind) || isSealedModifier(tokens, token, kind)) {
      modifiers = modifiers.with(kind === 'name' ? 'sealed' : kind);
      token++;
    } else {
      return { first, next: token, modifiers: modifiers.words, annotations: annotations ?? NO_ANNOTATIONS };
    }
  }
}

export function emptyPrefix(first: number): Prefix {
  return { first, next: first, modifiers: ModifierList.EMPTY.words, annotations: NO_ANNOTATIONS };
}

function isSealedModifier(tokens: Tokens, token: number, kind: Kind): boolean {
  if (kind !== 'name' || !tokens.is(token, 'sealed')) return false;
  const next = tokens.kind(token + 1);
  return next === '@' || MODIFIERS.has(next) || startsType(tokens, token + 1);
}

/** Whether the token after a prefix begins a type declaration. */
export function startsType(tokens: Tokens, token: number): boolean {
  const kind = tokens.kind(token);
  return kind === 'class' || kind === 'interface' || kind === 'enum' || kind === '@' || startsRecord(tokens, token);
}

/** What types, fields and methods have in common. */
export abstract class OutlinedDeclaration {
  readonly start: number;
  readonly end: number;
  readonly modifiers: ReadonlySet<string>;
  readonly annotations: readonly Annotation[];
  readonly #file: FileContext;
  readonly #first: number;

  constructor(file: FileContext, prefix: Prefix, last: number) {
    this.#file = file;
    this.#first = prefix.first;
    this.start = file.tokens.start(prefix.first);
    this.end = file.tokens.end(last);
    this.modifiers = prefix.modifiers;
    this.annotations = prefix.annotations;
  }

  get javadoc(): string | undefined {
    return javadocBefore(this.#file.tokens, this.#first);
  }

  /** Parses all that is this declaration's own. The members of a type, and types in a body, are not. */
  abstract parseOwnParts(): void;

  protected get tokens(): Tokens {
    return this.#file.tokens;
  }

  protected onDemand<Result>(parse: (file: FileContext) => Result): Result {
    return withinStack(this.#file.tokens.source, this.start, () => parse(this.#file));
  }
}
