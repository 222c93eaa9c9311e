import { type Hover, MarkupKind } from 'vscode-languageserver';
import { memberName } from '../../spec/index.js';
import { catalogueFor, clauseInContext, clauseMarkdown } from './clauses.js';
import { type Cursor, ownerAt } from './cursor.js';
import { membersAt } from './members.js';
import type { Workspace } from './workspace.js';

/** A clause's text, or a member's signature with the clauses that the IDL gives it. */
export async function hover(workspace: Workspace, cursor: Cursor): Promise<Hover | null> {
  const shown = (value: string): Hover => ({ contents: { kind: MarkupKind.Markdown, value }, range: cursor.range });
  const catalogue = await catalogueFor(workspace, cursor.uri);
  const point = catalogue.byId.get(cursor.word);
  if (point) return shown(clauseInContext(catalogue, point));

  const named = cursor.before.endsWith('.') || cursor.after.startsWith(':');
  const owner = named ? await ownerAt(workspace, cursor) : undefined;
  const member = owner && membersAt(owner).find(({ name }) => name === memberName(cursor.word));
  if (!member) return null;
  const clauses = member.clauses.flatMap((id) => catalogue.byId.get(id) ?? []);
  return shown([`\`\`\`\n${member.detail}\n\`\`\``, ...clauses.map(clauseMarkdown)].join('\n\n'));
}
