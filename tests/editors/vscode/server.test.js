import assert from "node:assert/strict";
import fs from "node:fs";

import { code, decoyMark, openCopy, test } from "./fixture.js";

test("an untrusted workspace cannot choose the server", async () => {
  await code.sees(code.find(".statusbar"), /Restricted Mode/);
  await openCopy("sums.bnf");
  assert.equal(fs.existsSync(decoyMark), false);
});

test("settings reach the running server", async () => {
  await openCopy("sums.bnf");
  assert.doesNotMatch(await code.editor.innerText(), /first/i);
  await code.configure({ "bnf.target": "lr0", "bnf.inlayHints.first": true });
  await code.sees(code.status, /LR\(0\) ✓/);
  await code.sees(code.editor, /first/i);
  await code.configure({});
  await code.sees(code.status, /LALR\(1\) ✓/);
});

test("a missing server gets advice, and the setting can name another", async () => {
  await openCopy("sums.bnf");
  await code.configure({ "bnf.server.path": "no-such-bnf-lsp" });
  await code.sees(code.find(".notification-toast"), /no program "no-such-bnf-lsp"/);
  await code.sees(code.status, /bnf-lsp/);
  await code.configure({ "bnf.server.path": process.env.BNF_LSP_BINARY });
  await code.sees(code.status, /LALR\(1\) ✓/);
});

test("a restart is in the log, and the grammar is served again", async () => {
  await openCopy("sums.bnf");
  await code.command("BNF: Show the Log");
  const log = code.find(".panel .view-lines");
  await code.sees(log, /Starting/);
  await code.command("View: Clear Output");
  await code.sees(log, /^\s*$/);
  await code.command("BNF: Restart the Server");
  await code.sees(log, /Starting/);
  await code.hover(2, "T", "Follow");
});
