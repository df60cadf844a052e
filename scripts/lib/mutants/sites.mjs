import { readFileSync } from 'node:fs';
import path from 'node:path';
import { groupBy } from '../collections.mjs';
import { javaFiles } from '../files.mjs';
import { finalFields } from './finals.mjs';
import { JavaFile } from './java-file.mjs';
import { getters, guardedAccesses } from './monitors.mjs';
import { JavaSyntaxError, parseJava, SourceText } from './syntax.mjs';
import { doubleChecks, publications, stopFlags } from './volatiles.mjs';

/** A file is parsed for a kind only if it matches all of `needs`. */
export const KINDS = {
  'double-check': { find: doubleChecks, needs: [/\bvolatile /, /\bsynchronized ?\(/] },
  'stop-flag': { find: stopFlags, needs: [/\bvolatile (static )?boolean /, /\b(while|for) ?\(/] },
  getter: { find: getters, needs: [/\bsynchronized\b[^{;]*\{\s*return [\w.]+;/] },
  final: { find: finalFields, needs: [/immutable|ValueBased/i, /\bfinal /] },
  publication: { find: publications, needs: [/\bvolatile /] },
  'guarded-by': { find: guardedAccesses, needs: [/@[\w.]*GuardedBy/, /\bsynchronized\b/] },
};

/** A site is `{ kind, path, line, names, what, edit }`: the edit should make a finding name one of `names`. */
export function sitesInText(file, text, kinds, project) {
  const possible = kinds.filter((kind) => KINDS[kind].needs.every((pattern) => pattern.test(text)));
  if (possible.length === 0) return [];
  const parsed = new JavaFile(file, text);
  const lineOf = ({ edit }) => parsed.source.positionAt(edit.start).line;
  return possible.flatMap((kind) =>
    KINDS[kind].find(parsed, project).map((site) => ({ kind, path: file, line: lineOf(site), ...site })),
  );
}

export function applyEdit(text, edit) {
  return text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}

export function readSource(file) {
  return new TextDecoder().decode(readFileSync(file));
}

/** Whether the one file with that name declares a class with a plain instance field. */
function mutableTypeTest(files) {
  const byName = groupBy(files, (file) => path.basename(file, '.java'));
  const isPlain = ({ kind, modifiers }) => kind === 'field' && !modifiers.has('final') && !modifiers.has('static');
  return (name) => {
    const [file, ...namesakes] = byName.get(name) ?? [];
    if (file === undefined || namesakes.length > 0) return false;
    const [type] = parseJava(new SourceText(file, readSource(file))).types;
    return type?.kind === 'class' && type.fields.some(isPlain);
  };
}

/** The sites of a folder, and the files that could not be searched. */
export function sitesInFolder(folder, { kinds, exclude }) {
  const files = javaFiles(folder, exclude);
  const project = { isMutableType: mutableTypeTest(files) };
  const unparsed = [];
  const sites = files.flatMap((file) => {
    try {
      return sitesInText(file, readSource(file), kinds, project).map((site) => ({ ...site, folder }));
    } catch (error) {
      if (!(error instanceof JavaSyntaxError)) throw error;
      unparsed.push(file);
      return [];
    }
  });
  return { sites, unparsed };
}
