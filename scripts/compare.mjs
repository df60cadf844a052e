import { Option } from 'commander';
import { count } from './lib/collections.mjs';
import { entryOption, excludeOption, existingPath, existingPaths, run, script } from './lib/command.mjs';
import { difference } from './lib/difference.mjs';
import { scan } from './lib/jmmlint.mjs';
import { describeFinding, printList, printTable, rowsWithTotal } from './lib/print.mjs';

function compare(folders, { base, entry, ...settings }) {
  const [before, after] = [base, entry].map((build) => folders.flatMap((folder) => scan(build, folder, settings)));
  const { removed, added, changed } = difference(before, after);
  const columns = { Before: before, After: after, Removed: removed, Added: added, Changed: changed };
  const sets = Object.values(columns).map((findings) => new Set(findings));
  const cellsOf = (group) => sets.map((set) => count(group, (finding) => set.has(finding)));
  printTable(
    ['Rule', ...Object.keys(columns)],
    rowsWithTotal([...before, ...after], (finding) => finding.ruleId, cellsOf),
  );
  printList('Removed', removed.map(describeFinding));
  printList('Added', added.map(describeFinding));
  printList('Changed in message or level', changed.map(describeFinding));
  if (removed.length + added.length + changed.length > 0) process.exitCode = 1;
}

await run(
  script('compare', 'Lists the findings that differ between two builds, and exits 1 if any do. See docs/measuring.md.')
    .argument('<folders...>', 'folders of Java source', existingPaths)
    .requiredOption('--base <file>', 'the bin/jmmlint.js of the earlier build', existingPath)
    .addOption(excludeOption())
    .addOption(entryOption())
    .addOption(
      new Option('--preset <name>', 'for both builds').choices(['recommended', 'strict']).default('recommended'),
    )
    .action(compare),
);
