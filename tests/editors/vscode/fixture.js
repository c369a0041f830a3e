// The window that all tests share, since one takes many seconds to start.

import fs from "node:fs";
import path from "node:path";
import * as runner from "node:test";
import { fileURLToPath } from "node:url";

import { Workbench } from "./workbench.js";

const grammars = fileURLToPath(new URL("../grammars", import.meta.url));
const failures = fileURLToPath(new URL("../../../target/editors/failures", import.meta.url));

export const code = new Workbench(grammars);

/** The workspace is untrusted, and names a server that leaves this file if it ever runs. */
export const decoyMark = path.join(code.folder, ".decoy-ran");

runner.before(async () => {
  const decoy = path.join(code.folder, ".vscode", "decoy");
  fs.mkdirSync(path.dirname(decoy));
  fs.writeFileSync(decoy, `#!/bin/sh\ntouch '${decoyMark}'\n`, { mode: 0o755 });
  fs.writeFileSync(path.join(code.folder, ".vscode", "settings.json"), JSON.stringify({ "bnf.server.path": decoy }));
  fs.rmSync(failures, { recursive: true, force: true });
  await code.start();
});

runner.after(() => code.stop());

let copies = 0;

/** Opens a copy of a grammar, so that tests can save freely, and returns the copy's name. */
export async function openCopy(name) {
  const copy = `${++copies}-${name}`;
  fs.copyFileSync(path.join(grammars, name), path.join(code.folder, copy));
  await code.open(copy);
  return copy;
}

export function test(name, body) {
  runner.test(name, async () => {
    try {
      await body();
    } catch (error) {
      await code.page.screenshot({ path: path.join(failures, `${name.replace(/\W+/g, "-")}.png`) });
      throw error;
    } finally {
      await code.page.keyboard.press("Escape");
      await code.reset();
    }
  });
}
