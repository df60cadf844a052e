import { count, digest, shuffled, sortedGroups, spreadOver, sum } from './collections.mjs';
import { MeasureError } from './command.mjs';
import { readJson } from './files.mjs';

const SHEET_VERSION = 1;
export const LABELS = ['right', 'harmless', 'wrong'];

/** By place and not by message, so that a reworded finding still counts as seen. */
function idOf({ ruleId, pathInFolder, line }) {
  return digest(ruleId, pathInFolder, line).slice(0, 10);
}

function sheetEntry(finding) {
  return {
    id: idOf(finding),
    rule: finding.ruleId,
    path: finding.path,
    line: finding.line,
    message: finding.message,
    related: finding.related.map(({ path, line, text }) => ({ ...(path !== finding.path && { path }), line, text })),
    label: null,
    reason: '',
  };
}

/** Each finding also carries the scanned `folder` that it came from, and its `pathInFolder`. */
export function drawSheet(findings, { seed, size, earlierSheets }) {
  const seen = new Set(earlierSheets.flatMap((sheet) => sheet.findings.map(({ id }) => id)));
  const byRule = sortedGroups(findings, (finding) => finding.ruleId);
  const draw = (ofRule) => {
    const fresh = ofRule.filter((finding) => !seen.has(idOf(finding)));
    return spreadOver(shuffled(fresh, seed, idOf), (finding) => finding.folder).slice(0, size);
  };
  return {
    version: SHEET_VERSION,
    seed,
    population: Object.fromEntries(byRule.map(([rule, ofRule]) => [rule, ofRule.length])),
    findings: byRule.flatMap(([, ofRule]) => draw(ofRule).map(sheetEntry)),
  };
}

export function readSheet(file) {
  const sheet = readJson(file);
  if (sheet?.version !== SHEET_VERSION || !Array.isArray(sheet.findings)) {
    throw new MeasureError(`${file} is not a sheet of version ${SHEET_VERSION}`);
  }
  const mislabelled = sheet.findings.find(({ label }) => label !== null && !LABELS.includes(label));
  if (mislabelled) {
    throw new MeasureError(`${file}: the label of ${mislabelled.id} must be null or one of ${LABELS.join(', ')}`);
  }
  return sheet;
}

/** How many entries have each label, and how many have none. */
export function tally(entries) {
  const counts = Object.fromEntries(LABELS.map((label) => [label, count(entries, (entry) => entry.label === label)]));
  const labelled = sum(Object.values(counts));
  return { ...counts, labelled, unlabelled: entries.length - labelled };
}
