import { type Catalogue, loadCatalogue, type SpecPoint } from '../../spec/index.js';
import type { Workspace } from './workspace.js';

/** The clauses of the features specs in a document's checkout. */
export async function catalogueFor(workspace: Workspace, uri: string): Promise<Catalogue> {
  return loadCatalogue((await workspace.draft(uri))?.checkout.features ?? []);
}

/** A clause's text is plain but for its code spans. */
function escaped(text: string): string {
  return text.replace(/(`[^`]*`)|[\\*_[\]<>]/g, (match, code?: string) => code ?? `\\${match}`);
}

export function clauseMarkdown({ id, text, optional, retired }: SpecPoint): string {
  return `**${id}**${retired ? ' (retired)' : optional ? ' (optional)' : ''} ${escaped(text)}`;
}

/** A clause with the one that it continues and those that continue it, since many are half a sentence. */
export function clauseInContext({ points, byId }: Catalogue, point: SpecPoint): string {
  const parent = byId.get(point.parent ?? '');
  const children = points.filter((each) => each.parent === point.id && !each.retired);
  return [
    clauseMarkdown(point),
    children.map((child) => `- ${clauseMarkdown(child)}`).join('\n'),
    parent && `Under ${clauseMarkdown(parent)}`,
    `${point.file}:${point.line}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
