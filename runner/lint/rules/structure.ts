import { isGuide, tiers } from '../../spec/index.js';
import { didYouMean } from '../../support/index.js';
import { extentAt } from '../context/read-documents.js';
import { switchesIn } from '../context/switches.js';
import type { Rule } from '../types.js';

const point = String.raw`(?:CHA-)?[A-Z]+(?:\d+[a-z\d]*)?`;
const wellFormed = new RegExp(
  String.raw`^[a-z]+/(?:${tiers.join('|')})/${point}(?:-${point})*/[a-zA-Z\d]+(?:-[a-zA-Z\d]+)*-\d+$`,
);

/** The innermost tier that a file's folders name: proxy tests are in `integration/proxy/`. */
const tierOfFolder = (file: string): string | undefined =>
  file.split('/').findLast((name) => tiers.some((tier) => tier === name));

const isDuplicate = (reason: string): boolean => reason.startsWith('Duplicate Test ID');

export const structureRules: Rule[] = [
  {
    name: 'markdown',
    severity: 'error',
    summary: 'Markdown that keeps a test from running, such as a fence that is never closed',
    fix: 'Put each step in a closed `pseudo` fence, under the heading of its test.',
    *test({ test: { refusal, errata } }) {
      if (refusal && errata.length === 0 && !isDuplicate(refusal.reason))
        yield { at: refusal.line, message: refusal.reason };
    },
    *document(document) {
      // A guide may quote Markdown with fences inside fences.
      if (isGuide(document.file) && !document.spec && !document.file.includes('helpers/')) return;
      const refused = document.extents.map(({ test }) => test.refusal?.line);
      for (const line of document.unclosed)
        if (!refused.includes(line) && !extentAt(document, line))
          yield { at: line, message: 'This code fence is never closed.' };
    },
  },
  {
    name: 'missing-test-id',
    severity: 'error',
    summary: 'A test with no Test ID, which never runs',
    fix: 'Add a **Test ID** line below the heading.',
    *document({ spec }) {
      for (const { line, title } of spec?.unnamed ?? [])
        yield { at: line, message: `"${title}" has the steps of a test but no Test ID, so it does not run.` };
    },
  },
  {
    name: 'malformed-test-id',
    severity: 'error',
    summary: 'A Test ID that is not in the standard form',
    fix: 'Write AREA/TIER/SPEC-POINT/some-words-N, such as rest/unit/RSC16/server-time-0.',
    *test({ test: { id, file, line } }) {
      // A test whose ID is empty goes by its place, and `markdown` reports it.
      if (id !== `${file}:${line}` && !wellFormed.test(id)) yield { at: line, message: `${id} is not a Test ID.` };
    },
  },
  {
    name: 'duplicate-test-id',
    severity: 'error',
    summary: 'A Test ID that another test has',
    fix: 'Give one of them another name or number.',
    *test({ test: { refusal } }) {
      if (refusal && isDuplicate(refusal.reason)) yield { at: refusal.line, message: refusal.reason };
    },
  },
  {
    name: 'duplicate-test',
    severity: 'warning',
    summary: 'A test with the same spec points and pseudocode as another in its file',
    fix: 'Remove one, or make it test something else.',
    *document({ spec }) {
      const first = new Map<string, string>();
      for (const { id, line, blocks, tables, specPoints } of spec?.tests ?? []) {
        const steps = blocks.flatMap(({ text }) => text.split('\n')).filter((text) => !/^\s*(?:#|$)/.test(text));
        const cases = steps.some((text) => text.includes('test_cases')) ? tables.map(({ rows }) => rows) : [];
        const key = JSON.stringify([specPoints, steps, cases]);
        if (first.has(key)) yield { at: line, message: `This test repeats ${first.get(key)}.` };
        else if (steps.length > 0) first.set(key, id);
      }
    },
  },
  {
    name: 'wrong-tier',
    severity: 'error',
    summary: 'A test whose ID, folder and steps disagree about its tier',
    fix: 'Correct the Test ID or move the test. Mocks are for the unit tier, and the service for the others.',
    *test({ test: { id, file, line, tier } }) {
      const folder = tierOfFolder(file);
      if (folder && folder !== tier && id.includes(`/${tier}/`))
        yield { at: line, message: `The Test ID says ${tier}, but the file is among the ${folder} tests.` };
    },
    *code(code, { test: { tier } }) {
      const [misplaced] =
        tier === 'unit'
          ? [...code.all('http'), ...code.constructions('ProxySession')]
          : code.constructions('MockHttpClient', 'MockWebSocket');
      const what = tier === 'unit' ? 'a service' : 'mocks';
      if (misplaced) yield { at: misplaced, message: `The ${tier} tier cannot use ${what}.` };
    },
  },
  {
    name: 'wrong-area',
    severity: 'warning',
    summary: 'A REST Test ID on a test that needs a realtime client and no other',
    fix: 'Move it among the realtime tests, so that an SDK with only a REST client is not asked to pass it.',
    *code(code, { test }) {
      if (!test.id.startsWith('rest/') || code.constructions('RestClient').length > 0) return;
      if (code.constructions('RealtimeClient').length > 0)
        yield { at: test.line, message: 'The Test ID says rest, but the only client is a realtime one.' };
    },
  },
  {
    name: 'stale-erratum',
    severity: 'warning',
    summary: 'An erratum that no longer fits the spec that it corrects',
    fix: 'Remove the erratum if the spec is now right. Otherwise update what it looks for.',
    suite: ({ staleErrata }) =>
      staleErrata.map(({ name, message, file, line }) => ({
        at: { file, line },
        message: `The erratum ${name} is stale: ${message}`,
      })),
  },
  {
    name: 'unknown-rule',
    severity: 'warning',
    summary: 'A uts-lint-disable comment that names no rule',
    fix: 'Name one or more of the rules that `uts lint --list-rules` prints.',
    *document(document, { ruleNames }) {
      for (const { line, rules } of switchesIn(document)) {
        if (rules.length === 0) yield { at: line, message: 'This comment names no rule, so it switches off nothing.' };
        for (const name of rules.filter((each) => !ruleNames.includes(each)))
          yield { at: line, message: `There is no rule ${name}.${didYouMean(name, ruleNames)}` };
      }
    },
  },
];
