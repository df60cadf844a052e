import { median } from './lib/collections.mjs';
import { entryOption, MeasureError, positiveInteger, run, script } from './lib/command.mjs';
import { generatedClass } from './lib/generated-class.mjs';
import { loadApi } from './lib/jmmlint.mjs';
import { printTable } from './lib/print.mjs';

async function measure({ entry, parts, factor, runs }) {
  const { lintText } = await loadApi(entry);
  const sizes = [parts, parts * factor];
  const sources = sizes.map(generatedClass);
  const timeOnce = (source) => {
    const start = performance.now();
    const findings = lintText(source);
    const refusal = findings.find(({ ruleId }) => ruleId === 'parse-error');
    if (refusal) throw new MeasureError(`the class was not analysed: ${refusal.message}`);
    return { milliseconds: performance.now() - start, findings: findings.length };
  };

  // Loading and warming the parser would otherwise count against the small class and flatter the ratio.
  const warmUp = sources.map(timeOnce);
  const rounds = Array.from({ length: runs }, () => sources.map(timeOnce));
  const times = sizes.map((_, index) => median(rounds.map((round) => round[index].milliseconds)));
  printTable(
    ['Parts', 'Lines', 'Findings', 'Median time', 'Ratio'],
    sizes.map((size, index) => [
      size,
      sources[index].split('\n').length - 1,
      warmUp[index].findings,
      `${times[index].toFixed(1)} ms`,
      (times[index] / times[0]).toFixed(1),
    ]),
  );
}

await run(
  script('scaling', 'Times a generated class at a usual size and at a multiple of it. See docs/measuring.md.')
    .option('--parts <n>', 'size of the usual class, in parts of six fields and eight methods', positiveInteger, 3)
    .option('--factor <n>', 'how many times larger the other class is', positiveInteger, 10)
    .option('--runs <n>', 'of each class', positiveInteger, 9)
    .addOption(entryOption())
    .action(measure),
);
