// npm runs this on `npm ci`, on `npm pack` and when it installs from git. No generated code is committed, and a global
// install from git brings no dev dependencies, so this gets its own tools before it builds.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));

/** Without --install-links, npm links the global package to its temporary clone, and then deletes the clone. */
function refuseDanglingLink() {
  const prefix = process.env.npm_config_global_prefix;
  if (prefix === undefined || !path.basename(root).startsWith('git-clone')) return;
  const link = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'jmmlint');
  if (!existsSync(link) || realpathSync(link) !== root) return;
  console.error('jmmlint: a global install from git needs --install-links. Run the same command with that flag.');
  process.exit(1);
}

function run(script) {
  const { status } = spawnSync(process.execPath, [script], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

refuseDanglingLink();
run('scripts/install-tools.js');
run('scripts/bundle.js');
run('scripts/emit-types.js');
