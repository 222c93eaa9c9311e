import { resolve } from 'node:path';
import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  MessageType,
  Range,
  ShowMessageNotification,
} from 'vscode-languageserver';
import { type DraftOptions, lintDraft, type Located } from '../../lint/index.js';
import { UsageError } from '../../support/index.js';
import { pathOf, type Workspace } from './workspace.js';

const pauseMs = 150;

interface Placed {
  path: string;
  diagnostic: Diagnostic;
}

function placed({ finding, end, root = '' }: Located, known: boolean): Placed {
  const { file, line, column = 1, rule, message, fix } = finding;
  const severity = finding.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  const diagnostic = {
    range: Range.create(line - 1, column - 1, end.line - 1, end.column - 1),
    severity: known ? DiagnosticSeverity.Hint : severity,
    source: 'uts',
    code: rule,
    message: `${message}${known ? ' (In the baseline.)' : ''}\n${fix}`,
  };
  return { path: resolve(root, file), diagnostic };
}

/** Lints open documents once the typing pauses, one round at a time, and publishes what it finds. */
export class Diagnostics {
  /** By the document that was linted. A spec's findings may lie in its helpers. */
  readonly #found = new Map<string, Placed[]>();
  readonly #stale = new Set<string>();
  readonly #complaints = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #round = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
  ) {}

  refresh(uris = this.workspace.documents.keys()): void {
    for (const uri of uris) this.#stale.add(uri);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#round = this.#round.then(() => this.#lintStale()).catch((error) => this.#complain(error));
    }, pauseMs);
  }

  forget(uri: string): void {
    this.#found.delete(uri);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.refresh();
  }

  async #lintStale(): Promise<void> {
    for (const uri of this.#stale) {
      this.#stale.delete(uri);
      this.#found.set(uri, await this.#lint(uri));
    }
    const { documents } = this.workspace;
    const all = documents.keys().flatMap((uri) => this.#found.get(uri) ?? []);
    for (const { uri, version } of documents.all()) {
      const path = pathOf(uri);
      if (path === undefined || this.#stale.has(uri)) continue;
      const own = all.filter((each) => each.path === path).map(({ diagnostic }) => diagnostic);
      const diagnostics = [...new Map(own.map((each) => [JSON.stringify(each), each])).values()];
      void this.connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }

  async #lint(uri: string): Promise<Placed[]> {
    try {
      const draft = await this.workspace.draft(uri);
      if (!draft?.relevant) return [];
      const options = await this.workspace.lintOptions(draft.path).catch((error): DraftOptions => {
        this.#complain(error);
        return { disable: [], baseline: [] };
      });
      const { fresh, known } = await lintDraft(draft, options);
      return [...fresh.map((each) => placed(each, false)), ...known.map((each) => placed(each, true))];
    } catch (error) {
      // A file that could not be checked must not look clean.
      const message = `This file cannot be checked. ${describe(error)}`;
      const diagnostic = {
        range: Range.create(0, 0, 1, 0),
        severity: DiagnosticSeverity.Error,
        source: 'uts',
        message,
      };
      return [{ path: pathOf(uri) ?? '', diagnostic }];
    }
  }

  #complain(error: unknown): void {
    const message = describe(error);
    if (!this.#complaints.has(message))
      void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    this.#complaints.add(message);
  }
}

const describe = (error: unknown): string =>
  error instanceof UsageError ? error.message : String((error as Error).stack ?? error);
