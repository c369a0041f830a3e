// What bnf-lsp adds to LSP.

import type { WorkspaceEdit } from "vscode-languageclient";

import type { View, ViewRequest } from "./messages";

export const CLASS_TITLES = { ll1: "LL(1)", lr0: "LR(0)", slr1: "SLR(1)", lalr1: "LALR(1)", lr1: "LR(1)" };
export type Class = keyof typeof CLASS_TITLES;
export const CLASSES = Object.keys(CLASS_TITLES) as Class[];
export type Target = Class | "all" | "general" | "peg";

/** The notification `bnf/status`. After a fault in the server it has no notation, target or counts. */
export interface Status {
  uri: string;
  stage: "rules" | "tables" | "done";
  notation?: string;
  level?: "tokens" | "characters";
  target?: Target;
  /** False for a document in whose blocks there is no rule. */
  grammar?: boolean;
  /** Null for an empty language. A class is null where it is not worked out. Precedence is ignored. */
  classes: Record<Class, boolean | null> | null;
  /** The conflicts that precedence leaves. */
  lalr1?: { states: number; shift_reduce: number; reduce_reduce: number } | null;
  /** Null until the findings have worked it out. */
  ambiguity?: "ambiguous" | "unambiguous" | "unambiguous-by-precedence" | "undecided" | null;
  /** The classes and the conflicts with each inferred token as one terminal, where there are such tokens. */
  behind_lexer?: Pick<Status, "classes" | "lalr1"> | null;
}

/** The commands of `workspace/executeCommand`, after `bnf-lsp.`. Each also takes a `uri`. */
export interface Commands {
  report: { takes: { width: number }; gives: string };
  view: { takes: ViewRequest; gives: View };
  diff: { takes: { against: "saved" | "HEAD" }; gives: { text: string } };
  example: { takes: { input: string; start?: string; accept: boolean }; gives: WorkspaceEdit };
  setting: { takes: { key: string; value: string }; gives: WorkspaceEdit };
}
