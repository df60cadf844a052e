// src/syntax is all that the mutants share with jmmlint: sites chosen by the analysis would flatter it.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** The package does not export its syntax tree, so it is compiled here, in memory. */
async function loadSyntax() {
  const folder = new URL('../../../src/syntax/', import.meta.url);
  const { outputFiles } = await build({
    stdin: {
      contents: "export * from './index.js'; export * from './source-text.js';",
      resolveDir: fileURLToPath(folder),
    },
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
    define: { 'import.meta.url': JSON.stringify(folder.href) },
  });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

export const { JavaSyntaxError, parseJava, SourceText } = await loadSyntax();

/** Every property that can hold nodes. */
const CHILDREN = `types fields methods declaration parameters parameter variable variables bindings initializer setup
  resources lock selector constants guard test iterable target array outer left operand index right args sizes elements
  value detail expression whenTrue whenFalse body statements cases updates catches finalizer`.split(/\s+/);

/** A node with the way up to its file's root. */
export class Place {
  constructor(node, parent) {
    this.node = node;
    this.parent = parent;
    this.children = CHILDREN.flatMap((key) => node[key] ?? []).map((child) => new Place(child, this));
  }

  /** This place and all within it. */
  descendants() {
    return [this, ...this.children.flatMap((child) => child.descendants())];
  }

  /** From the parent outwards. */
  ancestors() {
    return this.parent ? [this.parent, ...this.parent.ancestors()] : [];
  }

  enclosing(test) {
    return this.ancestors().find((place) => test(place.node));
  }

  isWithin(span) {
    return span.start <= this.node.start && this.node.end <= span.end;
  }
}

export const isType = (node) => 'fields' in node;
export const isMethod = (node) => 'hasBody' in node;
export const isVariable = (node) => node.kind === undefined && 'annotations' in node;
/** What runs on its own: a method, constructor, initializer block, field initializer or lambda. */
export const isRoutine = (node) => isMethod(node) || 'hasInitializer' in node || node.kind === 'lambda';
export const isMonitor = (node) =>
  node.kind === 'synchronized' || (isMethod(node) && node.modifiers.has('synchronized'));

export const simpleName = (dotted) => dotted.slice(dotted.lastIndexOf('.') + 1);

export function annotation(declaration, name) {
  return declaration.annotations?.find((each) => simpleName(each.name) === name);
}

/** The assignment that a statement consists of, if any. */
export function assignmentIn(statement) {
  const expression = statement.kind === 'expression' ? statement.expression : undefined;
  return expression?.kind === 'assignment' && expression.operator === '=' ? expression : undefined;
}
