import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { Sandbox } from '../project/support.js';

export const BIN = fileURLToPath(new URL('../../bin/jmmlint.js', import.meta.url));

export interface Run {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

interface Options {
  readonly input?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** A shell script in which `"$@"` is the command. */
  readonly shell?: string;
}

/** Runs the bundled command, with its cache inside the sandbox. */
export async function jmmlint(box: Sandbox, args: string[], { input, env, shell }: Options = {}): Promise<Run> {
  const command = [process.execPath, BIN, '--cache-dir', box.path('.cache'), ...args];
  const [program = '', ...rest] = shell === undefined ? command : ['sh', '-c', shell, 'sh', ...command];
  const child = spawn(program, rest, {
    cwd: box.root,
    env: { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined, ...env },
  });
  child.stdin.end(input);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code: child.exitCode, stdout, stderr };
}
