import type { Tokens } from './tokens.js';
import type { Span } from './tree.js';

export function commentSpans(tokens: Tokens): Span[] {
  return Array.from({ length: tokens.commentBounds.length / 2 }, (_, index) => commentSpan(tokens, index));
}

/** The last documentation comment between `token` and the token before it. */
export function javadocBefore(tokens: Tokens, token: number): string | undefined {
  const { text } = tokens.source;
  const earliest = token === 0 ? 0 : tokens.end(token - 1);
  const isInGap = (index: number): boolean => index >= 0 && commentSpan(tokens, index).start >= earliest;

  for (let index = countCommentsBefore(tokens, tokens.start(token)) - 1; isInGap(index); index--) {
    const { start, end } = commentSpan(tokens, index);
    if (text.startsWith('/**', start) && end - start > '/**/'.length) return text.slice(start, end);
    if (!text.startsWith('///', start)) continue;
    while (isInGap(index - 1) && continuesRun(tokens, index)) index--;
    return text.slice(commentSpan(tokens, index).start, end);
  }
  return undefined;
}

/** Whether the line above this comment holds a `///` comment. */
function continuesRun(tokens: Tokens, index: number): boolean {
  const { text } = tokens.source;
  const above = commentSpan(tokens, index - 1);
  const gap = text.slice(above.end, commentSpan(tokens, index).start);
  return text.startsWith('///', above.start) && /^(?:\r\n?|\n)[ \t\f]*$/.test(gap);
}

function commentSpan({ commentBounds }: Tokens, index: number): Span {
  return { start: commentBounds[2 * index] ?? 0, end: commentBounds[2 * index + 1] ?? 0 };
}

function countCommentsBefore(tokens: Tokens, offset: number): number {
  let low = 0;
  let high = tokens.commentBounds.length / 2;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (commentSpan(tokens, middle).start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
