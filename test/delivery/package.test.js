import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, copyOfDemo, DEMO_RULES } from './demo-project.js';

const read = (file) => readFileSync(path.join(CHECKOUT, file), 'utf8');
const manifest = JSON.parse(read('package.json'));

test('the demo shows the four classic faults, each with its witness, and exits 0', () => {
  const { status, stdout } = spawnSync(manifest.scripts.demo, { cwd: CHECKOUT, shell: true, encoding: 'utf8' });
  expect(status).toBe(0);
  expect(Array.from(stdout.matchAll(/(?:error|warning)\[([a-z-]+)\]/g), ([, id]) => id).sort()).toEqual(DEMO_RULES);
  expect(stdout.match(/Thread A +Thread B/g)).toHaveLength(4);
});

test('the lock file names no registry', () => {
  expect(read('package-lock.json')).not.toContain('"resolved"');
});

test('the bundle carries the licences of what it holds', () => {
  const licenses = read('dist/THIRD-PARTY-LICENSES.txt');
  expect(licenses).toMatch(/^chevrotain \S+ \(Apache-2\.0\)\n\nApache License/m);
  expect(licenses).toMatch(/^fast-glob \S+ \(MIT\)\n\n.*MIT License/m);
  // A heading with no text under it.
  expect(licenses).not.toMatch(/^\S+ \d\S* \(.*\)\n\n-{80}/m);
});

test('a copy that was never built says how to build it', () => {
  const folder = copyOfDemo();
  for (const part of ['bin', 'package.json'])
    cpSync(path.join(CHECKOUT, part), path.join(folder, part), { recursive: true });
  const { status, stderr } = spawnSync(process.execPath, [path.join(folder, manifest.bin.jmmlint)], {
    encoding: 'utf8',
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^jmmlint: .*`npm ci`.*\n$/);
});

test.skipIf(process.platform === 'win32')("the docs' plain git hook judges what is staged", () => {
  const folder = copyOfDemo();
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  const git = (...args) =>
    spawnSync('git', [...identity, '-c', 'core.hooksPath=hooks', ...args], { cwd: folder, encoding: 'utf8' });
  const [hook] = read('docs/hooks.md').match(/#!\/bin\/sh\n.*\n/);
  const command = `"${process.execPath}" "${path.join(CHECKOUT, manifest.bin.jmmlint)}"`;
  mkdirSync(path.join(folder, 'hooks'));
  writeFileSync(path.join(folder, 'hooks/pre-commit'), hook.replace('jmmlint', command), { mode: 0o755 });
  const catalog = path.join(folder, 'src/main/java/shop/Catalog.java');

  git('init');
  git('add', catalog);
  writeFileSync(catalog, readFileSync(catalog, 'utf8').replace('private Map', 'private volatile Map'));
  const refused = git('commit', '--message', 'Faulty in the index');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toContain('double-checked-locking');

  git('add', catalog);
  expect(git('commit', '--message', 'Mended').status).toBe(0);
});
