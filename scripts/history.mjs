import { count } from './lib/collections.mjs';
import { entryOption, existingPath, run, script } from './lib/command.mjs';
import { readCases, scoreCase } from './lib/history.mjs';
import { scan } from './lib/jmmlint.mjs';
import { filesReportedByPmd } from './lib/pmd.mjs';
import { describeFinding, printList, printTable, rowsWithTotal, share } from './lib/print.mjs';

function columns(faults, withPmd) {
  const shareOf = (cases, test) => share(count(cases, test), cases.length);
  const sound = (cases) => cases.filter((each) => each.soundFix);
  const table = {
    'Caught by default': (cases) => shareOf(cases, (each) => each.byDefault),
    'Caught by strict': (cases) => shareOf(cases, (each) => each.byStrict),
    'Quiet after fix': (cases) => shareOf(sound(cases), (each) => each.remaining.length === 0),
    'Quiet in strict': (cases) => shareOf(sound(cases), (each) => each.remainingInStrict.length === 0),
  };
  if (!withPmd) return table;
  // PMD's messages name no field, so it gets credit for any violation in the file.
  const reported = filesReportedByPmd(faults.flatMap(({ before }) => before));
  return {
    ...table,
    'PMD, at most': (cases) => shareOf(cases, (each) => each.before.some((file) => reported.has(file))),
  };
}

function printFailures(cases, findings) {
  const listCases = (title, test) =>
    printList(
      title,
      cases.filter(test).map(({ id, rule, names, why = '' }) => `${id} ${rule} (${names.join(', ')}) ${why}`),
    );
  listCases('Missed by both presets', (each) => !each.byDefault && !each.byStrict);
  listCases('Caught by strict only', (each) => !each.byDefault && each.byStrict);
  const remaining = cases.filter((each) => each.soundFix).flatMap((each) => each.remaining);
  printList('Reported after a sound fix', remaining.map(describeFinding));
  printList('Not analysed', findings.filter(({ ruleId }) => ruleId === 'parse-error').map(describeFinding));
}

function measure(folder, { entry, pmd }) {
  const faults = readCases(folder);
  const files = faults.flatMap(({ before, after }) => [...before, ...after]);
  const findings = {
    recommended: scan(entry, folder, { files }),
    strict: scan(entry, folder, { files, preset: 'strict' }),
  };
  const cases = faults.map((fault) => scoreCase(fault, findings));
  const table = columns(faults, pmd);
  const cellsOf = (group) => Object.values(table).map((cell) => cell(group));
  printTable(
    ['Rule', ...Object.keys(table)],
    rowsWithTotal(cases, (each) => each.rule, cellsOf),
  );
  printFailures(cases, findings.recommended);
}

await run(
  script('history', 'Scores a build on faults that maintainers fixed. See docs/measuring.md.')
    .argument('<folder>', 'holds a folder for each fault, with case.json, before/ and after/', existingPath)
    .option('--pmd', "also run PMD's three memory-model rules (needs pmd on PATH)")
    .addOption(entryOption())
    .action(measure),
);
