import { expect, it, onTestFinished, vi } from 'vitest';
import { ProgressBar } from '../../src/cli/progress.js';

it('appears only in a long scan, and clears its line', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const written: string[] = [];
  const bar = new ProgressBar((text) => written.push(text));
  bar.update(1, 8);
  bar.clear();
  expect(written).toEqual([]);
  vi.advanceTimersByTime(1000);
  bar.update(4, 8);
  bar.update(5, 8);
  bar.clear();
  expect(written).toEqual([`\r\x1b[K${'█'.repeat(12)}${'░'.repeat(12)} 4/8 files`, '\r\x1b[K']);
});
