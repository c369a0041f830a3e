// One VS Code window in Chromium, driven by keyboard and mouse.

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";

import { CodeServer } from "./codeServer.js";
import { PATIENCE, eventually } from "./wait.js";

const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export class Workbench {
  #home = fs.mkdtempSync(path.join(os.tmpdir(), "bnf-vscode-"));
  #browser;
  folder = path.join(this.#home, "grammars");
  server = new CodeServer(this.#home);

  constructor(grammars) {
    fs.cpSync(grammars, this.folder, { recursive: true });
  }

  async start(settings = {}, pageOptions = {}) {
    this.server.configure(settings);
    const address = await this.server.start();
    this.#browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: OFFLINE });
    this.page = await this.#browser.newPage({ viewport: { width: 1280, height: 800 }, ...pageOptions });
    this.page.setDefaultTimeout(PATIENCE);
    address.searchParams.set("folder", this.folder);
    await this.page.goto(address.href);
    await this.find(".explorer-item").first().waitFor();
  }

  async stop() {
    await this.#browser?.close();
    await this.server.stop();
    fs.rmSync(this.#home, { recursive: true, force: true, maxRetries: 5 });
  }

  find(selector, hasText) {
    return this.page.locator(selector, { hasText }).filter({ visible: true });
  }

  get editor() {
    return this.find(".editor-group-container .monaco-editor").first();
  }

  get status() {
    return this.find('.statusbar-item[id="bnf-lsp.bnf-lsp.status"]');
  }

  get preview() {
    return this.page.frameLocator("iframe.webview.ready").frameLocator("#active-frame");
  }

  /** Waits until the text of one of the elements matches. */
  async sees(locator, pattern) {
    await eventually(async () => {
      const texts = await locator.allInnerTexts();
      assert.match(texts.join("\n").replace(/[^\S\n]+/g, " "), pattern);
    });
  }

  async pick(label, options) {
    await this.find(".quick-input-list .label-name").getByText(label, { exact: true }).first().click(options);
  }

  async #quickOpen(query, label) {
    await eventually(async (briefly) => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.find(".quick-input-box input").fill(query, briefly);
      await this.pick(label, briefly);
    });
  }

  async command(title) {
    await this.#quickOpen(`>${title}`, title);
  }

  /** Opens a file of the workspace. */
  async show(name) {
    // By its whole path, since the list of files lags behind the disk.
    await this.#quickOpen(path.join(this.folder, name), path.basename(name));
    await this.find(".tab.active", path.basename(name)).waitFor();
  }

  /** As `show`, and waits until the server has read it. */
  async open(name) {
    await this.show(name);
    await this.sees(this.status, /✓|✗|PEG|general|no sentences/);
  }

  /** Replaces the settings for the machine that runs the extension. code-server only notices an edit made in it. */
  async configure(settings) {
    await this.#quickOpen(">Open Remote Settings JSON", /^Preferences: Open Remote Settings \(JSON\)/);
    const tab = this.find(".tab.active", "settings.json");
    await tab.waitFor();
    await this.sees(this.find('[id="status.editor.mode"]'), /JSON/);
    await this.editor.click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await this.find(".tab.active.dirty").waitFor();
    await this.page.keyboard.press("Control+s");
    await this.find(".tab.active.dirty").waitFor({ state: "detached" });
    await tab.click({ button: "middle" });
  }

  /** The point of the first `text` in a line of the editor, counted from 1. */
  #pointOf(line, text) {
    const rows = this.editor.locator(".view-lines").first();
    return rows.evaluate((lines, [line, text]) => {
      const row = [...lines.children].sort((a, b) => a.offsetTop - b.offsetTop)[line - 1];
      let offset = row.textContent.replaceAll("\u00a0", " ").indexOf(text);
      if (offset < 0) throw new Error(`line ${line} has no ${text}`);
      const walker = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
      while (offset >= walker.nextNode().length) offset -= walker.currentNode.length;
      const range = new Range();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      return [x + width / 3, y + height / 2];
    }, [line, text]);
  }

  async click(line, text) {
    await this.page.mouse.click(...(await eventually(() => this.#pointOf(line, text))));
    await this.page.mouse.move(0, 0);
  }

  /** Hovers until the hover holds `expected`, and returns it. */
  async hover(line, text, expected) {
    const hover = this.find(".monaco-editor .monaco-hover", expected);
    await eventually(async (briefly) => {
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(...(await this.#pointOf(line, text)), { steps: 3 });
      await hover.waitFor(briefly);
    });
    return hover;
  }

  /** Presses `key` until the element shows, and returns it. */
  async summon(key, locator) {
    await eventually(async (briefly) => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press(key);
      await locator.waitFor(briefly);
    });
    return locator;
  }

  async quickFix(title) {
    const row = await this.summon("Control+.", this.find(".action-widget .monaco-list-row.action", title).first());
    // The menu ignores clicks until the mouse has moved.
    await row.hover({ force: true });
    await row.click();
  }

  /** Saves until the file on disk is `expected`. */
  async savesAs(name, expected) {
    await eventually(async () => {
      await this.page.keyboard.press("Control+s");
      assert.equal(fs.readFileSync(path.join(this.folder, name), "utf8"), expected);
    });
  }

  /** Closes every editor, and drops unsaved text. */
  async reset() {
    const tabs = this.find(".tab");
    await eventually(async (briefly) => {
      if (await this.find(".monaco-dialog-box").count()) await this.find(".monaco-button", /Don.t Save/).click(briefly);
      else if (await tabs.count()) await tabs.first().click({ button: "middle", ...briefly });
      assert.equal(await tabs.count(), 0);
    });
  }
}
