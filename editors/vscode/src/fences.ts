// Serves the Markdown files that have a grammar in their fences, each on its own, so that the server never hears of
// the others.

import * as vscode from "vscode";
import {
  type DynamicFeature,
  type FeatureState,
  type LanguageClient,
  type ServerCapabilities,
  type StaticFeature,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";

import { hasGrammarFence, onFenceChange } from "./documents";

/** Formatting, folding and the outline are missing, since they would displace Markdown's own. */
function optionsByMethod(offered: ServerCapabilities): Record<string, unknown> {
  return {
    "textDocument/didOpen": {},
    "textDocument/didChange": { syncKind: TextDocumentSyncKind.Incremental },
    "textDocument/didClose": {},
    "textDocument/hover": offered.hoverProvider,
    "textDocument/codeAction": offered.codeActionProvider,
    "textDocument/completion": offered.completionProvider,
    "textDocument/definition": offered.definitionProvider,
    "textDocument/references": offered.referencesProvider,
    "textDocument/rename": offered.renameProvider,
    "textDocument/inlayHint": offered.inlayHintProvider,
    "textDocument/semanticTokens": offered.semanticTokensProvider,
  };
}

export class Fences implements StaticFeature {
  private readonly served = new Set<string>();
  private options: [string, object][] = [];
  private subscription: vscode.Disposable | undefined;

  constructor(private readonly client: LanguageClient) {}

  fillClientCapabilities(): void {
    // Nothing here needs the server's consent.
  }

  initialize(offered: ServerCapabilities): void {
    const options = Object.entries(optionsByMethod(offered)).filter(([, value]) => value);
    this.options = options.map(([method, value]) => [method, Object(value) as object]);
    this.subscription = onFenceChange(() => {
      this.update();
    });
    this.update();
  }

  getState(): FeatureState {
    return { kind: "static" };
  }

  /** The client drops all registrations itself when the server stops. */
  clear(): void {
    this.subscription?.dispose();
    this.served.clear();
  }

  private update(): void {
    const documents = vscode.workspace.textDocuments.filter(hasGrammarFence);
    const fenced = new Map(documents.map(({ uri }) => [uri.toString(), uri]));
    for (const id of this.served) {
      if (fenced.has(id)) continue;
      this.served.delete(id);
      for (const [method] of this.options) this.feature(method).unregister(id);
    }
    for (const [id, uri] of fenced) {
      if (this.served.has(id)) continue;
      this.served.add(id);
      // VS Code compares a pattern with the path before it takes it for a glob, so nothing needs escaping.
      const documentSelector = [{ language: "markdown", scheme: uri.scheme, pattern: uri.fsPath }];
      for (const [method, options] of this.options) {
        this.feature(method).register({ id, registerOptions: { ...options, documentSelector } });
      }
    }
  }

  /** The library types each method on its own. */
  private feature(method: string): DynamicFeature<object> {
    return this.client.getFeature(method as "textDocument/hover");
  }
}
