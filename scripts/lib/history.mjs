import { existsSync } from 'node:fs';
import path from 'node:path';
import glob from 'fast-glob';
import { MeasureError } from './command.mjs';
import { readJson } from './files.mjs';
import { namesAny } from './jmmlint.mjs';

export function readCases(folder) {
  const files = glob.sync('*/case.json', { cwd: folder }).sort();
  if (files.length === 0) throw new MeasureError(`no folder in ${folder} has a case.json`);
  return files.map((file) => readCase(path.join(folder, file)));
}

function readCase(file) {
  const fault = readJson(file);
  if (typeof fault?.rule !== 'string' || !Array.isArray(fault.names) || typeof fault.soundFix !== 'boolean') {
    throw new MeasureError(`${file} needs "rule", "names" and "soundFix"`);
  }
  const folder = path.dirname(file);
  const [before, after] = ['before', 'after'].map((side) => path.join(folder, side));
  // A missing `after` would pass for a quiet one.
  if (!existsSync(before) || !existsSync(after)) throw new MeasureError(`${folder} needs before/ and after/`);
  return { ...fault, id: path.basename(folder), before: filesOf(before, fault), after: filesOf(after, fault) };
}

/** A side that is a whole checkout is there for the sake of one file. */
function filesOf(side, fault) {
  const inCheckout = typeof fault.path === 'string' && existsSync(path.join(side, fault.path));
  return (inCheckout ? [fault.path] : glob.sync('*.java', { cwd: side })).map((file) => path.join(side, file));
}

/** Any rule may claim a fault, but only `this-escape` is about a class, and it is about no field. */
function isAbout(finding, fault) {
  const sameSubject = (finding.ruleId === 'this-escape') === (fault.rule === 'this-escape');
  return sameSubject && namesAny(finding.message, fault.names);
}

export function scoreCase(fault, { recommended, strict }) {
  const about = (findings, side) =>
    findings.filter((finding) => side.includes(finding.path) && isAbout(finding, fault));
  return {
    ...fault,
    byDefault: about(recommended, fault.before).length > 0,
    byStrict: about(strict, fault.before).length > 0,
    remaining: about(recommended, fault.after),
    remainingInStrict: about(strict, fault.after),
  };
}
