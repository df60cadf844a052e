import { OutlinedDeclaration, type Prefix } from './declaration.js';
import type { FileContext } from './file-context.js';
import { lowerBlock } from './lower-statements.js';
import { lowerType } from './lower-types.js';
import { lowerVariables } from './lower-variables.js';
import { TokenMentions } from './mentions.js';
import { parsePiece } from './parse-piece.js';
import { countDimensions, inside, listItems, skipDimensions, skipListItem, skipTypeList, type Range } from './skip.js';
import type { Tokens } from './tokens.js';
import type { Block, Mentions, MethodDeclaration, Span, TypeReference, Variable } from './tree.js';

/** Where the parts of a method lie, in tokens. */
export interface MethodLayout {
  readonly kind: MethodDeclaration['kind'];
  readonly prefix: Prefix;
  readonly returnType: Range | undefined;
  readonly name: number;
  /** The `{` of the body, or the `;` in its place. */
  readonly body: number;
  /** The grammar rule for the whole declaration. */
  readonly rule: string;
}

export class OutlinedMethod extends OutlinedDeclaration implements MethodDeclaration {
  readonly kind: MethodDeclaration['kind'];
  readonly name: string;
  readonly arity: number;
  readonly isVarargs: boolean;
  readonly hasBody: boolean;
  readonly #layout: MethodLayout;
  #mentions: Mentions | undefined;
  #parameters: readonly Variable[] | undefined;
  #returnType: TypeReference | undefined;
  #body: Block | undefined;

  constructor(file: FileContext, layout: MethodLayout) {
    const { tokens } = file;
    const { kind, name, body } = layout;
    super(file, layout.prefix, tokens.partner(body));
    this.#layout = layout;
    const parameters = parameterRanges(tokens, layout);
    const lastParameter = parameters.at(-1);
    this.kind = kind;
    this.name = kind === 'initializer' ? '' : tokens.text(name);
    this.arity = parameters.length;
    this.isVarargs = lastParameter !== undefined && tokens.kind(lastParameter.to - 2) === '...';
    this.hasBody = tokens.kind(body) === '{';
  }

  get nameSpan(): Span {
    return this.tokens.span(this.#layout.name);
  }

  get mentions(): Mentions {
    return (this.#mentions ??= new TokenMentions(this.tokens, inside(this.tokens, this.#layout.body)));
  }

  get parameters(): readonly Variable[] {
    return this.#parseParameters();
  }

  get returnType(): TypeReference | undefined {
    const { returnType, name } = this.#layout;
    if (!returnType) return undefined;
    return (this.#returnType ??= this.onDemand(({ tokens }) => {
      const afterParameters = tokens.after(name + 1);
      const dimensions = countDimensions(tokens, afterParameters, skipDimensions(tokens, afterParameters));
      return lowerType(tokens, parsePiece(tokens, 'result', returnType), dimensions);
    }));
  }

  get body(): Block | undefined {
    return this.#parseBody();
  }

  parseOwnParts(): void {
    const { rule, prefix, body } = this.#layout;
    this.onDemand(({ tokens }) =>
      parsePiece(tokens, rule, { from: prefix.first, to: tokens.after(body), wholeUntil: body }),
    );
    this.#parseParameters();
    this.#parseBody();
  }

  #parseParameters(): readonly Variable[] {
    return (this.#parameters ??= this.onDemand((file) =>
      parameterRanges(file.tokens, this.#layout).flatMap((range) =>
        lowerVariables(file, parsePiece(file.tokens, 'formalParameter', range)),
      ),
    ));
  }

  #parseBody(): Block | undefined {
    if (!this.hasBody) return undefined;
    return (this.#body ??= this.onDemand((file) => lowerBlock(file, this.#layout.body)));
  }
}

/** A receiver parameter, `Type this`, is not one. */
function parameterRanges(tokens: Tokens, { kind, name }: MethodLayout): Range[] {
  if (kind !== 'method' && kind !== 'constructor') return [];
  return listItems(tokens, inside(tokens, name + 1)).filter(({ to }) => tokens.kind(to - 1) !== 'this');
}

/** The `{` or `;` that follows the header whose parameters open at `open`. */
export function findBody(tokens: Tokens, open: number, limit: number): number {
  let token = skipDimensions(tokens, tokens.after(open));
  if (tokens.kind(token) === 'throws') token = skipTypeList(tokens, token + 1);
  if (tokens.kind(token) === 'default') token = skipListItem(tokens, token, limit);
  if (tokens.kind(token) === '{' || tokens.kind(token) === ';') return token;
  throw tokens.unexpected(token, '`{` or `;`');
}
