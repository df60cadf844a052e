// Installs the locked packages unless they are here already, so that `npm test` and `npm run demo` work on a fresh clone.
// It uses only what Node brings, and prints only to stderr: pre-commit reads the stdout of `npm pack` as a file name.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies, devDependencies } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const isInstalled = (name) => existsSync(path.join(root, 'node_modules', name, 'package.json'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing the packages that jmmlint is built with...');
  // These undo the settings that are inherited from an enclosing global, production or dry run.
  const flags = ['--global=false', '--location=project', '--prefix=.', '--include=dev', '--dry-run=false'];
  const command = ['npm', 'ci', ...flags, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  // On Windows npm is a batch file, which only a shell can start.
  const { status } = spawnSync(command.join(' '), { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  process.exitCode = status ?? 1;
}
