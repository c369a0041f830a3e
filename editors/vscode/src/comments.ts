// Toggle Comment in the notation of the active grammar, which its file's extension does not tell.

import * as vscode from "vscode";

import { OWN_LANGUAGES } from "./documents";

const STYLES: [string[], vscode.CommentRule][] = [
  [["iso", "wirth", "instaparse"], { blockComment: ["(*", "*)"] }],
  [["w3c", "yacc"], { blockComment: ["/*", "*/"] }],
  [["antlr", "grammar-kit", "gocc", "lemon"], { lineComment: "//", blockComment: ["/*", "*/"] }],
  [["abnf", "rfc2616"], { lineComment: ";" }],
  [["lark"], { lineComment: "//" }],
  [["lbnf"], { lineComment: "--" }],
  [["python", "peg", "pegen", "gbnf"], { lineComment: "#" }],
];

let current: { key: string; registration?: vscode.Disposable } | undefined;

export function useCommentsOf(languageId: string, notation = ""): void {
  const key = `${languageId} ${notation}`;
  if (current?.key === key || !OWN_LANGUAGES.includes(languageId)) return;
  current?.registration?.dispose();
  const comments = STYLES.find(([notations]) => notations.includes(notation))?.[1];
  current = { key, registration: comments && vscode.languages.setLanguageConfiguration(languageId, { comments }) };
}
