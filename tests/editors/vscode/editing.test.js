import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";

const squiggles = (severity) => code.editor.locator(`.squiggly-${severity}`).first();

test("squiggles appear, and follow an unsaved edit", async () => {
  await openCopy("sums.bnf");
  await squiggles("warning").waitFor();
  await code.click(1, "E");
  await code.page.keyboard.press("Shift+End");
  await code.page.keyboard.insertText("E → T + E | ε");
  await squiggles("warning").waitFor({ state: "detached" });
});

test("the quick fix removes left recursion", async () => {
  const name = await openCopy("sums.bnf");
  await code.click(1, "E");
  await code.quickFix(/left recursion/);
  await code.savesAs(name, "E → T E'\nE' → + T E' | ε\nT → ( E ) | id\n");
});

test("the quick fix left-factors", async () => {
  const name = await openCopy("calls.bnf");
  await squiggles("info").waitFor();
  await code.click(1, '"["');
  await code.quickFix(/left.factor/i);
  await code.savesAs(name, `<call> ::= "f" <call'>\n<call'> ::= "(" ")" | "[" "]"\n`);
});

test("where a remark and a warning share a place, the warning can be allowed", async () => {
  fs.writeFileSync(path.join(code.folder, "twice.bnf"), "S → A | B | y S\nA → x\nB → x\n");
  await code.open("twice.bnf");
  await squiggles("warning").waitFor();
  await code.click(1, "B");
  await code.quickFix("Allow `ambiguity` in this file");
  await squiggles("warning").waitFor({ state: "detached" });
});

test("a new operator in a yacc file gets its precedence from the light bulb", async () => {
  const grammar = (tokens) => `%token NUM\n%left '+'\n%left ${tokens}\n%%\ne : e '+' e\n  | e '*' e\n  | e '/' e\n  | NUM ;\n`;
  fs.writeFileSync(path.join(code.folder, "divide.y"), grammar("'*'"));
  await code.open("divide.y");
  await squiggles("warning").waitFor();
  await code.click(7, "/");
  await code.quickFix("Give `'/'` the precedence of `'*'`");
  await code.sees(code.status, /LALR\(1\) ✓ by precedence/);
  await code.savesAs("divide.y", grammar("'*' '/'"));
});

test("a declined rewrite says why", async () => {
  // On a grammar this large, a rewrite is offered before it is tried.
  const chain = Array.from({ length: 400 }, (_, index) => `A${index} → A${index + 1}${" z".repeat(130)}`);
  fs.writeFileSync(path.join(code.folder, "chain.bnf"), ["S → A0 | L", "L → L y", ...chain, "A400 → x"].join("\n"));
  await code.open("chain.bnf");
  await code.click(2, "L");
  await code.quickFix(/remove left recursion/i);
  await code.sees(code.find(".notification-toast"), /cannot be done/);
  assert.doesNotMatch((await code.find(".notification-toast").allInnerTexts()).join(), /failed/);
  await code.command("Notifications: Clear All Notifications");
});

test("rename changes every use", async () => {
  const name = await openCopy("sums.bnf");
  await code.click(2, "T");
  const box = await code.summon("F2", code.find("input.rename-input"));
  await box.fill("Term");
  await box.press("Enter");
  await code.sees(code.editor, /Term →/);
  await code.savesAs(name, "E → E + Term | Term\nTerm → ( E ) | id\n");
});

test("an untitled document is served, with its notation's comments", async () => {
  await code.command("File: New Untitled Text File");
  await code.editor.waitFor();
  await code.command("Change Language Mode");
  await code.find(".quick-input-box input[placeholder*=Language]").fill("bnf");
  await code.pick("BNF");
  await code.sees(code.find('[id="status.editor.mode"]'), /BNF/);
  await code.page.keyboard.insertText('a = a, "x" | "y" ;');
  await code.sees(code.status, /iso \(tokens\) LL\(1\) ✗/);
  await squiggles("warning").waitFor();
  await code.page.keyboard.press("Control+/");
  await code.sees(code.editor, /\(\* a = a/);
});
