import type { CompilationUnit, Expression, Mentions, Span } from '../../src/syntax/tree.js';
import { nodesIn, type TreeNode } from './support.js';

/** Nodes that are empty, stick out of their parent, or whose name is not at their name's span. */
export function misplacedNodes(unit: CompilationUnit): string[] {
  const textOf = ({ start, end }: Span): string => unit.source.text.slice(start, end);
  const isMisplaced = (node: TreeNode, parent: TreeNode | undefined): boolean => {
    const isVariable = (each: TreeNode): boolean => !('kind' in each) && 'initializer' in each;
    const isInside = !parent || isVariable(parent) || (parent.start <= node.start && node.end <= parent.end);
    const nameSpan = node.kind === 'name' || isVariable(node) ? node : (node.nameSpan as Span | undefined);
    const written = nameSpan && node.name !== '' && !('methods' in node) ? textOf(nameSpan) : undefined;
    const isNamedRight = written === undefined || written === node.name || written.includes('\\u');
    return node.start >= node.end || !isInside || !isNamedRight;
  };
  return nodesIn(unit.types)
    .filter(({ node, parent }) => isMisplaced(node, parent))
    .map(({ node }) => `${String(node.kind)} at ${node.start}`);
}

/** What the parsed bodies and initializers hold, and their mentions lack. */
export function missingMentions(unit: CompilationUnit): string[] {
  return nodesIn(unit.types)
    .filter(({ node }) => 'mentions' in node)
    .flatMap(({ node: member }) =>
      nodesIn(member.body ?? member.initializer)
        .filter(({ node, parent }) => !isMentioned(node, parent, member.mentions as Mentions))
        .map(({ node }) => `${String(node.kind)} at ${node.start}`),
    );
}

function isMentioned(node: TreeNode, parent: TreeNode | undefined, mentions: Mentions): boolean {
  const expression = node as unknown as Expression;
  switch (expression.kind) {
    case 'name':
    case 'member':
      return mentions.words.has(expression.name);
    case 'call':
      return mentions.called.has(expression.name);
    case 'method-reference':
      return mentions.called.has(expression.name) && mentions.words.has('::');
    case 'lambda':
      return mentions.words.has('->');
    case 'assignment':
    case 'increment': {
      const { target } = expression;
      return (target.kind !== 'name' && target.kind !== 'member') || mentions.assigned.has(target.name);
    }
    case 'this': {
      const isReceiver = parent?.outer === node || (parent?.target === node && parent.kind !== 'method-reference');
      return isReceiver || mentions.passesThis;
    }
    default:
      return !node.initializer || node.kind === 'enum-constant' || mentions.assigned.has(String(node.name));
  }
}
