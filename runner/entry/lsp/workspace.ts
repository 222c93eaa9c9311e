import { existsSync, realpathSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { type DraftOptions, readBaseline, requireRules } from '../../lint/index.js';
import { ancestors, type Draft, isMarkdown, readDraft } from '../../spec/index.js';

/** The real path of a Markdown file, which need not exist yet. Undefined for any other document. */
export function pathOf(uri: string): string | undefined {
  if (!uri.startsWith('file:') || !isMarkdown(uri)) return undefined;
  const path = fileURLToPath(uri);
  const existing = ancestors(path).find(existsSync) ?? path;
  return join(realpathSync(existing), relative(existing, path));
}

/** The files that an editor has open, over those on disk. */
export class Workspace {
  folder = process.cwd();

  constructor(readonly documents: TextDocuments<TextDocument>) {}

  async draft(uri: string): Promise<Draft | undefined> {
    const path = pathOf(uri);
    if (path === undefined || !this.documents.get(uri)) return undefined;
    const unsaved = new Map(this.documents.all().map((document) => [pathOf(document.uri) ?? '', document.getText()]));
    return readDraft(path, unsaved, this.folder);
  }

  /** What the nearest uts.config.json says of lint. */
  async lintOptions(path: string): Promise<DraftOptions> {
    const { configName } = await import('../../run/settings.js');
    const file = [...ancestors(dirname(path)), this.folder].map((folder) => join(folder, configName)).find(existsSync);
    if (file === undefined) return { disable: [], baseline: [] };
    const { disable = [], baseline = 'none' } = (await import('../../run/read-config.js')).readConfig(file).lint ?? {};
    requireRules(disable);
    return { disable, baseline: baseline === 'none' ? [] : readBaseline(resolve(dirname(file), baseline)) };
  }
}
