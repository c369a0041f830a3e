// Choosing the parser that a grammar is for.

import * as vscode from "vscode";

import type { Target } from "./protocol";
import type { Server } from "./server";

const TARGETS: { target: Target; label: string; detail: string }[] = [
  { target: "all", label: "Any parser", detail: "LL(1) and LALR(1) findings, neither as errors" },
  { target: "general", label: "General", detail: "A specification, or Earley and GLR: only ambiguities are reported" },
  { target: "ll1", label: "LL(1)", detail: "Recursive descent: left recursion and LL(1) conflicts are errors" },
  { target: "lr0", label: "LR(0)", detail: "Bottom-up with no lookahead" },
  { target: "slr1", label: "SLR(1)", detail: "Bottom-up with Follow sets as lookahead" },
  { target: "lalr1", label: "LALR(1)", detail: "yacc and Bison: left recursion is fine, LR conflicts are errors" },
  { target: "lr1", label: "LR(1)", detail: "Canonical LR" },
  { target: "peg", label: "PEG", detail: "Ordered choice: no conflicts are reported" },
];

export async function chooseTarget(server: Server, document: vscode.TextDocument, current?: Target): Promise<void> {
  const choice = await vscode.window.showQuickPick(
    TARGETS.map((item) => ({ ...item, description: item.target === current ? "current" : undefined })),
    { placeHolder: "Which parser is this grammar for? The choice is written into a comment in the file." },
  );
  if (choice) await server.write("setting", document, { key: "target", value: choice.target });
}
