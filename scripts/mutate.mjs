import path from 'node:path';
import { Option } from 'commander';
import { count, shuffled, spreadOver } from './lib/collections.mjs';
import { entryOption, excludeOption, existingPaths, positiveInteger, run, script } from './lib/command.mjs';
import { loadApi } from './lib/jmmlint.mjs';
import { KINDS, readSource, sitesInFolder } from './lib/mutants/sites.mjs';
import { outcomeOf, trySites } from './lib/mutants/trial.mjs';
import { printList, printTable, rowsWithTotal, share, shortPath } from './lib/print.mjs';

const describe = ({ path: file, line, kind, what }) => `${shortPath(file)}:${line} ${kind}: ${what}`;

/** Spread over kinds, then folders, then files, so that no generated or repetitive code fills the sample. */
function inSampleOrder(sites, seed) {
  const keyOf = (site) => [path.relative(site.folder, site.path), site.kind, site.line, site.what];
  const spreads = [(site) => site.kind + site.path, (site) => site.kind + site.folder, (site) => site.kind];
  return spreads.reduce((ordered, groupOf) => spreadOver(ordered, groupOf), shuffled(sites, seed, keyOf));
}

function printOutcomes(sites, tried) {
  const cellsOf = (group, kind) => {
    const counted = (outcome) => count(group, (site) => site.outcome === outcome);
    const available = count(sites, (site) => kind === 'all' || site.kind === kind);
    return [available, counted('set aside'), share(counted('reported'), group.length - counted('set aside'))];
  };
  printTable(
    ['Kind', 'Sites', 'Set aside', 'Reported'],
    rowsWithTotal(tried, (site) => site.kind, cellsOf),
  );
  const withOutcome = (outcome) =>
    tried
      .filter((site) => site.outcome === outcome)
      .map(describe)
      .sort();
  printList('Survivors', withOutcome('survived'));
  printList('Set aside, because the field or a parse error is reported without the edit', withOutcome('set aside'));
}

async function mutate(folders, { entry, kind: kinds, exclude, seed, size, list }) {
  const searched = folders.map((folder) => sitesInFolder(folder, { kinds, exclude }));
  const sites = inSampleOrder(
    searched.flatMap((each) => each.sites),
    seed,
  );
  if (list) {
    printList(`Drawn from ${sites.length} sites`, sites.slice(0, size).map(describe));
  } else {
    const { lintText } = await loadApi(entry);
    const judge = (site) => outcomeOf(site, readSource(site.path), (text) => lintText(text, { path: site.path }));
    printOutcomes(sites, trySites(sites, size, judge));
  }
  printList('Not searched, because they do not parse', searched.flatMap((each) => each.unparsed).map(shortPath));
}

await run(
  script('mutate', 'Breaks correct code in memory, one edit at a time, and counts the reports. See docs/measuring.md.')
    .argument('<folders...>', 'one for each project; they are only read', existingPaths)
    .addOption(
      new Option('--kind <kinds...>', 'of edit').choices(Object.keys(KINDS)).default(Object.keys(KINDS), 'all'),
    )
    .option('--size <n>', 'mutants in all', positiveInteger, 200)
    .option('--seed <text>', 'picks the mutants', '1')
    .option('--list', 'only list the edits')
    .addOption(excludeOption())
    .addOption(entryOption())
    .action(mutate),
);
