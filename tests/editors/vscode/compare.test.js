import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";

const answer = () => code.find(".editor-group-container .monaco-editor .view-lines", /as\sit\sis/);

async function append(text) {
  await code.editor.click();
  await code.page.keyboard.press("Control+End");
  await code.page.keyboard.insertText(text);
}

test("the buffer's language is compared with the saved file's, and again after an edit or a save", async () => {
  await openCopy("sums.bnf");
  await append("T → ( T )\n");
  await code.command("BNF: Compare the Language with the Saved File");
  await code.sees(answer(), /equal: it is proved/);
  await append("T → - T\n");
  await code.sees(answer(), /- id/);
  await code.page.keyboard.press("Control+s");
  await code.sees(answer(), /equal: it is proved/);
});

test("it is compared with HEAD, or the reason is given", async () => {
  const folder = fs.mkdtempSync(path.join(code.folder, "repository-"));
  fs.writeFileSync(path.join(folder, "list.bnf"), "L → L , x | x\n");
  await code.open(path.join(path.basename(folder), "list.bnf"));
  await code.command("BNF: Compare the Language with HEAD");
  await code.sees(code.find(".notification-toast"), /cannot read list.bnf from HEAD/);
  for (const words of ["init -q", "add .", "-c user.name=test -c user.email= commit -qm first"]) {
    execFileSync("git", words.split(" "), { cwd: folder });
  }
  await append("L → y\n");
  await code.savesAs(path.join(path.basename(folder), "list.bnf"), "L → L , x | x\nL → y\n");
  await code.command("BNF: Compare the Language with HEAD");
  await code.sees(answer(), /It needs `L → y`, in line 2/);
});

test("the status bar says when a grammar in no class is unambiguous", async () => {
  await openCopy("lookahead.bnf");
  await code.sees(code.status, /LALR\(1\) ✗ unambiguous ✓/);
});
