import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import glob from 'fast-glob';
import { MeasureError } from './command.mjs';

export function javaFiles(folder, exclude = []) {
  const found = glob.sync('**/*.java', { cwd: folder, ignore: exclude, followSymbolicLinks: false });
  return found.sort().map((file) => path.join(folder, file));
}

export function readJson(file) {
  const text = readFileSync(file, 'utf8');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new MeasureError(`${file} is not JSON: ${error.message}`);
  }
}

export function withScratchFolder(use) {
  const folder = mkdtempSync(path.join(tmpdir(), 'jmmlint-measure-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
