// A box that says, while you type, whether its text is a sentence. Enter shows the tree.

import * as vscode from "vscode";

import { shortName } from "./documents";
import type { Parse } from "./protocol";
import type { Results } from "./results";
import type { Server } from "./server";
import { messageOf, withoutLinks } from "./text";

const { Info, Warning } = vscode.InputBoxValidationSeverity;

const lastInputs = new WeakMap<vscode.TextDocument, string>();

export async function tryInput(server: Server, results: Results, document: vscode.TextDocument): Promise<void> {
  let pending: vscode.CancellationTokenSource | undefined;
  const input = await vscode.window.showInputBox({
    title: `Try an input on ${shortName(document)}`,
    prompt: "Type a sentence. Write a token that has no rule by its name, such as NUMBER.",
    value: lastInputs.get(document),
    validateInput: (input) => {
      pending?.cancel();
      pending = new vscode.CancellationTokenSource();
      const parsed = server.execute("parse", document, { input }, pending.token);
      return parsed.then(verdict, (error: unknown) => warn(messageOf(error)));
    },
  });
  pending?.cancel();
  if (input === undefined) return;
  lastInputs.set(document, input);
  const { text } = await server.execute("parse", document, { input });
  await results.show(`Parse (${shortName(document)})`, `Input: ${input}\n\n${text}`);
}

function verdict({ accepted, ambiguous, text }: Parse): vscode.InputBoxValidationMessage {
  if (ambiguous) return warn("Accepted, but ambiguous. Enter shows two trees.");
  return accepted ? { message: "Accepted. Enter shows the tree.", severity: Info } : warn(text.split("\n")[0] ?? "");
}

/** Never an error, which would block Enter. */
function warn(message: string): vscode.InputBoxValidationMessage {
  return { message: withoutLinks(message), severity: Warning };
}
