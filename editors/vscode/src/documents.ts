// Which documents are grammars.

import * as vscode from "vscode";

export const OWN_LANGUAGES = ["bnf", "ebnf", "abnf"];

// A tool's language is left to whichever extension declares it. Without one, its files are plain text.
const KINDS = [
  ...[...OWN_LANGUAGES, "yacc", "bison", "antlr", "antlr4", "lark", "gbnf"].map((language) => ({ language })),
  { language: "plaintext", pattern: "**/*.{y,yy,ypp,g4,lark,gbnf}" },
];

// Other schemes, such as the old side of a diff, would repeat every finding.
const SCHEMES = ["file", "untitled"];

/** The files that are all grammar. */
export const SELECTOR = SCHEMES.flatMap((scheme) => KINDS.map((kind) => ({ ...kind, scheme })));

/** A line that may open a grammar's fence, also in a list or a quote. The server decides whether it does. */
const FENCE = /^[-+*>.)\d \t]*(?:```|~~~).*\b[ae]?bnf\d*\b/im;

/** A pause in typing, in milliseconds, after which Markdown is searched for fences again. */
const PAUSE = 300;

const searched = new WeakMap<vscode.TextDocument, { version: number; hasFence: boolean }>();

export function hasGrammarFence(document: vscode.TextDocument): boolean {
  if (document.languageId !== "markdown" || !SCHEMES.includes(document.uri.scheme)) return false;
  let known = searched.get(document);
  if (known?.version !== document.version) {
    known = { version: document.version, hasFence: FENCE.test(document.getText()) };
    searched.set(document, known);
  }
  return known.hasFence;
}

/** Fires when `hasGrammarFence` may have changed, and only after every listener has seen the edit that did it. */
export function onFenceChange(listener: () => void): vscode.Disposable {
  let timer: NodeJS.Timeout | undefined;
  const after = (delay: number): void => {
    clearTimeout(timer);
    timer = setTimeout(listener, delay);
  };
  const soon = (): void => {
    after(0);
  };
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(soon),
    vscode.workspace.onDidCloseTextDocument(soon),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId === "markdown") after(PAUSE);
    }),
    new vscode.Disposable(() => {
      clearTimeout(timer);
    }),
  );
}

export function isGrammar(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0 || hasGrammarFence(document);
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
    onFenceChange(listener),
  );
}

export function shortName(document: vscode.TextDocument): string {
  return document.uri.path.slice(document.uri.path.lastIndexOf("/") + 1);
}
