/**
 * What is kept of java-parser's CST. A rule that only wraps another is replaced by it, whatever is one token long is a
 * `token`, and keywords and punctuation that are parts of a longer rule have no node.
 */
export interface ParseNode {
  /** The name of the rule in java-parser's grammar, or `token`. */
  readonly rule: string;
  readonly first: number;
  readonly last: number;
  /** In source order. */
  readonly children: readonly ParseNode[];
}

const NO_CHILDREN: readonly ParseNode[] = [];

export function tokenNode(token: number): ParseNode {
  return { rule: 'token', first: token, last: token, children: NO_CHILDREN };
}

/** A child that the grammar guarantees. A negative index counts from the end. */
export function child(node: ParseNode, index: number): ParseNode {
  const found = node.children.at(index);
  if (!found) throw new Error(`java-parser gave a ${node.rule} without part ${index}`);
  return found;
}

export function childOfRule(node: ParseNode, rule: string): ParseNode | undefined {
  return node.children.find((each) => each.rule === rule);
}

/** The items of a list, which is replaced by its item when it has only one. */
export function itemsOf(node: ParseNode | undefined, listRule: string): readonly ParseNode[] {
  if (!node) return NO_CHILDREN;
  return node.rule === listRule ? node.children : [node];
}
