// The pictures in docs/images.

import path from "node:path";
import { fileURLToPath } from "node:url";

import { Workbench } from "./workbench.js";

const docs = fileURLToPath(new URL("../../../docs", import.meta.url));
const code = new Workbench(path.join(docs, "examples"));

const SETTINGS = {
  "workbench.colorTheme": "Dark Modern",
  "workbench.activityBar.location": "hidden",
  "security.workspace.trust.enabled": false,
  "editor.guides.indentation": false,
  "breadcrumbs.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
};

async function show(name, width, height, hasFindings = true) {
  await code.reset();
  await code.page.setViewportSize({ width, height });
  await code.open(name);
  await code.sees(code.status, /LALR/);
  if (hasFindings) await code.editor.locator(".squiggly-warning").first().waitFor();
}

async function hover(line, text, expected) {
  const shown = await code.hover(line, text, expected);
  await shown.locator(".monaco-tokenized-source").last().waitFor({ state: "attached" });
}

/** Drags the border between the grammar and the preview. */
async function divideAt(x) {
  const border = await code.find(".part.editor .monaco-sash.vertical:not(.disabled)").first().boundingBox();
  await code.page.mouse.move(border.x + 2, border.y + 200);
  await code.page.mouse.down();
  await code.page.mouse.move(x, border.y + 200, { steps: 5 });
  await code.page.mouse.up();
}

/** All but the title bar, which is the browser edition's own. */
async function shoot(name) {
  const { y } = await code.find(".part.editor").boundingBox();
  const { width, height } = code.page.viewportSize();
  const clip = { x: 0, y, width, height: height - y };
  await code.page.screenshot({ path: path.join(docs, "images", name), clip, animations: "disabled" });
}

try {
  await code.start(SETTINGS, { deviceScaleFactor: 1.5 });
  await code.command("View: Toggle Primary Side Bar Visibility");

  await show("expressions.bnf", 900, 460);
  await hover(9, "F", "Follow");
  await shoot("hover.png");

  await show("statements.bnf", 1000, 620);
  await hover(12, "+", "├─");
  await shoot("ambiguity.png");

  await show("predictive.bnf", 1380, 700, false);
  await code.command("BNF: Step Through a Parse");
  await code.preview.locator(".verdict").waitFor();
  await divideAt(440);
  await code.preview.locator("#bnf-input").fill("id + id * id");
  await code.sees(code.preview.locator("#bnf-count"), /1 of 17/);
  for (let step = 0; step < 10; step++) await code.preview.getByRole("button", { name: "Step", exact: true }).click();
  await code.sees(code.preview.locator("#bnf-view:not(.stale) .verdict"), /T' → \* F T'/);
  await code.page.mouse.move(0, 0);
  await shoot("stepper.png");

  await show("statements.bnf", 1500, 900);
  await code.command("BNF: Open Preview to the Side");
  await code.preview.locator("svg").first().waitFor({ state: "attached" });
  await code.page.mouse.move(0, 0);
  await shoot("preview.png");
} finally {
  await code.stop();
}
