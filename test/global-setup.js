import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** Bundles, so that tests of the command run today's source, and keeps them out of the user's cache folder. */
export default function setUp() {
  execFileSync(process.execPath, [fileURLToPath(new URL('../scripts/bundle.js', import.meta.url))], {
    stdio: 'inherit',
  });
  const cache = mkdtempSync(path.join(tmpdir(), 'jmmlint-test-cache-'));
  process.env.XDG_CACHE_HOME = cache;
  process.env.LOCALAPPDATA = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
