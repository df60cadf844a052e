import { readFileSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Option } from 'commander';
import { median, sum } from './lib/collections.mjs';
import { entryOption, existingPath, MeasureError, positiveInteger, run, script } from './lib/command.mjs';
import { javaFiles, withScratchFolder } from './lib/files.mjs';
import { runProgram, SCAN_FLAGS } from './lib/jmmlint.mjs';
import { pmdCommand } from './lib/pmd.mjs';
import { print, printTable } from './lib/print.mjs';

/** Each tool's command, with its cache at the given path or, without one, turned off. */
function tools(target, { entry, alone }) {
  const jmmlint = (cache) => [
    ...[process.execPath, entry, ...SCAN_FLAGS, '--format', 'json'],
    ...(cache === undefined ? ['--no-cache'] : ['--cache-dir', cache]),
    target,
  ];
  return alone ? { jmmlint } : { jmmlint, PMD: (cache) => pmdCommand([target], cache) };
}

/** Node cannot tell a child's peak memory; GNU time can. */
function measureOnce(command, scratch) {
  const usage = path.join(scratch, 'usage');
  const start = performance.now();
  runProgram(['time', '--format=%M', `--output=${usage}`, ...command], scratch);
  return { seconds: (performance.now() - start) / 1000, bytes: Number(readFileSync(usage, 'utf8')) * 1024 };
}

/** The tools take turns, so that a change in the machine's load falls on both. */
function measureInTurn(commands, { runs, isWarm }) {
  return withScratchFolder((scratch) => {
    const round = () =>
      Object.entries(commands).map(([tool, command]) =>
        measureOnce(command(isWarm ? path.join(scratch, tool) : undefined), scratch),
      );
    if (isWarm) round();
    const rounds = Array.from({ length: runs }, round);
    return Object.keys(commands).map((tool, index) => {
      const times = rounds.map((each) => each[index].seconds);
      return { tool, times, seconds: median(times), bytes: median(rounds.map((each) => each[index].bytes)) };
    });
  });
}

function benchmark(target, options) {
  const files = statSync(target).isDirectory() ? javaFiles(target) : [target];
  // Counting also brings the files into the system's cache, so that the first run is not at a disadvantage.
  const lines = sum(files.map((file) => readFileSync(file, 'latin1').split('\n').length - 1));
  if (lines === 0) throw new MeasureError(`${target} holds no Java source`);
  print(`${files.length} files, ${lines} lines; medians of ${options.runs} runs`);
  print(`${os.availableParallelism()} cores (${os.cpus()[0]?.model ?? 'unknown'}), Node ${process.version}`);
  print();

  const rows = (options.cache === 'both' ? ['none', 'warm'] : [options.cache]).flatMap((cache) => {
    const results = measureInTurn(tools(target, options), { runs: options.runs, isWarm: cache === 'warm' });
    return results.map(({ tool, times, seconds, bytes }) => [
      cache,
      tool,
      `${seconds.toFixed(2)} s`,
      `${Math.min(...times).toFixed(2)}-${Math.max(...times).toFixed(2)} s`,
      `${((seconds / lines) * 1e6).toFixed(1)} µs`,
      `${Math.round(bytes / 1e6)} MB`,
      (seconds / results[0].seconds).toFixed(2),
    ]);
  });
  printTable(['Cache', 'Tool', 'Wall time', 'Range', 'A line', 'Peak memory', "Times jmmlint's"], rows);
}

await run(
  script('benchmark', 'Times jmmlint and PMD in turn. Needs GNU time and pmd on PATH. See docs/measuring.md.')
    .argument('<path>', 'a folder or one Java file', existingPath)
    .option('--runs <n>', 'of each tool in each cache state', positiveInteger, 5)
    .addOption(new Option('--cache <state>', 'of both tools').choices(['none', 'warm', 'both']).default('both'))
    .option('--alone', 'leave PMD out')
    .addOption(entryOption())
    .action(benchmark),
);
