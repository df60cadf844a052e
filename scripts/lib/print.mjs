import path from 'node:path';
import { sortedGroups } from './collections.mjs';

/** Paths and messages come from scanned code, which must not be able to steer the terminal. */
export function print(line = '') {
  console.log(line.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd'));
}

export function printList(title, lines) {
  if (lines.length === 0) return;
  print();
  print(`${title} (${lines.length}):`);
  for (const line of lines) print(`  ${line}`);
}

/** In Markdown, so that it can go into the docs as it is. */
export function printTable(header, rows) {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const printRow = (row) => print(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
  printRow(cells[0]);
  printRow(widths.map((width) => '-'.repeat(width)));
  cells.slice(1).forEach(printRow);
}

/** A row for each group and a last one for all items. */
export function rowsWithTotal(items, keyOf, cellsOf) {
  return [...sortedGroups(items, keyOf), ['all', items]].map(([key, group]) => [key, ...cellsOf(group, key)]);
}

/** Rounded down, so that a figure never seems to reach a target that it misses. */
export function share(part, whole) {
  return whole === 0 ? '-' : `${part}/${whole} (${Math.floor((100 * part) / whole)}%)`;
}

/** Relative to the working folder if it lies inside it. */
export function shortPath(file) {
  const relative = path.relative('.', file);
  return relative.startsWith('..') ? file : relative;
}

export function describeFinding({ path: file, line, ruleId, message }) {
  return `${shortPath(file)}:${line} ${ruleId}: ${message}`;
}
