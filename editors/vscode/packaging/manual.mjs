// The manual that goes into the extension, so that a diagnostic's code can open its page offline.

import fs from "node:fs";
import path from "node:path";

/** Copies the pages of `docs`, and adds one for each section of the page on diagnostics. */
export function writeManual(docs, folder) {
  fs.cpSync(docs, folder, { recursive: true });
  const diagnostics = fs.readFileSync(path.join(docs, "diagnostics.md"), "utf8");
  for (const section of diagnostics.split(/^(?=## `)/m).slice(1)) {
    const [, code] = /^## `([^`]+)`/.exec(section);
    const page = section.slice(1).replaceAll("](#", "](diagnostics.md#");
    const order = page.includes("```") ? "A faulty sample comes first, and then its repair. " : "";
    fs.writeFileSync(
      path.join(folder, `code-${code}.md`),
      `${page.trimEnd()}\n\n${order}To turn this finding off, write \`bnf-lsp: allow=${code}\` in a comment. ` +
        "[Diagnostics](diagnostics.md) lists all codes.\n",
    );
  }
}
