import path from 'node:path';
import type { Finding, Place } from '../engine/finding.js';

/** With forward slashes on every system. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).replaceAll(path.sep, '/');
}

/** `path:line:column`, which editors and terminals can open. */
export function placeLabel(folder: string, at: Place): string {
  return `${relativePath(folder, at.path)}:${at.line}:${at.column}`;
}

/** The finding's place, cut at the end of its first line: a pull request shows an alert only if all its lines changed. */
export function firstLineOf({ at, excerpt }: Finding): Place {
  if (at.endLine === at.line) return at;
  return { ...at, endLine: at.line, endColumn: Math.max(at.column, excerpt.trimEnd().length + 1) };
}
