// Whether a grammar still has the language of its saved file, or of its last commit.

import * as vscode from "vscode";

import { shortName } from "./documents";
import type { Commands } from "./protocol";
import type { Server } from "./server";
import { messageOf } from "./text";

const SCHEME = "bnf-comparison";

type Diff = Commands["diff"];
type Against = Diff["takes"]["against"];

interface Comparison {
  uri: vscode.Uri;
  grammar: vscode.TextDocument;
  against: Against;
  text: string;
  request?: vscode.CancellationTokenSource;
}

/** Shows each answer as a read-only text beside its grammar, where the sentence can be copied. It follows the edits. */
export class Comparisons implements vscode.TextDocumentContentProvider, vscode.Disposable {
  /** By the address of the grammar, which is the query in that of its answer. */
  private readonly comparisons = new Map<string, Comparison>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      server.onStatus(({ uri, stage }) => stage === "done" && this.repeat(uri)),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => this.repeat(uri.toString())),
      // A hidden one is not kept up, since a comparison can take seconds.
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor?.document.uri.scheme === SCHEME) void this.repeat(editor.document.uri.query);
      }),
    );
  }

  async show(grammar: vscode.TextDocument, against: Against): Promise<void> {
    const key = grammar.uri.toString();
    const { text } = await this.compare(grammar, against);
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `${shortName(grammar)} (compared)`, query: key });
    this.comparisons.get(key)?.request?.cancel();
    this.comparisons.set(key, { uri, grammar, against, text });
    this.changes.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.comparisons.get(uri.query)?.text ?? "This comparison is from an earlier window. Run it again.";
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private compare(grammar: vscode.TextDocument, against: Against, token?: vscode.CancellationToken): Thenable<Diff["gives"]> {
    return vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Comparing the languages" }, () =>
      this.server.execute("diff", grammar, { against }, token),
    );
  }

  private async repeat(key: string): Promise<void> {
    const comparison = this.comparisons.get(key);
    const isVisible = vscode.window.visibleTextEditors.some(({ document: { uri } }) => uri.scheme === SCHEME && uri.query === key);
    if (!comparison || !isVisible || comparison.grammar.isClosed) return;
    comparison.request?.cancel();
    const { token } = (comparison.request = new vscode.CancellationTokenSource());
    const text = await this.compare(comparison.grammar, comparison.against, token).then(
      (answer) => answer.text,
      (error: unknown) => `Not compared: ${messageOf(error)}`,
    );
    if (token.isCancellationRequested) return;
    comparison.text = text;
    this.changes.fire(comparison.uri);
  }
}
