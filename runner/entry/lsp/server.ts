import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createConnection,
  type InitializeResult,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { UsageError, version } from '../../support/index.js';
import { complete } from './completion.js';
import { type Cursor, cursorAt } from './cursor.js';
import { Diagnostics } from './diagnostics.js';
import { hover } from './hover.js';
import { Workspace } from './workspace.js';

/** Speaks the Language Server Protocol on standard input and output until the editor ends it. */
export function serve(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents);
  const diagnostics = new Diagnostics(connection, workspace);

  connection.onInitialize(({ workspaceFolders, rootUri }): InitializeResult => {
    const uri = workspaceFolders?.[0]?.uri ?? rootUri;
    if (uri?.startsWith('file:') && existsSync(fileURLToPath(uri))) workspace.folder = fileURLToPath(uri);
    const textDocumentSync = { openClose: true, change: TextDocumentSyncKind.Incremental, save: true } as const;
    return {
      serverInfo: { name: 'uts', version },
      capabilities: { textDocumentSync, hoverProvider: true, completionProvider: { triggerCharacters: ['.'] } },
    };
  });

  // Every spec depends on the helpers, and on what is saved: the features specs, the config and the other Test IDs.
  documents.onDidChangeContent(({ document: { uri } }) =>
    diagnostics.refresh(uri.includes('/helpers/') ? undefined : [uri]),
  );
  documents.onDidSave(() => diagnostics.refresh());
  documents.onDidClose(({ document }) => diagnostics.forget(document.uri));
  connection.onDidChangeWatchedFiles(() => diagnostics.refresh());

  async function atCursor<T>(
    { textDocument: { uri }, position }: TextDocumentPositionParams,
    answer: (cursor: Cursor) => Promise<T>,
  ): Promise<T | null> {
    const document = documents.get(uri);
    try {
      return document ? await answer(cursorAt(uri, document.getText(), position)) : null;
    } catch (error) {
      // The diagnostics say why the file cannot be read.
      if (error instanceof UsageError) return null;
      throw error;
    }
  }
  connection.onHover((params) => atCursor(params, (cursor) => hover(workspace, cursor)));
  connection.onCompletion((params) =>
    atCursor(params, (cursor) =>
      complete(workspace, cursor, cursor.word.slice(0, params.position.character - cursor.range.start.character)),
    ),
  );

  documents.listen(connection);
  connection.listen();
}
