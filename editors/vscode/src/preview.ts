// The report beside the editor. It follows the active grammar.

import { randomBytes } from "node:crypto";
import * as vscode from "vscode";

import { activeGrammar, onActiveGrammarChange, shortName } from "./documents";
import type { FromPreview, ToPreview } from "./messages";
import type { Server } from "./server";
import { messageOf } from "./text";

/** A pause in typing, in milliseconds. */
const PAUSE = 200;

export class Preview {
  private static current: Preview | undefined;
  private readonly panel: vscode.WebviewPanel;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  private isStale = false;

  static show(server: Server, extension: vscode.Uri, document: vscode.TextDocument): void {
    if (Preview.current) Preview.current.panel.reveal(vscode.ViewColumn.Beside, true);
    else Preview.current = new Preview(server, extension, document);
  }

  private constructor(
    private readonly server: Server,
    extension: vscode.Uri,
    private document: vscode.TextDocument,
  ) {
    const folder = vscode.Uri.joinPath(extension, "dist");
    this.panel = vscode.window.createWebviewPanel(
      "bnf.preview",
      `Preview ${shortName(document)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [folder] },
    );
    const { webview } = this.panel;
    const subscriptions = vscode.Disposable.from(
      webview.onDidReceiveMessage((message: FromPreview) =>
        message.kind === "ready" ? this.refresh() : this.jump(new vscode.Position(message.line, message.column)),
      ),
      // A status follows a change of settings as well as an edit.
      server.onStatus(({ uri, stage }) => {
        if (stage === "done" && uri === this.document.uri.toString()) this.refreshSoon();
      }),
      onActiveGrammarChange(() => {
        this.follow(activeGrammar());
      }),
      this.panel.onDidChangeViewState(() => {
        if (this.isStale) this.refreshSoon();
      }),
    );
    this.panel.onDidDispose(() => {
      Preview.current = undefined;
      subscriptions.dispose();
      this.cancel();
    });
    webview.html = shell(webview.asWebviewUri(vscode.Uri.joinPath(folder, "preview.js")));
  }

  private follow(document: vscode.TextDocument | undefined): void {
    if (!document || document === this.document) return;
    this.document = document;
    this.panel.title = `Preview ${shortName(document)}`;
    this.refreshSoon();
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
  }

  private refreshSoon(): void {
    this.cancel();
    this.timer = setTimeout(() => void this.refresh(), PAUSE);
  }

  private async refresh(): Promise<void> {
    this.cancel();
    this.isStale = !this.panel.visible;
    if (this.isStale || this.document.isClosed) return;
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const uri = this.document.uri.toString();
    const message: ToPreview = await this.server.execute("report", this.document, {}, token).then(
      (page) => ({ uri, page }),
      (error: unknown) => ({ uri, problem: messageOf(error) }),
    );
    if (!token.isCancellationRequested) await this.panel.webview.postMessage(message);
  }

  private async jump(position: vscode.Position): Promise<void> {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document === this.document);
    await vscode.window.showTextDocument(this.document.uri, {
      viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(position, position),
    });
  }
}

/** Reports arrive as messages, so this page loads once and keeps its scroll position. */
function shell(script: vscode.Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const policy = `default-src 'none'; base-uri 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<style id="bnf-report-style" nonce="${nonce}"></style>
<style nonce="${nonce}">
[data-line] { cursor: pointer; }
#bnf-problem {
  position: sticky; top: 0; z-index: 9; margin: 0; padding: 0.5em 1em;
  color: var(--vscode-foreground); background: var(--vscode-inputValidation-warningBackground);
}
</style>
<script defer nonce="${nonce}" src="${script.toString()}"></script>
</head>
<body><p>Analysing the grammar…</p></body>
</html>`;
}
