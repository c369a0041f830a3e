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

async function show(name, width, height) {
  await code.reset();
  await code.page.setViewportSize({ width, height });
  await code.open(name);
  await code.sees(code.status, /LALR/);
  await code.editor.locator(".squiggly-warning").first().waitFor();
}

/** VS Code folds a hover at 250 pixels, until its edge is dragged. */
async function unfold(hover) {
  await hover.locator(".monaco-tokenized-source").last().waitFor({ state: "attached" });
  const edge = code.find(".monaco-resizable-hover .monaco-sash.horizontal:not(.disabled)").last();
  const { x, y } = await edge.boundingBox();
  await code.page.mouse.move(x + 30, y - 20);
  await code.page.mouse.move(x + 30, y + 2);
  await code.page.mouse.down();
  await code.page.mouse.move(x + 30, code.page.viewportSize().height - 40, { steps: 10 });
  await code.page.mouse.up();
  await code.page.mouse.move(x + 30, y);
}

/** All but the title bar, which is the browser edition's own. */
async function shoot(name) {
  const { y } = await code.find(".part.editor").boundingBox();
  const { width, height } = code.page.viewportSize();
  const clip = { x: 0, y, width, height: height - y };
  await code.page.screenshot({ path: path.join(docs, "images", name), clip, animations: "disabled" });
}

try {
  await code.start(SETTINGS, { deviceScaleFactor: 2 });
  await code.command("View: Toggle Primary Side Bar Visibility");

  await show("expressions.bnf", 900, 640);
  await unfold(await code.hover(7, "T", "Follow"));
  await shoot("hover.png");

  await show("statements.bnf", 1000, 820);
  await unfold(await code.hover(12, "+", "├─"));
  await shoot("ambiguity.png");

  await show("statements.bnf", 1500, 760);
  await code.command("BNF: Open Preview to the Side");
  await code.preview.locator("svg").first().waitFor({ state: "attached" });
  await code.preview.locator('nav a[href="#rules"]').click();
  await code.page.mouse.move(0, 0);
  await shoot("preview.png");
} finally {
  await code.stop();
}
