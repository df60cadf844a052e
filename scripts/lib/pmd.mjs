import { runProgram } from './jmmlint.mjs';

const RULES = ['DoubleCheckedLocking', 'NonThreadSafeSingleton', 'UnsynchronizedStaticFormatter'];

/** The command for PMD's three memory-model rules on two threads. */
export function pmdCommand(target, cacheFile) {
  return [
    ...['pmd', 'check', '--dir', target, '--threads', '2', '--format', 'json'],
    ...['--rulesets', RULES.map((rule) => `category/java/multithreading.xml/${rule}`).join(',')],
    ...['--no-progress', '--no-fail-on-violation', '--no-fail-on-error'],
    ...(cacheFile === undefined ? ['--no-cache'] : ['--cache', cacheFile]),
  ];
}

/** The absolute paths of the files in which PMD reports anything. */
export function filesReportedByPmd(folder) {
  return new Set(JSON.parse(runProgram(pmdCommand(folder))).files.map((file) => file.filename));
}
