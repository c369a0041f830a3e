// Whether a grammar still has the language of its saved file, or of its last commit.

import * as vscode from "vscode";

import { shortName } from "./documents";
import type { Commands } from "./protocol";
import type { Server } from "./server";

const SCHEME = "bnf-comparison";

/** Shows each answer as a read-only text beside its grammar, where the sentence can be copied. */
export class Comparisons implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly texts = new Map<string, string>();
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);

  constructor(private readonly server: Server) {}

  async show(document: vscode.TextDocument, against: Commands["diff"]["takes"]["against"]): Promise<void> {
    const answer = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: "Comparing the languages" },
      () => this.server.execute("diff", document, { against }),
    );
    const path = `${shortName(document)} compared.txt`;
    const uri = vscode.Uri.from({ scheme: SCHEME, path, query: document.uri.toString() });
    this.texts.set(uri.toString(), answer.text);
    this.changes.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? "This comparison is from an earlier session. Run it again.";
  }

  dispose(): void {
    this.registration.dispose();
    this.changes.dispose();
  }
}
