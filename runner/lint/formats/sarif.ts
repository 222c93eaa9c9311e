import { workspacePath } from '../../report/index.js';
import { digest } from '../../spec/index.js';
import { printableLine, version } from '../../support/index.js';
import { gistOf } from '../baseline/identity.js';
import type { Linted } from '../lint.js';
import type { Rule } from '../types.js';

/** SARIF reads `[text](target)` in a message as a link, and `{0}` as a placeholder. */
function message(text: string): { text: string } {
  return {
    text: printableLine(text)
      .replace(/[\\[\]]/g, '\\$&')
      .replace(/[{}]/g, '$&$&'),
  };
}

/** A SARIF 2.1.0 log. */
export function sarif({ findings }: Linted, rules: Rule[]): object {
  const descriptors = rules.map(({ name, severity, summary, fix }) => ({
    id: name,
    shortDescription: { text: summary },
    fullDescription: { text: `${summary}. ${fix}` },
    help: { text: fix },
    defaultConfiguration: { level: severity },
  }));
  const repeats = new Map<string, number>();
  const results = findings.map(({ finding, root, end }) => {
    const { rule, severity, file, line, column = 1, testId } = finding;
    const path = workspacePath(file, root === undefined ? [] : [root]) ?? file;
    const physicalLocation = {
      artifactLocation: { uri: path.split('/').map(encodeURIComponent).join('/') },
      region: { startLine: line, startColumn: column, endLine: end.line, endColumn: end.column },
    };
    // GitHub follows an alert from commit to commit by this, so no position goes into it.
    const hash = digest(rule, testId ?? file, gistOf(finding.message)).slice(0, 16);
    repeats.set(hash, (repeats.get(hash) ?? 0) + 1);
    return {
      ruleId: rule,
      ruleIndex: rules.findIndex(({ name }) => name === rule),
      level: severity,
      message: message(finding.message),
      locations: [{ physicalLocation }],
      partialFingerprints: { primaryLocationLineHash: `${hash}:${repeats.get(hash)}` },
      ...(testId && { properties: { testId } }),
    };
  });
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      { tool: { driver: { name: 'uts lint', version, rules: descriptors } }, columnKind: 'utf16CodeUnits', results },
    ],
  };
}
