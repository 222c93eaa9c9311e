import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../support/index.js';
import type { Report } from '../model/types.js';
import type { SpecsAtHand } from '../read-specs.js';
import { dashboardData, detailsOf } from './data.js';
import { sourcesOf } from './sources.js';

const built = join(packageRoot, 'dist/runner/report/dashboard');
const styleSheets = ['theme.css', 'layout.css', 'parts.css', 'overview.css', 'verdict.css', 'phone.css'];

/** The whole dashboard as one file. Its policy lets it load nothing, and run no script but its own. */
export function dashboardHtml(report: Report, specs: SpecsAtHand[]): string {
  const script = readFileSync(join(built, 'client.js'), 'utf8');
  const style = styleSheets
    .map((name) => readFileSync(join(built, 'styles', name), 'utf8').replaceAll('\r\n', '\n'))
    .join('\n');
  const policy = `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'`;
  const details = report.columns.map((column, index) => dataBlock(`details-${index}`, detailsOf(column, report)));
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>UTS conformance</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. The same figures are in coverage.md and deviations.md, beside it.</noscript>
${[dataBlock('data', dashboardData(report)), ...details, dataBlock('sources', sourcesOf(report.tests, specs))].join('\n')}
<script>${script}</script>
</body>
</html>
`;
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/**
 * With every `<` escaped, no text in the data can end the block or open a comment.
 * A lone surrogate is spelled out, because an ID that held one would not survive in a link.
 */
function dataBlock(id: string, value: unknown): string {
  const json = JSON.stringify(value)
    .replace(/\\(?:\\|ud[89a-f])/g, (escape) => (escape === '\\\\' ? escape : `\\${escape}`))
    .replaceAll('<', '\\u003c');
  return `<script type="application/json" id="${id}">${json}</script>`;
}
