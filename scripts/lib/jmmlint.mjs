import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { MeasureError } from './command.mjs';

/** A baseline that lies in the measured folder must hide nothing. */
export const SCAN_FLAGS = ['--no-baseline', '--exit-zero'];

/** Runs a program to its end and gives its output; any exit code but 0 is a failure. */
export function runProgram([program, ...args], cwd) {
  const result = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: Infinity });
  if (result.error) throw new MeasureError(`cannot start ${program}: ${result.error.message}`);
  if (result.status !== 0) {
    throw new MeasureError(`${program} ended with ${result.signal ?? result.status}:\n${result.stderr.trim()}`);
  }
  return result.stdout;
}

/** The findings of a build in a folder, as the `json` format gives them but with absolute paths. */
export function scan(entry, folder, { preset = 'recommended', exclude = [], files = ['.'] } = {}) {
  if (!statSync(folder).isDirectory()) throw new MeasureError(`${folder} is not a folder`);
  const flags = [...SCAN_FLAGS, '--no-cache', '--format', 'json', '--preset', preset];
  flags.push(...exclude.map((pattern) => `--exclude=${pattern}`));
  const { findings } = JSON.parse(runProgram([process.execPath, entry, ...flags, ...files], folder));
  const absolute = (place) => ({ ...place, path: path.resolve(folder, place.path) });
  return findings.map((finding) => ({ ...absolute(finding), related: finding.related.map(absolute) }));
}

export async function loadApi(entry) {
  const api = path.resolve(entry, '../../dist/index.js');
  if (!existsSync(api)) throw new MeasureError(`${api} is missing: run \`npm run bundle\` in that checkout`);
  return import(pathToFileURL(api).href);
}

/**
 * Whether a message has one of the names in backticks, perhaps qualified or with brackets, as in `this.name[]`.
 * A name after "under" is only the lock of another field.
 */
export function namesAny(message, names) {
  return [...message.matchAll(/(under )?`([^`]+)`/g)].some(([, asLock, code]) => {
    const bare = code.replace(/[([].*$/, '');
    return !asLock && names.includes(bare.slice(bare.lastIndexOf('.') + 1));
  });
}
