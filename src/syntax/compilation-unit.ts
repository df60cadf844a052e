import { OutlinedAnnotation, parseAllAnnotations } from './annotation.js';
import { commentSpans } from './comments.js';
import { readPrefix, type OutlinedDeclaration } from './declaration.js';
import type { FileContext } from './file-context.js';
import { TokenMentions } from './mentions.js';
import { readPreamble } from './preamble.js';
import type { SourceText } from './source-text.js';
import { findSuspects } from './suspects.js';
import { tokenize } from './tokenize.js';
import type { Annotation, CompilationUnit, Import, Mentions, Span } from './tree.js';
import { outlineAnonymousClass, outlineTopLevel, outlineType, OutlinedType } from './type-outline.js';

/** With more, parsing the whole file is quicker than finding the declarations that hold them. */
const MOST_SUSPECTS = 100;

interface Annotated extends Span {
  readonly annotations: readonly Annotation[];
}

export class OutlinedUnit implements CompilationUnit {
  readonly packageName: string;
  readonly imports: readonly Import[];
  readonly types: readonly OutlinedType[];
  readonly mentions: Mentions;
  readonly #file: FileContext;
  /** Top-level types, then the local and anonymous ones as lowering finds them. */
  readonly #outermostTypes: OutlinedType[] = [];
  readonly #annotatedVariables: Annotated[] = [];
  #comments: readonly Span[] | undefined;

  constructor(readonly source: SourceText) {
    const tokens = tokenize(source);
    const file: FileContext = {
      tokens,
      localType: (first) => this.#remember(outlineType(file, readPrefix(tokens, first)).type),
      anonymousClass: (open, name, superclass) => this.#remember(outlineAnonymousClass(file, open, name, superclass)),
      variableAnnotations: (starts, span) => {
        const annotations = starts.map((at) => new OutlinedAnnotation(tokens, at));
        this.#annotatedVariables.push({ ...span, annotations });
        return annotations;
      },
    };
    this.#file = file;
    const preamble = readPreamble(tokens);
    this.packageName = preamble.packageName;
    this.imports = preamble.imports;
    this.types = outlineTopLevel(file, preamble.next, this.packageName !== '').map((type) => this.#remember(type));
    this.mentions = new TokenMentions(tokens, { from: 0, to: tokens.count });
    this.#parseSuspects(preamble.next);
  }

  get comments(): readonly Span[] {
    return (this.#comments ??= commentSpans(this.#file.tokens));
  }

  parseAll(): void {
    for (const declaration of this.#declarations(() => true)) declaration.parseOwnParts();
    parseAllAnnotations(this.#file.tokens);
  }

  /** Outermost first. */
  annotationsAround(offset: number): Annotation[] {
    const isAround = (span: Span): boolean => encloses(span, offset);
    const found: Annotated[] = [];
    for (const declaration of this.#declarations(isAround)) {
      declaration.parseOwnParts();
      found.push(declaration);
    }
    const annotations = [...found, ...this.#annotatedVariables.filter(isAround)].flatMap((each) => each.annotations);
    return [...new Set(annotations)].sort((a, b) => a.start - b.start);
  }

  #parseSuspects(first: number): void {
    const { tokens } = this.#file;
    const suspects = findSuspects(tokens, first).map((token) => tokens.start(token));
    if (suspects.length === 0) return;
    const isSuspect = (span: Span): boolean =>
      suspects.length > MOST_SUSPECTS || suspects.some((offset) => encloses(span, offset));
    for (const declaration of this.#declarations(isSuspect)) declaration.parseOwnParts();
  }

  /** Includes the types that are found by parsing the declarations given so far. */
  *#declarations(isWanted: (span: Span) => boolean): Generator<OutlinedDeclaration> {
    for (const type of this.#outermostTypes) if (isWanted(type)) yield* declarationsIn(type, isWanted);
  }

  #remember(type: OutlinedType): OutlinedType {
    this.#outermostTypes.push(type);
    return type;
  }
}

function encloses({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

function* declarationsIn(type: OutlinedType, isWanted: (span: Span) => boolean): Generator<OutlinedDeclaration> {
  yield type;
  const members = [...type.fields, ...type.methods, ...type.types].filter(isWanted);
  for (const member of members.sort((a, b) => a.start - b.start)) {
    if (member instanceof OutlinedType) yield* declarationsIn(member, isWanted);
    else yield member;
  }
}
