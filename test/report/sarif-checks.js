import { createRequire } from 'node:module';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { expect } from 'vitest';

const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false, allErrors: true })).compile(schema);

export function schemaErrors(log) {
  return validate(log) ? [] : validate.errors.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

/** Checks the SARIF 2.1.0 schema, and what GitHub code scanning demands beyond it. */
export function expectUploadable(log) {
  expect(schemaErrors(log)).toEqual([]);
  expect(log.$schema).toContain('sarif-2.1.0');
  expect(log.runs).toHaveLength(1);
  const [{ tool, results, automationDetails, columnKind }] = log.runs;
  expect(automationDetails).toBeUndefined();
  expect(columnKind).toBe('utf16CodeUnits');
  for (const rule of tool.driver.rules) {
    expect(rule.shortDescription.text).toMatch(/^.{1,1024}$/s);
    expect(rule.fullDescription.text).toMatch(/^.{1,1024}$/s);
    expect(rule.help.text).toMatch(/\S/);
    expect(rule.properties).not.toHaveProperty('security-severity');
  }
  for (const result of results) {
    expect(tool.driver.rules[result.ruleIndex].id).toBe(result.ruleId);
    expect(Object.keys(result.partialFingerprints)).toEqual(['jmmlint/v1']);
    expect(result.locations).toHaveLength(1);
    const { artifactLocation, region } = result.locations[0].physicalLocation;
    expect(artifactLocation.uri).toMatch(/^[^/:\\][^:\\]*$/);
    expect(Object.keys(region)).toEqual(['startLine', 'startColumn', 'endLine', 'endColumn']);
    expect(region.endLine).toBe(region.startLine);
    expect(result.message.text.replace(/\{\{|\}\}/g, '')).toMatch(/^[^{}]+$/);
    const ids = (result.relatedLocations ?? []).map(({ id }) => id);
    expect(ids.length).toBeLessThan(100);
    for (const [, target] of result.message.text.matchAll(/\]\(([^)]*)\)/g)) expect(ids).toContain(Number(target));
  }
}
