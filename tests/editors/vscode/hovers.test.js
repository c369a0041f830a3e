import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";

const view = () => code.preview.locator("#bnf-view");

test("the hover shows First and Follow, and lookaheads where no target rules them out", async () => {
  await openCopy("sums.bnf");
  const hover = await code.hover(2, "T", "Follow");
  await code.sees(hover, /First\W*\(.*id/);
  await code.sees(hover, /Follow(?=.*\+)(?=.*\))(?=.*\$)/);
  await code.sees(hover, /alternative lookahead\s+\( E \) \{ \( \}\s+id \{ id \}/);
});

test("grammar text stays text in a hover", async () => {
  await openCopy("markup.bnf");
  const hover = await code.hover(2, "img", "First");
  await code.sees(hover, /A \*starred\* <b>comment<\/b>/);
  await code.sees(hover, /First.*"<img src=x>"/);
  assert.equal(await hover.locator("img, em, b").count(), 0);
});

test("a large rule for Bison leads with its sets, and a long set opens whole", async () => {
  const tokens = Array.from({ length: 60 }, (_, index) => `T${index}`);
  const text = `%token ${tokens.join(" ")}\n%%\nlist : list T0\n${tokens.map((token) => `  | ${token}\n`).join("")}  | '-' ;\n`;
  fs.writeFileSync(path.join(code.folder, "long.y"), text);
  await code.open("long.y");
  const hover = await code.hover(3, "list", "Follow");
  await code.sees(hover, /^\s*First '-' T0[^]*more lines/);
  assert.doesNotMatch(await hover.innerText(), /lookahead|clash/);
  const [whole, follow] = [await hover.boundingBox(), await hover.getByText("Follow").boundingBox()];
  assert.ok(follow.y + follow.height < whole.y + whole.height);
  await hover.getByText("all 61").click();
  await code.sees(view().locator("#first"), /T59/);
});

test("a member of a set says why, and each step leads to its place", async () => {
  await openCopy("lists.bnf");
  await (await code.hover(3, "M", "Follow")).locator("a", { hasText: ")" }).click();
  await code.sees(view().locator("#reason"), /\) follows L in S[^]*M ends L/);
  await view().getByRole("button", { name: "L → x M" }).click();
  await code.sees(code.find('[id="status.editor.selection"]'), /Ln 2, Col 7/);
  await view().getByRole("button", { name: "S → ( L )" }).click();
  await code.sees(code.find('[id="status.editor.selection"]'), /Ln 1,/);
});

test("a member that is made of marks can be asked too", async () => {
  fs.writeFileSync(path.join(code.folder, "marks.bnf"), '<s> ::= "%22" | "](x)" | "`"\n');
  await code.open("marks.bnf");
  for (const member of ['"%22"', '"](x)"', '"`"']) {
    await (await code.hover(1, "<s>", "Follow")).locator("a", { hasText: member }).click();
    await view().getByText(`${member} is in First of <s>`).waitFor();
    await code.page.keyboard.press("Escape");
  }
});

test("a token has its precedence and its %prec uses, in the file's notation", async () => {
  await openCopy("operators.y");
  const hover = await code.hover(5, "UMINUS", "Precedence");
  await code.sees(hover, /%right, level 4 of 4[^]*Tighter than '\*'[^]*e : '-' e %prec UMINUS/);
});

test("an ambiguity's trees come before its related places", async () => {
  fs.writeFileSync(path.join(code.folder, "mixed.bnf"), "# bnf-lsp: target=lalr1\nS → i S\n  | i S e S\n  | x\n");
  await code.open("mixed.bnf");
  await code.editor.locator(".squiggly-error").waitFor();
  const hover = await code.hover(2, "i", "├─");
  await code.sees(hover, /is ambiguous[^]*├─[^]*Line 3/);
  assert.doesNotMatch(await hover.innerText(), /mixed\.bnf\(/);
  await hover.getByText("Line 3").click();
  await code.sees(code.find('[id="status.editor.selection"]'), /Ln 3,/);
});

test("a diagnostic's code opens its page of the manual", async () => {
  await openCopy("sums.bnf");
  await code.editor.locator(".squiggly-warning").waitFor();
  await (await code.hover(1, "E", "left-recursion")).locator("a.code-link").click();
  await code.sees(code.preview.locator("body"), /^\s*left-recursion[^]*allow=left-recursion/);
});

test("a diagnostic's code under Problems opens that page too", async () => {
  await openCopy("calls.bnf");
  await code.find('[id="status.problems"]').click();
  await code.find(".markers-panel a", "ll1-conflict").click();
  await code.sees(code.preview.locator("h1"), /^ll1-conflict$/);
  await code.command("View: Toggle Panel Visibility");
});
