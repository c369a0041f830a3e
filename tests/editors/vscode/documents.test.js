import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";

const squiggle = (severity) => code.editor.locator(`.squiggly-${severity}`).first();
const language = () => code.find('[id="status.editor.mode"]');
const write = (name, text) => fs.writeFileSync(path.join(code.folder, name), text);

test("a Markdown fence gets squiggles, hovers and fixes", async () => {
  // The name would match nothing as a glob.
  const name = "spec [1].md";
  const before = fs.readFileSync(path.join(code.folder, "spec.md"), "utf8");
  write(name, before);
  await code.open(name);
  await code.sees(language(), /Markdown/);
  await squiggle("warning").waitFor();
  await code.click(6, "sum");
  await code.sees(await code.hover(7, "term", "Follow"), /First.*"n"/);
  await code.quickFix(/left recursion/);
  const rules = `<term> <sum'>\n<sum'> ::= "+" <term> <sum'> | ""`;
  await code.savesAs(name, before.replace('<sum> "+" <term> | <term>', rules));
  await squiggle("warning").waitFor({ state: "detached" });
});

test("Markdown shows nothing until it has a grammar's fence, and again after", async () => {
  await code.show("notes.md");
  await code.sees(language(), /Markdown/);
  assert.equal(await code.status.count(), 0);
  await code.click(1, "Notes");
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.insertText("```abnf\nsize = 1*DIGT\n");
  await squiggle("error").waitFor();
  await code.sees(code.status, /abnf/);
  await code.page.keyboard.insertText('DIGT = "0"\n');
  await squiggle("error").waitFor({ state: "detached" });
  await code.page.keyboard.insertText("spare = size lost\n");
  await squiggle("error").waitFor();
  await code.command("File: Revert File");
  await code.status.waitFor({ state: "detached" });
  await squiggle("error").waitFor({ state: "detached" });
});

test("Markdown keeps the key of its own preview", async () => {
  await openCopy("spec.md");
  await code.click(1, "Sums");
  await code.page.keyboard.press("Control+k");
  await code.page.keyboard.press("v");
  await code.preview.locator("body.vscode-body p", { hasText: "A sum adds terms." }).waitFor();
});

test("the files of tools are served, and stay plain text", async () => {
  for (const name of ["Words.g4", "words.lark", "words.gbnf", "words.ypp"]) {
    await code.open(name);
    await code.sees(language(), /Plain Text/);
  }
});

test("a definition leads into an import, and an edit there updates the importer", async () => {
  write("base.abnf", "label = 1*ALPHA\n");
  write("user.abnf", '; bnf-lsp: import=base.abnf\nref = "@" label\n');
  await code.open("user.abnf");
  await code.click(2, "label");
  await code.summon("F12", code.find(".tab.active", "base.abnf"));
  await code.click(1, "label");
  await code.page.keyboard.insertText("x");
  await code.sees(code.editor, /xlabel/);
  await code.open("user.abnf");
  await squiggle("error").waitFor();
});
