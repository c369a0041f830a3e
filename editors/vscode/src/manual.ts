// The manual inside the extension, which has a page for each diagnostic code.

import * as vscode from "vscode";

const CODE = /^[a-z0-9-]+$/;

export function linkToManual(diagnostic: vscode.Diagnostic): void {
  const { code } = diagnostic;
  if (typeof code !== "string") return;
  const target = vscode.Uri.from({ scheme: "command", path: "bnf.explain", query: JSON.stringify([code]) });
  diagnostic.code = { value: code, target };
}

/** A code that only another version of the server knows gets the list of all. */
export async function explain(extension: vscode.Uri, code: unknown): Promise<void> {
  const page = (name: string): vscode.Uri => vscode.Uri.joinPath(extension, "manual", `${name}.md`);
  const own = page(typeof code === "string" && CODE.test(code) ? `code-${code}` : "diagnostics");
  const known = await vscode.workspace.fs.stat(own).then(
    () => own,
    () => page("diagnostics"),
  );
  await vscode.commands.executeCommand("markdown.showPreviewToSide", known);
}
