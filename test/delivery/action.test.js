import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { expectUploadable } from '../report/sarif-checks.js';
import { CHECKOUT, copyOfDemo, DEMO_RULES } from './demo-project.js';

const read = (...parts) => readFileSync(path.join(...parts), 'utf8');
const action = parse(read(CHECKOUT, 'action.yml'));
const shellSteps = action.runs.steps.filter((step) => step.run);
const scanStep = shellSteps.filter(({ id }) => id === 'scan');

/** Runs shell steps as GitHub's runner does, up to the first that fails. */
function runAction(inputs = {}, workspace = copyOfDemo(), steps = scanStep) {
  const expand = (text) =>
    text.replace(/\$\{\{ inputs\.(\S+) \}\}/g, (_, id) => inputs[id] ?? action.inputs[id].default);
  const outputFile = path.join(workspace, 'step-output');
  writeFileSync(outputFile, '');
  let result;
  for (const { run, env = {} } of steps) {
    result = spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', run], {
      cwd: workspace,
      encoding: 'utf8',
      env: {
        ...process.env,
        ...Object.fromEntries(Object.entries(env).map(([name, value]) => [name, expand(value)])),
        GITHUB_ACTION_PATH: CHECKOUT,
        GITHUB_OUTPUT: outputFile,
      },
    });
    if (result.status !== 0) break;
  }
  const log = () => JSON.parse(read(workspace, expand('${{ inputs.sarif-file }}')));
  const ruleIds = () =>
    log()
      .runs[0].results.map(({ ruleId }) => ruleId)
      .sort();
  return { ...result, log, ruleIds, uploads: read(outputFile) === 'finished=true\n' };
}

describe.skipIf(process.platform === 'win32')('the shell steps', () => {
  test('build, scan, show the findings and leave a report to upload', () => {
    const run = runAction({}, copyOfDemo(), shellSteps);
    expect(run).toMatchObject({ status: 0, uploads: true });
    expect(run.stdout).toContain('double-checked-locking');
    expect(run.ruleIds()).toEqual(DEMO_RULES);
    expectUploadable(run.log());
  });

  test('still upload when findings fail the job', () => {
    expect(runAction({ 'fail-on': 'error' })).toMatchObject({ status: 1, uploads: true });
  });

  test.each([{ paths: 'missing' }, { 'fail-on': 'sometimes' }, { args: '--no-such-flag' }])(
    'fail and upload nothing with %o',
    (inputs) => {
      expect(runAction(inputs)).toMatchObject({ status: 2, uploads: false });
    },
  );

  test('take paths by line and flags by word, expanding neither', () => {
    const workspace = copyOfDemo();
    renameSync(path.join(workspace, 'src'), path.join(workspace, '-my src'));
    const inputs = {
      paths: '-my src/main/java/shop/Catalog.java\n\n  -my src/**/O*.java\n-my src/**/Price.java',
      args: '--ignore unsafe-lazy-init\n--exclude **/Price.java',
      'sarif-file': 'my report.sarif',
    };
    expect(runAction(inputs, workspace).ruleIds()).toEqual(['double-checked-locking']);
  });

  test('give each finding to one shard', () => {
    expect(['1/2', '2/2'].flatMap((shard) => runAction({ shard }).ruleIds()).sort()).toEqual(DEMO_RULES);
  });

  test.each(['paths', 'args', 'fail-on', 'shard', 'sarif-file'])('never run the text of `%s`', (input) => {
    const workspace = copyOfDemo();
    runAction({ [input]: '$(touch ran) `touch ran` "; touch ran; "\ntouch ran' }, workspace);
    expect(existsSync(path.join(workspace, 'ran'))).toBe(false);
  });
});

test('no expression is pasted into a script', () => {
  expect(shellSteps.map(({ run }) => run).join()).not.toContain('${{');
});

test('the docs show the workflow files and every input', () => {
  const page = read(CHECKOUT, 'docs/code-scanning.md');
  for (const file of ['jmmlint.yml', 'jmmlint-sharded.yml'])
    expect(page).toContain(read(CHECKOUT, 'docs/workflows', file));
  for (const input of Object.keys(action.inputs)) expect(page).toContain(`| \`${input}\``);
});
