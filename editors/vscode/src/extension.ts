// Joins the parts, and registers the commands.

import * as vscode from "vscode";

import { activeGrammar, isGrammar, onActiveGrammarChange } from "./documents";
import { chooseTarget, showTable } from "./pickers";
import { Preview } from "./preview";
import { Results } from "./results";
import { Server } from "./server";
import { StatusBar } from "./statusBar";
import { messageOf, withoutLinks } from "./text";
import { tryInput } from "./tryInput";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.extensionPath));
  const statusBar = new StatusBar(server);
  const results = new Results();

  // Any plain text or Markdown activates the extension, so the server waits for a grammar.
  const notice = (): void => {
    if (vscode.workspace.textDocuments.some(isGrammar)) server.startOnce();
    void vscode.commands.executeCommand("setContext", "bnf.isGrammar", activeGrammar() !== undefined);
  };

  context.subscriptions.push(
    statusBar,
    results,
    onActiveGrammarChange(notice),
    vscode.workspace.onDidChangeConfiguration((change) => server.reconfigure(change)),
    vscode.commands.registerCommand("bnf.restartServer", () => server.restart()),
    vscode.commands.registerCommand("bnf.showLog", () => {
      server.log.show();
    }),
    grammarCommand("bnf.showPreview", (document) => {
      Preview.show(server, context.extensionUri, document);
    }),
    grammarCommand("bnf.tryInput", (document) => tryInput(server, results, document)),
    grammarCommand("bnf.showTable", (document) => showTable(server, results, document)),
    grammarCommand("bnf.chooseTarget", (document) =>
      chooseTarget(server, document, statusBar.statusOf(document)?.target),
    ),
  );
  notice();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

function grammarCommand(id: string, run: (document: vscode.TextDocument) => Promise<void> | void): vscode.Disposable {
  // A button in an editor's title passes that editor's file, which need not be the active one.
  return vscode.commands.registerCommand(id, async (uri?: unknown) => {
    try {
      const document = uri instanceof vscode.Uri ? await vscode.workspace.openTextDocument(uri) : activeGrammar();
      if (!document || !isGrammar(document)) throw new Error("Open a grammar first: a .bnf or .y file, for example.");
      await run(document);
    } catch (error) {
      void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    }
  });
}
