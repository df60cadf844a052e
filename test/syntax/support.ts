import { JavaSyntaxError, parseJava } from '../../src/syntax/index.js';
import { SourceText } from '../../src/syntax/source-text.js';
import type {
  CompilationUnit,
  Expression,
  MethodDeclaration,
  Span,
  Statement,
  TypeDeclaration,
  TypeReference,
} from '../../src/syntax/tree.js';

export function parse(text: string, path = 'Sample.java'): CompilationUnit {
  return parseJava(new SourceText(path, text));
}

export function typeOf(text: string): TypeDeclaration {
  const unit = parse(text);
  unit.parseAll();
  return unit.types[0]!;
}

export function methodOf(member: string): MethodDeclaration {
  return typeOf(`class A { ${member} }`).methods[0]!;
}

export function statementsOf(code: string): readonly Statement[] {
  return methodOf(`void m() { ${code} }`).body!.statements;
}

export function expressionOf(code: string): Expression {
  return typeOf(`class A { Object f = ${code}; }`).fields[0]!.initializer!;
}

/** `line:column cause` of the syntax error that `read` throws. */
export function errorOf(read: () => unknown): string | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (!(error instanceof JavaSyntaxError)) throw error;
    const { line, column } = error.source.positionAt(error.offset);
    return `${line}:${column} ${error.message}`;
  }
}

export function showType(type: TypeReference | undefined): string {
  if (!type) return '-';
  const args = type.typeArguments.length > 0 ? `<${type.typeArguments.map(showType).join(',')}>` : '';
  return type.name + args + '[]'.repeat(type.dimensions);
}

export type TreeNode = Span & Record<string, unknown>;

const ON_DEMAND = 'typeParameters superclass interfaces type initializer parameters returnType body values'.split(' ');

/** A node's properties, those on demand too. */
function entriesOf(node: object): [string, unknown][] {
  const keys = new Set([...Object.keys(node), ...ON_DEMAND.filter((key) => key in node)]);
  for (const key of ['source', 'mentions']) keys.delete(key);
  return [...keys].map((key) => [key, (node as Record<string, unknown>)[key]]);
}

/** The tree as plain data, which parses all of it. */
export function plain(value: unknown, omitted: readonly string[] = []): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, (item) => plain(item, omitted));
  const kept = entriesOf(value).filter(([key]) => !omitted.includes(key));
  return Object.fromEntries(kept.map(([key, part]) => [key, plain(part, omitted)]));
}

export function withoutPositions(value: unknown): unknown {
  return plain(value, ['start', 'end', 'nameSpan', 'typeStart', 'values']);
}

/** Every node at or under `root`, with the node that holds it. */
export function nodesIn(root: unknown): { node: TreeNode; parent: TreeNode | undefined }[] {
  const found: { node: TreeNode; parent: TreeNode | undefined }[] = [];
  const waiting: [unknown, TreeNode | undefined][] = [[root, undefined]];
  for (const [value, parent] of waiting) {
    if (typeof value !== 'object' || value === null) continue;
    const node = 'start' in value ? (value as TreeNode) : undefined;
    if (node) found.push({ node, parent });
    for (const [key, part] of entriesOf(value)) if (key !== 'nameSpan') waiting.push([part, node ?? parent]);
  }
  return found;
}

/** A statement or expression as an S-expression: its kind, then its parts in the order of tree.ts. */
export function show(value: unknown): string {
  if (value === undefined) return '-';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map(show).join(' ')}]`;
  if ('dimensions' in value) return showType(value as TypeReference);
  const node = value as TreeNode;
  if ('methods' in node) return `{${node.kind} ${node.name}}`;
  if (node.kind === 'name') return String(node.name);
  if (node.kind === 'literal') return String(node.text);
  if (node.kind === 'binary') return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
  const parts = Object.entries(node).filter(([key]) => !['start', 'end', 'nameSpan', 'annotations'].includes(key));
  return `(${parts.map(([, part]) => show(part)).join(' ')})`;
}
