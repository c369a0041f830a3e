// Joins the parts, and registers the commands.

import * as vscode from "vscode";

import { Comparisons } from "./compare";
import { activeGrammar, isGrammar, onActiveGrammarChange } from "./documents";
import type { Choices, Place, Tab } from "./messages";
import { chooseTarget } from "./pickers";
import { Preview, goTo } from "./preview";
import { Server } from "./server";
import { StatusBar } from "./statusBar";
import { messageOf, withoutLinks } from "./text";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context.extensionPath));
  const statusBar = new StatusBar(server);
  const comparisons = new Comparisons(server);
  const opening = (tab: Tab) => (document: vscode.TextDocument) => {
    Preview.show(server, context.extensionUri, document, tab);
  };

  // Any plain text or Markdown activates the extension, so the server waits for a grammar.
  const notice = (): void => {
    if (vscode.workspace.textDocuments.some(isGrammar)) server.startOnce();
    void vscode.commands.executeCommand("setContext", "bnf.isGrammar", activeGrammar() !== undefined);
  };

  context.subscriptions.push(
    statusBar,
    comparisons,
    onActiveGrammarChange(notice),
    vscode.workspace.onDidChangeConfiguration((change) => server.reconfigure(change)),
    vscode.commands.registerCommand("bnf.restartServer", () => server.restart()),
    vscode.commands.registerCommand("bnf.showLog", () => {
      server.log.show();
    }),
    linkCommand("bnf.why", (document, { rule, why }: Choices) => {
      Preview.show(server, context.extensionUri, document, "rule", { rule, why });
    }),
    linkCommand("bnf.goTo", (document, { position }: { position?: Place }) => position && goTo(document, position)),
    grammarCommand("bnf.showPreview", opening("report")),
    grammarCommand("bnf.showRule", opening("rule")),
    grammarCommand("bnf.tryInput", opening("parse")),
    grammarCommand("bnf.stepThrough", opening("steps")),
    grammarCommand("bnf.showTable", opening("table")),
    grammarCommand("bnf.compareWithSaved", (document) => comparisons.show(document, "saved")),
    grammarCommand("bnf.compareWithHead", (document) => comparisons.show(document, "HEAD")),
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

/** A command that a link in a hover runs. It only ever acts on a grammar that is open. */
function linkCommand(id: string, run: (document: vscode.TextDocument, argument: object) => unknown): vscode.Disposable {
  return vscode.commands.registerCommand(id, (argument: { uri: string }) => {
    const uri = vscode.Uri.parse(argument.uri).toString();
    const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri);
    return document && isGrammar(document) ? run(document, argument) : undefined;
  });
}
