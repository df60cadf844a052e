import path from 'node:path';
import type { ChalkInstance } from 'chalk';
import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import type { Witness } from '../../rules/diagnostic.js';
import type { Place } from '../engine/finding.js';
import { printable } from './plain-text.js';

const MAX_TEXT_WIDTH = 48;
/** Of the stretch on each side of the line that runs between the two columns. */
const ARM_WIDTH = 4;

interface Row {
  readonly thread: 'A' | 'B';
  readonly text: string;
  /** The index of the step that starts on this row; absent where a step's text carries on. */
  readonly step: number | undefined;
}

/**
 * Draws the steps in two columns, with time running down and the missing edge as a broken arrow:
 *
 *     Thread A                    Thread B
 *     17  writes `routes` ╌╌╌✗
 *                            └╌╌▶ 14  reads `routes`
 */
export function drawWitness(witness: Witness<Place>, file: string, style: ChalkInstance): string[] {
  const rows = layOut(witness, file);
  const leftWidth = Math.max(
    'Thread A'.length,
    ...rows.filter(({ thread }) => thread === 'A').map(({ text }) => stringWidth(text)),
  );
  const from = rows.findIndex(({ step }) => step === witness.missingEdge.from);
  const to = rows.findIndex(({ step }) => step === witness.missingEdge.to);

  const lines = rows.map(({ thread, text }, index) => {
    const [left, right] = thread === 'A' ? [text, ''] : ['', text];
    const leftGap = leftWidth - stringWidth(left) + ARM_WIDTH;
    const blank = ' '.repeat(leftGap);
    let arrow;
    if (index === from) {
      arrow = thread === 'A' ? ` ${dashes(leftGap - 1)}✗` : `${blank}✗${dashes(ARM_WIDTH - 1)}`;
    } else if (index === to && thread === 'A') {
      arrow = ` ◀${dashes(leftGap - 2)}${from < to ? '┘' : '┐'}`;
    } else if (index === to) {
      arrow = `${blank}${from < to ? '└' : '┌'}${dashes(ARM_WIDTH - 2)}▶`;
    } else if (index > Math.min(from, to) && index < Math.max(from, to)) {
      arrow = `${blank}╎`;
    } else {
      arrow = '';
    }
    const padding = right === '' ? '' : ' '.repeat(leftGap + 1 + ARM_WIDTH - arrow.length);
    return left + style.red(arrow) + padding + right;
  });
  return [style.bold(`${'Thread A'.padEnd(leftWidth + 2 * ARM_WIDTH + 1)}Thread B`), ...lines];
}

function layOut({ steps }: Witness<Place>, file: string): Row[] {
  const numberWidth = Math.max(...steps.map(({ at }) => String(at.line).length));
  return steps.flatMap(({ thread, at, text }, step) => {
    const described = at.path === file ? text : `${text} (in ${path.basename(at.path)})`;
    const parts = wrapAnsi(printable(described), MAX_TEXT_WIDTH, { hard: true }).split('\n');
    return parts.map((part, index) => ({
      thread,
      // Wrapping can bring a workflow command to the start of a line.
      text: printable(`${(index === 0 ? String(at.line) : '').padStart(numberWidth)}  ${part}`),
      step: index === 0 ? step : undefined,
    }));
  });
}

function dashes(count: number): string {
  return '╌'.repeat(count);
}
