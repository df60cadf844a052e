import type { FileContext } from './file-context.js';
import { lowerExpression } from './lower-expressions.js';
import { lowerType } from './lower-types.js';
import { child, itemsOf, type ParseNode } from './parse-node.js';
import { parsePiece } from './parse-piece.js';
import { countDimensions, inside, listItems } from './skip.js';
import type { Annotation, Variable } from './tree.js';

const NO_ANNOTATIONS: readonly Annotation[] = [];

/** Lowers whatever has modifiers, a type and declarators: locals, parameters of all kinds, and type patterns. */
export function lowerVariables(file: FileContext, node: ParseNode): Variable[] {
  const { tokens } = file;
  if (node.rule === 'token') {
    const [start, end] = [tokens.start(node.first), tokens.end(node.first)];
    const name = tokens.text(node.first);
    return [{ start, end, name, type: undefined, annotations: NO_ANNOTATIONS, initializer: undefined }];
  }

  const typeIndex = node.children.findIndex(
    ({ rule, first }) => rule !== 'annotation' && tokens.kind(first) !== 'final',
  );
  const written = child(node, typeIndex);
  const type = written.rule === 'catchType' ? child(written, 0) : written;
  const annotations = annotationsOf(file, node, typeIndex);
  const varargs = node.rule === 'variableArityParameter' ? 1 : 0;

  return itemsOf(child(node, -1), 'variableDeclaratorList').map((declarator) => {
    const hasInitializer = declarator.rule === 'variableDeclarator';
    const { first, last } = hasInitializer ? child(declarator, 0) : declarator;
    return {
      start: tokens.start(first),
      end: tokens.end(first),
      name: tokens.text(first),
      type: lowerType(tokens, type, varargs + countDimensions(tokens, first, last)),
      annotations,
      initializer: hasInitializer ? lowerExpression(file, child(declarator, 1)) : undefined,
    };
  });
}

/** For the places where java-parser accepts a list of declarators and Java does not. */
export function lowerOneVariable(file: FileContext, node: ParseNode): Variable {
  const [variable, ...others] = lowerVariables(file, node);
  if (!variable || others.length > 0) throw file.tokens.unexpected(node.first);
  return variable;
}

function annotationsOf(file: FileContext, node: ParseNode, modifierCount: number): readonly Annotation[] {
  if (modifierCount === 0) return NO_ANNOTATIONS;
  const annotations = node.children.slice(0, modifierCount).filter(({ rule }) => rule === 'annotation');
  if (annotations.length === 0) return NO_ANNOTATIONS;
  const starts = annotations.map(({ first }) => first);
  return file.variableAnnotations(starts, file.tokens.span(node.first, node.last));
}

export function isPattern({ rule }: ParseNode): boolean {
  return rule === 'localVariableDeclaration' || rule === 'recordPattern';
}

/** The variables that a pattern binds, at any depth. */
export function lowerBindings(file: FileContext, pattern: ParseNode): Variable[] {
  if (pattern.rule === 'token') return [];
  if (pattern.rule !== 'recordPattern') return lowerVariables(file, pattern);
  const { tokens } = file;
  return listItems(tokens, inside(tokens, tokens.partner(pattern.last))).flatMap((component) =>
    lowerBindings(file, parsePiece(tokens, 'componentPattern', component)),
  );
}

/** The type that a pattern tests for. */
export function patternType(pattern: ParseNode): ParseNode {
  return child(pattern, pattern.rule === 'recordPattern' ? 0 : -2);
}
