// The unit of the benchmark: one fresh process that passes every Markdown file of a folder through remark-parse.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import remarkParse from 'remark-parse';
import { unified } from 'unified';

const [folder] = process.argv.slice(2);
const parser = unified().use(remarkParse);
for (const name of readdirSync(folder, { recursive: true })) {
  if (name.endsWith('.md')) parser.parse(readFileSync(join(folder, name), 'utf8'));
}
