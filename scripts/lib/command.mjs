import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError, Option } from 'commander';

const OWN_ENTRY = fileURLToPath(new URL('../../bin/jmmlint.js', import.meta.url));

/** A failure that the user can act on, shown without a stack trace. */
export class MeasureError extends Error {}

export function existingPath(text) {
  if (!existsSync(text)) throw new InvalidArgumentError('It does not exist.');
  return path.resolve(text);
}

export function existingPaths(text, earlier = []) {
  return [...earlier, existingPath(text)];
}

export function positiveInteger(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

export function entryOption() {
  return new Option('--entry <file>', 'the bin/jmmlint.js of the build to measure')
    .argParser(existingPath)
    .default(OWN_ENTRY, 'this checkout');
}

export function excludeOption() {
  return new Option('--exclude <glob>', 'leave out these files of each folder (can be repeated)').argParser(
    (pattern, earlier = []) => [...earlier, pattern],
  );
}

/** Like jmmlint itself, a script exits 2 when it cannot run. */
export function script(name, description) {
  return new Command(`node scripts/${name}.mjs`)
    .description(description)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
}

export async function run(command) {
  try {
    await command.parseAsync();
  } catch (error) {
    const isFileError = error.syscall !== undefined;
    if (!(error instanceof MeasureError || isFileError)) throw error;
    command.error(`error: ${error.message}`);
  }
}
