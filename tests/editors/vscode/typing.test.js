// Whole grammars, one key at a time.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";

import { code, openCopy, test } from "./fixture.js";
import { eventually } from "./wait.js";

const suggestions = () => code.find(".suggest-widget .monaco-list-row");
const problems = async () => (await code.find('[id="status.problems"]').innerText()).match(/\d+/g).join(" ");

async function type(text) {
  await code.page.keyboard.type(text, { delay: 120 });
}

/** A busy window may drop the list that typing brings up. */
async function showSuggestions() {
  await code.summon("Control+Space", suggestions().first());
}

for (const name of ["enter.bnf", "enter.y"]) {
  test(`Enter is a new line in ${name}, and the exact match comes first`, async () => {
    const start = name.endsWith(".y") ? "%token b\n%%\nB : b B | " : "B -> b B | ";
    fs.writeFileSync(path.join(code.folder, name), start);
    await code.open(name);
    await code.page.keyboard.press("Control+End");
    await type("b");
    await showSuggestions();
    await code.sees(code.find(".suggest-widget .monaco-list-row.focused .label-name"), /^b$/);
    await code.page.keyboard.press("Enter");
    await code.savesAs(name, `${start}b\n`);
  });
}

test("completion offers ε", async () => {
  const name = await openCopy("empty.bnf");
  await type("A -> a A | eps");
  await showSuggestions();
  await code.sees(suggestions(), /ε/);
  await code.page.keyboard.press("Tab");
  await code.savesAs(name, "A -> a A | ε");
});

const GRAMMARS = [
  "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
  "S -> A B\nA -> a A | a\nB -> b B | b\n",
  '<list> ::= <item> "," <list> | <item>\n<item> ::= "x" | "(" <list> ")"\n',
];

test("typed grammars arrive as typed, never turn red, and lose no finding on the way", async () => {
  // No machine is so slow that it would take this for a pause.
  await code.configure({ "bnf.typingPause": 60_000 });
  for (const grammar of GRAMMARS) {
    const name = await openCopy("empty.bnf");
    const counts = await code.page.evaluateHandle(() => {
      const [item, seen] = [document.getElementById("status.problems"), []];
      new MutationObserver(() => seen.push(item.innerText.match(/\d+/g).map(Number))).observe(item, {
        childList: true,
        subtree: true,
      });
      return seen;
    });
    await type(grammar);
    await code.savesAs(name, grammar);
    const seen = await counts.jsonValue();
    assert.deepEqual(seen.filter(([errors]) => errors), []);
    assert.deepEqual(seen.map(([, warnings]) => warnings), seen.map(([, warnings]) => warnings).sort());
    if (grammar === GRAMMARS[0]) await eventually(async () => assert.equal(await problems(), "0 2"));
    await code.reset();
  }
  await code.configure({});
});

test("a course's grammar goes from an empty file to a stepped LL(1) parse", async () => {
  await openCopy("empty.bnf");
  await type(GRAMMARS[0]);
  await eventually(async () => assert.equal(await problems(), "0 2"));
  await code.click(1, "E");
  await code.quickFix("Make this grammar LL(1)");
  await code.sees(code.status, /LL\(1\) ✓/);
  await code.command("BNF: Step Through a Parse");
  await code.preview.locator(".verdict").waitFor();
  await type("id+id*id\n");
  await code.sees(code.preview.locator("#bnf-count"), /1 of 17/);
  await code.page.keyboard.press("End");
  await code.sees(code.preview.locator(".verdict"), /accept/);
});

test("after a pause, the findings are those of a fresh open", async () => {
  const name = await openCopy("empty.bnf");
  await type("E -> E + T");
  await code.sees(code.status, /no sentences/);
  await code.editor.locator(".squiggly-error").first().waitFor();
  await code.savesAs(name, "E -> E + T");
  const typed = await problems();
  await code.reset();
  await eventually(async () => assert.equal(await problems(), "0 0"));
  await code.open(name);
  await eventually(async () => assert.equal(await problems(), typed));
});
