import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";
import { eventually } from "./wait.js";

const body = () => code.preview.locator("body");

async function openPreview(grammar, expected) {
  await openCopy(grammar);
  await code.command("BNF: Open Preview to the Side");
  await code.sees(body(), expected);
}

test("the preview follows an edit, and keeps its place", async () => {
  await openPreview("sums.bnf", /Follow/);
  await code.click(2, "id");
  await code.preview.locator("#rule-T.at-cursor").waitFor();
  const section = code.preview.locator("details[id]:not([open])").last();
  const id = await section.getAttribute("id");
  await section.locator("summary").first().click();
  const scrolled = await body().evaluate(() => {
    scrollTo({ top: 40, behavior: "instant" });
    return scrollY;
  });
  assert.equal(scrolled, 40);
  await code.click(2, "id");
  await code.page.keyboard.press("End");
  await code.page.keyboard.insertText(" | unsaved");
  await code.sees(body(), /unsaved/);
  assert.equal(await body().evaluate(() => scrollY), 40);
  assert.equal(await code.preview.locator(`details[id="${id}"][open]`).count(), 1);
});

test("the report leads with the target's verdict, as the status bar does", async () => {
  await openPreview("precedence.y", /Follow/);
  await code.sees(code.preview.locator(".verdicts li").first(), /LALR\(1\)\s+yes, by precedence/);
  assert.equal(await code.preview.locator("#classes .no").count(), 0);
  assert.doesNotMatch(await code.preview.locator("#classes").innerText(), /brackets|\b0 /);
});

test("the report follows the cursor, and a table keeps its headings in view", async () => {
  const chain = Array.from({ length: 18 }, (_, index) => `A${index} → x A${index + 1}\n`).join("");
  fs.writeFileSync(path.join(code.folder, "follow.bnf"), `${chain}A18 → y\n`);
  await code.open("follow.bnf");
  await code.command("BNF: Open Preview to the Side");
  await code.sees(body(), /Follow/);
  await code.click(17, "x");
  const isInView = (element) => element.getBoundingClientRect().top > 0 && element.getBoundingClientRect().top < innerHeight;
  await eventually(async () => assert.ok(await code.preview.locator("#rule-A16").evaluate(isInView)));
  const [scrolled, offset] = await code.preview.locator("#lalr1 .frame").evaluate((frame) => {
    frame.scrollTop = 200;
    return [frame.scrollTop, frame.querySelector("thead").getBoundingClientRect().top - frame.getBoundingClientRect().top];
  });
  assert.ok(scrolled === 200 && Math.abs(offset) < 2);
});

test("an automaton of a few dozen states shows its items", async () => {
  fs.copyFileSync(new URL("../../../docs/examples/statements.bnf", import.meta.url), path.join(code.folder, "states.bnf"));
  await code.open("states.bnf");
  await code.command("BNF: Open Preview to the Side");
  await code.sees(code.preview.locator("#lalr1 summary"), /^[2-5]\d states/);
  const picture = await code.preview.locator("#automaton svg").first().textContent();
  assert.ok(picture.split("•").length > 20, picture);
});

test("a large, sparse table is a list, with its conflicts first", async () => {
  const chain = Array.from({ length: 160 }, (_, index) => `A${index} → t${index} A${index + 1}\n`).join("");
  fs.writeFileSync(path.join(code.folder, "sparse.bnf"), `${chain}A160 → y | y y\n`);
  await code.open("sparse.bnf");
  await code.command("BNF: Open Preview to the Side");
  await code.preview.locator("#ll1 summary").click();
  await code.sees(code.preview.locator("#ll1"), /those with a conflict first/);
  await code.sees(code.preview.locator("#ll1 .list tbody tr").first(), /^A160\s+y\s+A160 → y\s+A160 → y y/);
});

test("a click in the preview goes to the source", async () => {
  await openPreview("sums.bnf", /Follow/);
  await code.preview.locator('[data-line="1"][data-column="0"]').filter({ visible: true }).first().click();
  await code.sees(code.find('[id="status.editor.selection"]'), /Ln 2, Col 1/);
});

test("a link in the preview goes to its section", async () => {
  await openPreview("sums.bnf", /Follow/);
  await code.preview.locator('a[href="#sets"]').first().click();
  const top = () => code.preview.locator("#sets").evaluate((section) => section.getBoundingClientRect().top);
  await eventually(async () => assert.ok(Math.abs(await top()) < 140));
});

test("the preview follows the active grammar, and keeps its text as text", async () => {
  await openPreview("sums.bnf", /Follow/);
  await openCopy("markup.bnf");
  await code.sees(body(), /<img src=x>/);
  assert.equal(await code.preview.locator("img").count(), 0);
});

test("the preview's policy lets no other script run", async () => {
  await openPreview("sums.bnf", /Follow/);
  const ran = await body().evaluate((body) => {
    body.append(Object.assign(document.createElement("script"), { textContent: "document.title = 'ran'" }));
    return document.title === "ran";
  });
  assert.equal(ran, false);
});

test("the preview follows the theme", async () => {
  await openPreview("sums.bnf", /Follow/);
  const hasLightText = () => body().evaluate((body) => parseInt(getComputedStyle(body).color.slice(4)) > 128);
  await code.configure({ "workbench.colorTheme": "Dark Modern" });
  await eventually(async () => assert.equal(await hasLightText(), true));
  await code.configure({ "workbench.colorTheme": "Light Modern" });
  await eventually(async () => assert.equal(await hasLightText(), false));
});
