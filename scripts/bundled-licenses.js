import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The licence and notice files of every package among esbuild's inputs, which are paths from `root`. */
export function bundledLicenses(inputs, root) {
  const folders = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const sections = new Set([...folders].map((folder) => section(path.resolve(root, folder))));
  const heading = 'The bundles in this folder hold code from these packages, each under its own licence.';
  return `${[heading, ...[...sections].sort()].join(`\n\n${'-'.repeat(80)}\n`)}\n`;
}

function section(folder) {
  const read = (file) => readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const named = (pattern) => readdirSync(folder).filter((file) => pattern.test(file));
  const files = named(/^(licen[cs]e|notice|copying)/i);
  // A package with no such file has its copyright notice in its README.
  const texts = (files.length > 0 ? files : named(/^readme/i)).map(read);
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
