// vscode-languageclient, fitted to bnf-lsp.

import * as vscode from "vscode";
import {
  CodeActionResolveRequest,
  type InitializeParams,
  LSPErrorCodes,
  LanguageClient,
  type LanguageClientOptions,
  type MessageSignature,
  ResponseError,
} from "vscode-languageclient/node";

import { SELECTOR } from "./documents";
import { Fences } from "./fences";
import { manualLinker } from "./manual";
import { withoutLinks } from "./text";

export function settings(): unknown {
  return { bnf: vscode.workspace.getConfiguration().get("bnf") };
}

export class Client extends LanguageClient {
  constructor(command: string, extensionPath: string, outputChannel: vscode.LogOutputChannel) {
    const linkToManual = manualLinker(extensionPath);
    const options: LanguageClientOptions = {
      documentSelector: SELECTOR,
      outputChannel,
      initializationOptions: settings,
      markdown: { isTrusted: { enabledCommands: ["bnf.why", "bnf.goTo"] } },
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => {
          diagnostics.forEach(linkToManual);
          next(uri, diagnostics);
        },
      },
    };
    super("bnf", "BNF Grammars", { command, args: ["--stdio"] }, options);
    this.registerFeature(new Fences(this));
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { bnfStatus: true, bnfLinks: true };
  }

  /** A rewrite that the server declines comes with a reason for the user, and is no failure of the protocol. */
  override handleFailedRequest<T>(
    type: MessageSignature,
    token: vscode.CancellationToken | undefined,
    error: unknown,
    fallback: T,
    ...rest: (boolean | undefined)[]
  ): T {
    const isRefusal = error instanceof ResponseError && error.code === LSPErrorCodes.RequestFailed;
    if (isRefusal && type.method === CodeActionResolveRequest.method) {
      if (!token?.isCancellationRequested) void vscode.window.showWarningMessage(withoutLinks(error.message));
      return fallback;
    }
    return super.handleFailedRequest(type, token, error, fallback, ...rest);
  }
}
