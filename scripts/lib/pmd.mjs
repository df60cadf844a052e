import { runProgram } from './jmmlint.mjs';

const RULES = ['DoubleCheckedLocking', 'NonThreadSafeSingleton', 'UnsynchronizedStaticFormatter'];

/** The command for PMD's three memory-model rules on two threads. */
export function pmdCommand(targets, cacheFile) {
  return [
    ...['pmd', 'check', ...targets.flatMap((target) => ['--dir', target]), '--threads', '2', '--format', 'json'],
    ...['--rulesets', RULES.map((rule) => `category/java/multithreading.xml/${rule}`).join(',')],
    ...['--no-progress', '--no-fail-on-violation', '--no-fail-on-error'],
    ...(cacheFile === undefined ? ['--no-cache'] : ['--cache', cacheFile]),
  ];
}

/** The absolute paths of those of the files in which PMD reports anything. */
export function filesReportedByPmd(files) {
  return new Set(JSON.parse(runProgram(pmdCommand(files))).files.map((file) => file.filename));
}
