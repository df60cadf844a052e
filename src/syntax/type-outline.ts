/** Finds a type's members from their tokens alone. It accepts more than Java does: java-parser has the last word. */
import { emptyPrefix, OutlinedDeclaration, readPrefix, startsType, type Prefix } from './declaration.js';
import { outlineEnumConstants, outlineFields, outlineRecordComponent, type OutlinedField } from './field-outline.js';
import type { FileContext } from './file-context.js';
import { findBody, OutlinedMethod, type MethodLayout } from './method-outline.js';
import { inside, listItems, skipAngles, skipType, type Range } from './skip.js';
import { syntaxError } from './syntax-error.js';
import { kinds } from './token-kinds.js';
import type { Tokens } from './tokens.js';
import type { Span, TypeDeclaration, TypeReference } from './tree.js';
import { EMPTY_HEADER, findTypeBody, lowerTypeHeader, parseTypeHeader, type TypeHeader } from './type-header.js';

/** The members of a body, as they are found. */
export interface Members {
  /** The token at which the body ends. */
  readonly limit: number;
  /** The grammar rule for a member of this kind of body. */
  readonly rule: string;
  readonly fields: OutlinedField[];
  readonly methods: OutlinedMethod[];
  readonly types: OutlinedType[];
}

interface TypeLayout {
  readonly kind: TypeDeclaration['kind'];
  readonly prefix: Prefix;
  readonly last: number;
  readonly name: string;
  readonly nameSpan: Span;
  /** Undefined if there is a header to parse. */
  readonly header: TypeHeader | undefined;
  readonly members: Members;
}

const MEMBER_RULES: ReadonlyMap<string, string> = new Map([
  ['record', 'recordBodyDeclaration'],
  ['interface', 'interfaceMemberDeclaration'],
  ['@', 'annotationInterfaceMemberDeclaration'],
]);
const TYPE_STARTS = kinds('name', 'primitive', 'void');

export class OutlinedType extends OutlinedDeclaration implements TypeDeclaration {
  readonly kind: TypeDeclaration['kind'];
  readonly name: string;
  readonly nameSpan: Span;
  readonly fields: readonly OutlinedField[];
  readonly methods: readonly OutlinedMethod[];
  readonly types: readonly OutlinedType[];
  readonly #layout: TypeLayout;
  #header: TypeHeader | undefined;

  constructor(file: FileContext, layout: TypeLayout) {
    super(file, layout.prefix, layout.last);
    this.#layout = layout;
    this.#header = layout.header;
    this.kind = layout.kind;
    this.name = layout.name;
    this.nameSpan = layout.nameSpan;
    ({ fields: this.fields, methods: this.methods, types: this.types } = layout.members);
  }

  get typeParameters(): readonly string[] {
    return this.#parseHeader().typeParameters;
  }

  get superclass(): TypeReference | undefined {
    return this.#parseHeader().superclass;
  }

  get interfaces(): readonly TypeReference[] {
    return this.#parseHeader().interfaces;
  }

  parseOwnParts(): void {
    const { header, prefix, last } = this.#layout;
    if (!header) this.onDemand(({ tokens }) => parseTypeHeader(tokens, prefix.first, tokens.partner(last)));
  }

  #parseHeader(): TypeHeader {
    return (this.#header ??= this.onDemand(({ tokens }) => {
      const keyword = this.#layout.prefix.next;
      const body = tokens.partner(this.#layout.last);
      const isNameOnly = body === keyword + 2;
      return isNameOnly ? EMPTY_HEADER : lowerTypeHeader(tokens, parseTypeHeader(tokens, keyword, body));
    }));
  }
}

function noMembers(limit: number, rule = 'classBodyDeclaration'): Members {
  return { limit, rule, fields: [], methods: [], types: [] };
}

/** Outlines the type whose keyword follows `prefix`. */
export function outlineType(file: FileContext, prefix: Prefix): { type: OutlinedType; next: number } {
  const { tokens } = file;
  const keyword = tokens.text(prefix.next);
  const kind = keyword === 'class' || keyword === 'enum' || keyword === 'record' ? keyword : 'interface';
  const nameToken = prefix.next + (keyword === '@' ? 2 : 1);
  const body = findTypeBody(tokens, nameToken, kind === 'record');
  const name = tokens.text(nameToken);
  const last = tokens.partner(body);

  const members = noMembers(last, MEMBER_RULES.get(keyword));
  if (kind === 'record') {
    const components = listItems(tokens, inside(tokens, skipAngles(tokens, nameToken + 1)));
    for (const component of components) members.fields.push(outlineRecordComponent(file, component));
  }
  outlineMembers(file, kind === 'enum' ? outlineEnumConstants(file, body + 1, name, members) : body + 1, members);
  const layout: TypeLayout = { kind, prefix, last, name, nameSpan: tokens.span(nameToken), header: undefined, members };
  return { type: new OutlinedType(file, layout), next: last + 1 };
}

export function outlineAnonymousClass(
  file: FileContext,
  open: number,
  nameSpan: Span,
  superclass: TypeReference,
): OutlinedType {
  const last = file.tokens.partner(open);
  const members = noMembers(last);
  outlineMembers(file, open + 1, members);
  const header = { ...EMPTY_HEADER, superclass };
  return new OutlinedType(file, {
    kind: 'class',
    prefix: emptyPrefix(open),
    last,
    name: '',
    nameSpan,
    header,
    members,
  });
}

/** The types from `first` to the end of the file, or the one class that a compact source file declares. */
export function outlineTopLevel(file: FileContext, first: number, hasPackage: boolean): OutlinedType[] {
  const { tokens } = file;
  const members = noMembers(tokens.count, 'typeDeclaration');
  outlineMembers(file, first, members);
  const { fields, methods, types } = members;
  const isCompact = !hasPackage && methods.some(({ kind }) => kind === 'method');
  const misplaced = isCompact ? methods.find(({ kind }) => kind !== 'method') : (fields[0] ?? methods[0]);
  if (misplaced) throw syntaxError(tokens.source, misplaced.start, 'expected a class, interface, enum or record');
  if (!isCompact) return types;

  const name = tokens.source.path.replace(/^.*[\\/]/s, '').replace(/\.java$/, '');
  const nameSpan = tokens.span(first);
  const last = tokens.count - 1;
  const prefix = emptyPrefix(first);
  return [new OutlinedType(file, { kind: 'class', prefix, last, name, nameSpan, header: EMPTY_HEADER, members })];
}

function outlineMembers(file: FileContext, first: number, members: Members): void {
  for (let token = first; token < members.limit;) {
    token = file.tokens.kind(token) === ';' ? token + 1 : outlineMember(file, readPrefix(file.tokens, token), members);
  }
}

/** Adds the member that starts with `prefix`, and returns the token after it. */
function outlineMember(file: FileContext, prefix: Prefix, members: Members): number {
  const { tokens } = file;
  if (startsType(tokens, prefix.next)) {
    const { type, next } = outlineType(file, prefix);
    members.types.push(type);
    return next;
  }

  const addMethod = (kind: MethodLayout['kind'], name: number, body: number, returnType?: Range): number => {
    if (kind !== 'method') tokens.expect(body, '{');
    members.methods.push(new OutlinedMethod(file, { kind, prefix: whole, returnType, name, body, rule: members.rule }));
    return tokens.after(body);
  };
  const whole = pastTypeParameters(tokens, prefix);
  const from = whole.next;
  if (tokens.kind(prefix.next) === '{') return addMethod('initializer', prefix.first, from);
  if (!TYPE_STARTS.has(tokens.kind(from))) throw tokens.unexpected(from, 'a declaration');
  if (tokens.kind(from) === 'name') {
    const second = tokens.kind(from + 1);
    if (second === '(') return addMethod('constructor', from, findBody(tokens, from + 1, members.limit));
    if (second === '{' && members.rule === 'recordBodyDeclaration')
      return addMethod('compact-constructor', from, from + 1);
  }

  const type = { from, to: skipType(tokens, from) };
  const afterName = tokens.expect(type.to, 'name');
  if (tokens.kind(afterName) !== '(') return outlineFields(file, prefix, type, members);
  return addMethod('method', type.to, findBody(tokens, afterName, members.limit), type);
}

/** A generic method may have more annotations after its type parameters. */
function pastTypeParameters(tokens: Tokens, prefix: Prefix): Prefix {
  const afterParameters = skipAngles(tokens, prefix.next);
  if (afterParameters === prefix.next) return prefix;
  const { next, annotations } = readPrefix(tokens, afterParameters);
  return { ...prefix, next, annotations: [...prefix.annotations, ...annotations] };
}
