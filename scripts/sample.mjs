import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  entryOption,
  excludeOption,
  existingPaths,
  MeasureError,
  positiveInteger,
  run,
  script,
} from './lib/command.mjs';
import { scan } from './lib/jmmlint.mjs';
import { describeFinding, printList, printTable, rowsWithTotal, share } from './lib/print.mjs';
import { drawSheet, LABELS, readSheet, tally } from './lib/sheet.mjs';

const ruleOf = (entry) => entry.rule;

function draw(folders, { entry, output, seed, size, exclude, without = [] }) {
  if (existsSync(output)) throw new MeasureError(`${output} exists and may hold labels: name a new file`);
  const earlierSheets = without.map(readSheet);
  const scanned = folders.flatMap((folder) =>
    scan(entry, folder, { exclude }).map((finding) => ({
      ...finding,
      folder,
      pathInFolder: path.relative(folder, finding.path),
    })),
  );
  const isParseError = (finding) => finding.ruleId === 'parse-error';
  const findings = scanned.filter((finding) => !isParseError(finding));
  const sheet = drawSheet(findings, { seed, size, earlierSheets });
  writeFileSync(output, `${JSON.stringify(sheet, undefined, 2)}\n`, { flag: 'wx' });

  const cellsOf = (entries, rule) => [sheet.population[rule] ?? findings.length, entries.length];
  printTable(['Rule', 'Findings', 'Sampled'], rowsWithTotal(sheet.findings, ruleOf, cellsOf));
  printList('Not analysed', scanned.filter(isParseError).map(describeFinding));
}

function printTally(files) {
  const entries = files.flatMap((file) => readSheet(file).findings);
  const cellsOf = (group) => {
    const counts = tally(group);
    return [...LABELS.map((label) => counts[label]), counts.unlabelled, share(counts.right, counts.labelled)];
  };
  printTable(
    ['Rule', 'Right', 'Harmless', 'Wrong', 'Unlabelled', 'Precision'],
    rowsWithTotal(entries, ruleOf, cellsOf),
  );
  for (const label of ['wrong', 'harmless']) {
    const describe = (each) => describeFinding({ ...each, ruleId: each.rule, message: each.reason || each.message });
    printList(`Labelled ${label}`, entries.filter((each) => each.label === label).map(describe));
  }
}

const command = script('sample', 'Measures precision on a random sample of default findings. See docs/measuring.md.');
command
  .command('draw')
  .description('Scans folders and writes a sheet of findings to be labelled.')
  .argument('<folders...>', 'one for each project', existingPaths)
  .requiredOption('-o, --output <file>', 'the sheet to create')
  .option('--size <n>', 'findings a rule', positiveInteger, 20)
  .option('--seed <text>', 'picks the sample', '1')
  .option('--without <sheet>', 'leave out the findings of an earlier sheet (can be repeated)', existingPaths)
  .addOption(excludeOption())
  .addOption(entryOption())
  .action(draw);
command
  .command('tally')
  .description('Counts the labels of sheets by rule.')
  .argument('<sheets...>', 'labelled sheets', existingPaths)
  .action(printTally);
await run(command);
