// The tabs of the preview, other than the report.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";
import { eventually } from "./wait.js";

const part = (selector) => code.preview.locator(selector);
const button = (name) => code.preview.getByRole("button", { name, exact: true });
const tab = (name) => code.preview.getByRole("tab", { name });
/** The labels of a picture, each after those of its children. */
const labels = async (picture) => (await picture.locator("text").allTextContents()).join(" ");

async function tryInput(grammar, input, command = "BNF: Try an Input") {
  const name = await openCopy(grammar);
  await code.command(command);
  await part(".verdict").waitFor();
  await part("#bnf-input").fill(input);
  return name;
}

test("an input is judged while it is typed, with its tree and derivations", async () => {
  await openCopy("sums.bnf");
  await code.command("BNF: Try an Input");
  await code.sees(part(".verdict"), /Accepted/);
  // The box has the focus, and typing replaces the sample in it.
  await code.page.keyboard.type("id +");
  await code.sees(part(".verdict"), /Rejected[^]*column 5/);
  await code.page.keyboard.type(" id");
  await eventually(async () => assert.equal(await labels(part("svg.tree")), "id T E + id T E"));
  await button("Leftmost").click();
  await code.sees(part(".derivation"), /⇒ E \+ T\s+⇒ T \+ T/);
  await button("Rightmost").click();
  await code.sees(part(".derivation"), /⇒ E \+ T\s+⇒ E \+ id/);
});

test("an input can be for any rule, and can come from a file with its line ends", async () => {
  fs.writeFileSync(path.join(code.folder, "lines.abnf"), 'lines = 2line\nline = "a" CRLF\n');
  fs.writeFileSync(path.join(code.folder, "input.txt"), "a\r\n");
  await code.open("lines.abnf");
  await code.command("BNF: Try an Input");
  await code.sees(part(".verdict"), /Accepted/);
  await button("File…").click();
  await code.find(".quick-input-list .label-name").first().waitFor();
  await code.page.keyboard.type("input.txt");
  await code.pick("input.txt");
  await code.sees(part(".verdict"), /Rejected[^]*line 2/);
  await part("#bnf-start").selectOption("line");
  await code.sees(part(".verdict"), /Accepted/);
});

test("an ambiguous input has both trees", async () => {
  await tryInput("ambiguous.bnf", "n + n + n");
  await code.sees(part(".verdict"), /Ambiguous/);
  await eventually(async () => {
    const [one, other] = await Promise.all((await part("svg.tree").all()).map(labels));
    assert.ok(one !== other && one.length === other.length && one.split('"n"').length === 4);
  });
});

test("precedence puts the parser's tree first, and says when %nonassoc refuses", async () => {
  await tryInput("operators.y", "NUM + NUM * NUM");
  await code.sees(part(".verdict"), /Accepted[^]*first tree: '\*' binds tighter than '\+'\./);
  assert.equal(await labels(part("svg.tree").first()), "NUM e '+' NUM e '*' NUM e e e");
  await part("#bnf-input").fill("NUM < NUM < NUM");
  await code.sees(part(".verdict"), /Refused[^]*%nonassoc/);
});

test("a sample is one click from being an example", async () => {
  const name = await tryInput("lists.bnf", "( )");
  await button("reject:").click();
  await code.sees(code.editor, /reject: \( \)/);
  await button("( x , x )").click();
  await code.sees(part(".verdict"), /Accepted/);
  await button("accept:").click();
  await code.sees(code.editor, /accept: \( x , x \)/);
  await code.click(1, "reject");
  await code.savesAs(name, "# reject: ( )\n# accept: ( x , x )\nS → ( L )\nL → x M\nM → , L | ε\n");
});

test("the stepper goes forward and back through an LL(1) parse", async () => {
  await tryInput("lists.bnf", "( x )", "BNF: Step Through a Parse");
  await code.sees(part("#bnf-count"), /1 of 7/);
  for (let step = 0; step < 4; step++) await button("Step").click();
  await code.sees(part("#stack"), /^M\s+\)\s+\$$/);
  await code.sees(part("#tokens .next"), /^\)$/);
  await code.sees(part("td.in-use"), /^M → ε$/);
  await code.sees(code.status, /LL\(1\) ✓/);
  assert.equal(await labels(part("svg.tree")), "( x M L ) S");
  await code.page.keyboard.press("ArrowLeft");
  await code.sees(part(".verdict"), /match x/);
  await code.page.keyboard.press("End");
  await code.sees(part(".verdict"), /accept/);
});

test("the textbook's LL(1) table is whole and in view at each step", async () => {
  fs.copyFileSync(new URL("../../../docs/examples/predictive.bnf", import.meta.url), path.join(code.folder, "course.bnf"));
  await code.open("course.bnf");
  await code.command("BNF: Step Through a Parse");
  await part(".verdict").waitFor();
  await part("#bnf-input").fill("id + id * id");
  await code.sees(part("#bnf-count"), /1 of 17/);
  for (const [name, shown] of [["Step", /2 of 17/], ["To the end", /17 of 17/]]) {
    await button(name).click();
    await code.sees(part("#bnf-count"), shown);
    assert.equal(await part(".consulted .grid tbody tr").count(), 5);
    assert.ok(await part(".consulted .frame").evaluate((frame) => frame.scrollWidth <= frame.clientWidth));
  }
});

test("the stepper shows an LR parser's handle, both cells and its forest", async () => {
  await tryInput("sums.bnf", "id + id", "BNF: Step Through a Parse");
  await code.sees(part("#bnf-count"), /1 of 8/);
  await code.page.keyboard.press("Enter");
  await code.page.keyboard.press("End");
  await button("Back").click();
  await code.sees(part(".verdict"), /reduce E → E \+ T/);
  await code.sees(part("#stack .next"), /^E\d+\n\+\d+\nT\d+$/);
  await code.sees(part("td.in-use"), /^r1$/);
  await code.sees(part("td.up-next"), /^1$/);
  assert.equal(await labels(part("svg.tree")), "id T E + id T");
});

test("each kind of table is there, follows the text, and says when it cannot", async () => {
  const name = await openCopy("sums.bnf");
  await code.command("BNF: Show a Parse Table");
  const expected = { "LL(1)": /2 rows, 1 with a conflict/, "LR(1)": /16 states/, "LR(0)": /9 states/ };
  for (const [kind, summary] of Object.entries({ ...expected, "SLR(1)": /9 states/, "LALR(1)": /• *\{/ })) {
    await button(kind).click();
    await code.sees(part(".choices [aria-pressed=true]"), new RegExp(`^${kind.replace(/[()]/g, ".")}$`));
    await code.sees(part("#bnf-view"), summary);
  }
  await code.click(2, "id");
  await code.page.keyboard.press("End");
  await code.page.keyboard.insertText(" | unsaved");
  await code.sees(part("thead"), /unsaved/);
  await code.savesAs(name, "E → E + T | T\nT → ( E ) | id | unsaved\n");
  await code.page.keyboard.press("Control+a");
  await code.page.keyboard.insertText("E → E x");
  await code.sees(part("#bnf-view"), /Not shown: E derives no sentence/);
});

test("the rule follows the cursor, with a graph of the rules around it", async () => {
  await openCopy("lists.bnf");
  await code.command("BNF: Show the Rule at the Cursor");
  await code.sees(part(".title"), /^S/);
  await code.click(2, "x");
  await code.sees(part(".title"), /^L/);
  assert.equal(await labels(part("svg.uses")), "S M M L");
  await part("svg.uses a").last().click();
  await code.sees(part(".title"), /^M\s+nullable/);
});

test("text from a grammar or an input stays text in every tab", async () => {
  await tryInput("markup.bnf", "<img src=x> </style>");
  for (const name of ["Parse", "Steps", "Table", "Rule"]) {
    await tab(name).click();
    await code.sees(part("#bnf-view:not(.stale)"), /<img src=x>/);
    assert.equal(await part("img, body style, body script").count(), 0);
  }
  await tab("Parse").click();
  await part("#bnf-input").fill("<i>x</i>");
  await code.sees(part(".excerpt"), /<i>x<\/i>/);
  assert.equal(await part("i").count(), 0);
});

test("nothing is clipped in a narrow pane", async () => {
  await code.page.setViewportSize({ width: 1080, height: 800 });
  try {
    fs.copyFileSync(new URL("../../../docs/examples/statements.bnf", import.meta.url), path.join(code.folder, "wide.bnf"));
    await code.open("wide.bnf");
    await code.command("BNF: Try an Input");
    await part(".verdict").waitFor();
    await part("#bnf-input").fill("if name then if name then name = name else name = name ;");
    await code.sees(part(".verdict"), /Ambiguous/);
    for (const name of ["Parse", "Steps", "Table", "Rule", "Report"]) {
      await tab(name).click();
      await part("#bnf-view:not(.stale)").waitFor();
      const clipped = await part("body").evaluate((body) => {
        const sideways = [document.documentElement, ...body.querySelectorAll("nav, .scrolls, .frame:not(:has(.lr)), #bnf-tabs, .bnf-row")];
        return { width: innerWidth, parts: sideways.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.outerHTML.slice(0, 90)) };
      });
      assert.ok(clipped.width < 400);
      assert.deepEqual(clipped.parts, [], name);
    }
  } finally {
    await code.page.setViewportSize({ width: 1280, height: 800 });
  }
});
