// Which documents are grammars.

import * as vscode from "vscode";

export const OWN_LANGUAGES = ["bnf", "ebnf", "abnf"];

// yacc is left to whichever extension declares it. Without one, its files are plain text.
const KINDS = [
  ...[...OWN_LANGUAGES, "yacc", "bison"].map((language) => ({ language })),
  { language: "plaintext", pattern: "**/*.{y,yy}" },
];

// Other schemes, such as the old side of a diff, would repeat every finding.
export const SELECTOR = ["file", "untitled"].flatMap((scheme) => KINDS.map((kind) => ({ ...kind, scheme })));

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}

export function activeGrammar(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && isGrammar(document) ? document : undefined;
}

/** Fires when `activeGrammar` may have changed. A change of language reopens the document. */
export function onActiveGrammarChange(listener: () => void): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(listener),
    vscode.workspace.onDidOpenTextDocument(listener),
  );
}

export function shortName(document: vscode.TextDocument): string {
  return document.uri.path.slice(document.uri.path.lastIndexOf("/") + 1);
}
