// What is inside the `.vsix`, and which platform it claims.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import test from "node:test";
import { fileURLToPath } from "node:url";

import { platformOf } from "../../editors/vscode/packaging/platform.mjs";

const script = fileURLToPath(new URL("../../editors/vscode/package.mjs", import.meta.url));

/** The start of an executable: each part at its offset, with zeros between. */
function header(...parts) {
  const bytes = Buffer.alloc(256);
  for (const [offset, text] of parts) bytes.write(text, offset, "latin1");
  return bytes;
}

test("the platform is read from the server", () => {
  const interpreter = [[0x20, "\x40"], [0x36, "\x38\0\x01"], [0x40, "\x03"], [0x48, "\x80"]];
  const elf = (processor, linker) => header([0, "\x7fELF"], [0x12, processor], ...interpreter, [0x80, linker]);
  assert.equal(platformOf(elf("\xb7", "/lib/ld-linux-aarch64.so.1")), "linux-arm64");
  assert.equal(platformOf(elf("\x3e", "/lib/ld-musl-x86_64.so.1")), "alpine-x64");
  assert.equal(platformOf(header([0, "MZ"], [0x3c, "\x80"], [0x80, "PE\0\0\x64\x86"])), "win32-x64");
  assert.equal(platformOf(header([0, "\xcf\xfa\xed\xfe\x0c\0\0\x01"])), "darwin-arm64");
  assert.match(platformOf(fs.readFileSync(process.env.BNF_LSP_BINARY)), new RegExp(`-${process.arch}`));
  assert.throws(() => platformOf(Buffer.from("#!/bin/sh\n")), /no executable/);
});

test("the settings offer every code and notation that the server knows", () => {
  const run = (words, input) => execFileSync(process.env.BNF_LSP_BINARY, words, { input, encoding: "utf8" });
  const manifest = JSON.parse(fs.readFileSync(new URL("../../editors/vscode/package.json", import.meta.url), "utf8"));
  const settings = manifest.contributes.configuration.properties;
  const { rules } = JSON.parse(run(["check", "-", "--format=sarif"], "S -> a\n")).runs[0].tool.driver;
  assert.deepEqual(settings["bnf.allow"].items.enum.toSorted(), rules.map(({ id }) => id).toSorted());
  const [, notations] = /--notation[^]*?possible values: (.*)\]/.exec(run(["check", "--help"]));
  assert.deepEqual(settings["bnf.notation"].enum.toSorted(), ["auto", ...notations.split(", ")].toSorted());
});

test("a package for another platform says so, and has the notices of its crates", (context) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "bnf-lsp-vsix-test-"));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  const [server, vsix] = ["server", "out.vsix"].map((name) => path.join(folder, name));
  fs.writeFileSync(server, header([0, "\xcf\xfa\xed\xfe\x0c\0\0\x01"]));
  execFileSync(process.execPath, [script, vsix], { env: { ...process.env, BNF_LSP_BINARY: server } });
  execFileSync("python3", ["-m", "zipfile", "--extract", vsix, folder]);
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8");
  assert.match(read("extension.vsixmanifest"), /TargetPlatform="darwin-arm64"/);
  assert.match(read("extension/LICENSE.txt"), /MIT/);
  const manifest = JSON.parse(read("extension/package.json"));
  for (const code of manifest.contributes.configuration.properties["bnf.allow"].items.enum) {
    assert.match(read(`extension/manual/code-${code}.md`), new RegExp(`^# \`${code}\``));
  }
  const notices = read("extension/NOTICES.txt");
  for (const name of ["vscode-languageclient", "tokio", "ropey", "regex-automata"]) {
    assert.match(notices, new RegExp(`^${name}( |$)`, "m"));
  }
  assert.doesNotMatch(notices, /^(expect-test|syn) /m);
});

test("the oldest VS Code that may install it has the CSS function light-dark()", () => {
  const manifest = JSON.parse(fs.readFileSync(new URL("../../editors/vscode/package.json", import.meta.url), "utf8"));
  // The function came with Chromium 123, and VS Code 1.92 is the first on that or later.
  assert.ok(Number(/^\^1\.(\d+)\./.exec(manifest.engines.vscode)[1]) >= 92);
});
