import { type CompletionItem, CompletionItemKind, MarkupKind, TextEdit } from 'vscode-languageserver';
import { catalogueFor, clauseMarkdown } from './clauses.js';
import { type Cursor, ownerAt } from './cursor.js';
import { membersAt } from './members.js';
import type { Workspace } from './workspace.js';

const kinds = {
  method: CompletionItemKind.Method,
  property: CompletionItemKind.Property,
  value: CompletionItemKind.EnumMember,
};

/** Members and fields in pseudocode. Clauses in prose and comments, once a capital has been typed. */
export async function complete(workspace: Workspace, cursor: Cursor, typed: string): Promise<CompletionItem[]> {
  const item = (label: string): CompletionItem => ({ label, textEdit: TextEdit.replace(cursor.range, label) });
  if (cursor.inCode) {
    const owner = await ownerAt(workspace, cursor);
    return (owner ? membersAt(owner) : []).map(({ name, kind, detail }) => ({
      ...item(name),
      kind: kinds[kind],
      detail,
    }));
  }
  if (!/^[A-Z]/.test(typed)) return [];
  const { points } = await catalogueFor(workspace, cursor.uri);
  return points
    .filter(({ id, retired }) => id.startsWith(typed) && !retired)
    .map((point, index) => ({
      ...item(point.id),
      kind: CompletionItemKind.Reference,
      detail: point.area,
      documentation: { kind: MarkupKind.Markdown, value: clauseMarkdown(point) },
      sortText: String(index).padStart(5, '0'),
    }));
}
