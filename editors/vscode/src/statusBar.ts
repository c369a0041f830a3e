// The status bar item, and the last status of each open grammar.

import * as vscode from "vscode";

import { useCommentsOf } from "./comments";
import { activeGrammar, onActiveGrammarChange } from "./documents";
import type { Status } from "./protocol";
import type { Server } from "./server";
import { details, headline, merge } from "./summary";

export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 101);
  private readonly statuses = new Map<string, Status>();
  private readonly subscriptions: vscode.Disposable;
  private document: vscode.TextDocument | undefined;

  constructor(private readonly server: Server) {
    this.item.name = "Grammar Classes";
    this.subscriptions = vscode.Disposable.from(
      this.item,
      server.onStatus((status) => {
        this.statuses.set(status.uri, merge(this.statuses.get(status.uri), status));
        this.update();
      }),
      server.onStateChange(() => {
        if (server.isDown) this.statuses.clear();
        this.update();
      }),
      onActiveGrammarChange(() => {
        this.update();
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => {
        this.update();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.statuses.delete(document.uri.toString())),
    );
    this.update();
  }

  statusOf(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private update(): void {
    // While the preview has the focus, no editor is active, and the grammar beside it is still the one that counts.
    const isVisible = vscode.window.visibleTextEditors.some((editor) => editor.document === this.document);
    if (vscode.window.activeTextEditor || !isVisible) this.document = activeGrammar();
    const { document } = this;
    const status = document && this.statusOf(document);
    if (!document || status?.grammar === false) {
      this.item.hide();
      return;
    }
    useCommentsOf(document.languageId, status?.notation);
    if (this.server.isDown) {
      this.show("$(error) bnf-lsp", "The server is not running. Click to start it.", "bnf.restartServer");
    } else if (status) {
      const tooltip = [...details(status), "", "Click to choose the target parser."].join("\n");
      this.show(headline(status), tooltip, { title: "", command: "bnf.chooseTarget", arguments: [document.uri] });
    } else {
      this.show("$(loading~spin) bnf-lsp", "Reading the grammar", "bnf.showLog");
    }
  }

  private show(text: string, tooltip: string, command: string | vscode.Command): void {
    Object.assign(this.item, { text, tooltip, command });
    this.item.show();
  }
}
