// The page of the preview. It loads once, and the views arrive as messages.

import { randomBytes } from "node:crypto";
import type * as vscode from "vscode";

/** Nothing but our own script and styles has the nonce, so nothing in a grammar or an input could run or load. */
export function shell(script: vscode.Uri, style: vscode.Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const policy = `default-src 'none'; base-uri 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<style id="bnf-view-style" nonce="${nonce}"></style>
<link rel="stylesheet" nonce="${nonce}" href="${style.toString()}">
<script defer nonce="${nonce}" src="${script.toString()}"></script>
</head>
<body>
<div id="bnf-tabs" role="tablist">
  <button role="tab" data-tab="report">Report</button>
  <button role="tab" data-tab="rule">Rule</button>
  <button role="tab" data-tab="parse">Parse</button>
  <button role="tab" data-tab="steps">Steps</button>
  <button role="tab" data-tab="table">Table</button>
</div>
<p id="bnf-problem" role="alert" hidden></p>
<div id="bnf-bench" hidden>
  <div class="bnf-row">
    <select id="bnf-start" aria-label="The rule to start from" title="The rule to start from"></select>
    <textarea id="bnf-input" rows="1" spellcheck="false" aria-label="Input"
      placeholder="An input; write a token by its name"></textarea>
    <button id="bnf-file" class="bnf-button" title="Take the input from a file">File…</button>
  </div>
  <div id="bnf-samples"></div>
  <div id="bnf-stepper" class="bnf-row">
    <button class="bnf-button" data-move="Home" title="To the start (Home)" aria-label="To the start">«</button>
    <button class="bnf-button" data-move="ArrowLeft" title="One step back (Left)">Back</button>
    <button class="bnf-button bnf-primary" data-move="ArrowRight" title="One step on (Right)">Step</button>
    <button class="bnf-button" data-move="End" title="To the end (End)" aria-label="To the end">»</button>
    <input id="bnf-slider" type="range" min="0" max="0" value="0" aria-label="The step">
    <output id="bnf-count"></output>
  </div>
</div>
<div id="bnf-view"><p>Analysing the grammar…</p></div>
</body>
</html>`;
}
