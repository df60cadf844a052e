import { namesAny } from '../jmmlint.mjs';
import { applyEdit } from './sites.mjs';

/**
 * Lints a file with and without one edit. `lint` gives the default findings of a text.
 * A field that is reported without the edit says nothing about recall, so such a site is `set aside`.
 */
export function outcomeOf(site, text, lint) {
  const namesField = ({ message }) => namesAny(message, site.names);
  if (lint(text).some((finding) => namesField(finding) || finding.ruleId === 'parse-error')) return 'set aside';
  return lint(applyEdit(text, site.edit)).some(namesField) ? 'reported' : 'survived';
}

/** Tries sites in order until `count` mutants are judged. */
export function trySites(sites, count, judge) {
  const tried = [];
  let judged = 0;
  for (const site of sites) {
    if (judged === count) break;
    const outcome = judge(site);
    tried.push({ ...site, outcome });
    if (outcome !== 'set aside') judged++;
  }
  return tried;
}
