// Runs inside the preview. It keeps what the reader has chosen, and asks for that view whenever anything changes.

import type { Choices, FromPreview, Place, Tab, ToPreview, View, ViewRequest } from "../src/messages";
import { container, element, fill, followTheme, markRule, reveal, ruleInLine, showView, toggled } from "./page";

/** Milliseconds without a key, a cursor's move or a change of size, after which the view is asked for. */
const PAUSE = 80;
/** Pictures are laid out again when the width changes by this many pixels, which is more than a scroll bar has. */
const WIDTH_STEP = 40;

const vscode = acquireVsCodeApi();
const box = element("input", HTMLTextAreaElement);
const starts = element("start", HTMLSelectElement);
const slider = element("slider", HTMLInputElement);
const fileButton = element("file", HTMLButtonElement);
const banner = element("problem", HTMLParagraphElement);

const choicesByGrammar = new Map<string, Choices>();
let choices: Choices = {};
let uri = "";
let tab: Tab = "report";
let cursor: Place | undefined;
/** What is on the screen, as its grammar and tab; and what was last asked for. */
let shown = "";
const asked = { last: 0, view: 0, samples: 0, width: 0 };
let timer: number | undefined;

function send(message: FromPreview): void {
  vscode.postMessage(message);
}

function takesInput(): boolean {
  return tab === "parse" || tab === "steps";
}

function ask(view: ViewRequest["view"]): number {
  asked.width = container.clientWidth;
  // Only the views with a box have a start of their own, since only there can it be seen.
  const own = takesInput() ? choices : { ...choices, start: undefined, input: undefined };
  send({ kind: "ask", id: ++asked.last, request: { ...own, view, width: asked.width, position: cursor } });
  return asked.last;
}

function refresh(): void {
  clearTimeout(timer);
  container.classList.add("stale");
  // Until there is an input, the samples are awaited to give one.
  asked.view = takesInput() && choices.input === undefined ? 0 : ask(tab);
}

function refreshSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(refresh, PAUSE);
}

function refreshAll(): void {
  for (const button of document.querySelectorAll<HTMLElement>("[data-tab]")) {
    button.ariaSelected = String(button.dataset.tab === tab);
  }
  element("bench", HTMLDivElement).hidden = !takesInput();
  element("samples", HTMLDivElement).hidden = tab !== "parse";
  element("stepper", HTMLDivElement).hidden = tab !== "steps";
  if (takesInput()) asked.samples = ask("samples");
  refresh();
}

/** The box turns CR LF into LF, so it is only a picture of an input that was not typed into it. */
function showInput(file = "File…"): void {
  box.value = choices.input ?? "";
  fileButton.textContent = file;
}

function choose(change: Choices): void {
  Object.assign(choices, change);
  if ("input" in change) showInput();
  if ("seed" in change) asked.samples = ask("samples");
  else refresh();
}

function showSamples({ html, rules = [], main }: View): void {
  const samples = element("samples", HTMLDivElement);
  fill(samples, html);
  const start = choices.start ?? main ?? "";
  starts.replaceChildren(...[...new Set([...rules, start])].map((name) => new Option(name, name)));
  starts.value = start;
  if (choices.input !== undefined) return;
  const offered = [...samples.querySelectorAll<HTMLElement>(".chip")].map((chip) => changeOf(chip).input ?? "");
  choose({ input: offered.reduce((longest, input) => (input.length > longest.length ? input : longest), "") });
  if (document.activeElement === box) box.select();
}

function showAnswer(view: View): void {
  const isSame = shown === `${tab} ${uri} ${view.rule ?? ""}`;
  shown = `${tab} ${uri} ${view.rule ?? ""}`;
  banner.hidden = true;
  // A link names its rule by an id, which an edit may change.
  if (view.rule !== undefined && choices.rule !== undefined) choices.rule = view.rule;
  showView(view, isSame);
  if (tab === "report") markRule(cursor && ruleInLine(cursor.line), false);
  if (tab === "rule") document.getElementById("reason")?.scrollIntoView({ block: "nearest" });
  if (tab === "steps") showStep(view.step ?? 0, view.steps ?? 0);
}

function showStep(step: number, steps: number): void {
  slider.max = String(Math.max(steps - 1, 0));
  slider.value = String((choices.step = step));
  element("count", HTMLOutputElement).textContent = steps ? `${step + 1} of ${steps}` : "";
  for (const button of document.querySelectorAll<HTMLElement>("[data-move]")) {
    button.ariaDisabled = String(destination(button.dataset.move) === step);
  }
}

/** The step that a key leads to. */
function destination(key = ""): number | undefined {
  const [step, last] = [choices.step ?? 0, Number(slider.max)];
  return { Home: 0, ArrowLeft: Math.max(step - 1, 0), ArrowRight: Math.min(step + 1, last), End: last }[key];
}

function followCursor(next: Place): void {
  const before = cursor;
  cursor = next;
  if (tab === "report") {
    const article = ruleInLine(next.line);
    markRule(article, !container.classList.contains("stale") && article !== (before && ruleInLine(before.line)));
  }
  if (before?.line === next.line) return;
  choices.rule = choices.why = undefined;
  if (tab === "rule") refreshSoon();
}

function receive(message: ToPreview): void {
  switch (message.kind) {
    case "grammar":
      if (message.uri !== uri) {
        uri = message.uri;
        choices = choicesByGrammar.get(uri) ?? {};
        choicesByGrammar.set(uri, choices);
        toggled.clear();
        showInput();
      }
      cursor = message.cursor;
      refreshAll();
      break;
    case "stale":
      container.classList.add("stale");
      break;
    case "cursor":
      followCursor(message.cursor);
      break;
    case "open":
      tab = message.tab;
      Object.assign(choices, { rule: undefined, why: undefined }, message.choices);
      refreshAll();
      if (takesInput()) {
        box.focus();
        box.select();
      }
      break;
    case "file":
      choose({ input: message.text, step: 0 });
      showInput(message.name);
      break;
    case "answer":
      if (message.id === asked.view) showAnswer(message.view);
      if (message.id === asked.samples) showSamples(message.view);
      break;
    case "problem":
      // The last view stays below it, faded.
      if (message.id !== asked.view && message.id !== asked.samples) break;
      banner.textContent = message.problem;
      banner.hidden = false;
  }
}

function changeOf(button: HTMLElement): Choices {
  return JSON.parse(button.dataset.set ?? "{}") as Choices;
}

function onClick(event: MouseEvent): void {
  const target = event.target instanceof Element && event.target.closest("button, [data-set], [data-line], a, summary");
  // The end of a drag that selects text is a click too.
  if (!target || (target.localName !== "button" && getSelection()?.isCollapsed === false)) return;
  if (target.localName === "summary") {
    const section = target.closest("details");
    if (section?.id) toggled.set(section.id, !section.open);
    return;
  }
  event.preventDefault();
  event.stopPropagation();
  const link = target.getAttribute("href");
  if (link && tab === "report") reveal(decodeURIComponent(link.slice(1)));
  else if (link?.startsWith("#rule")) choose({ rule: link, why: undefined });
  if (target instanceof HTMLElement) press(target);
}

function press(button: HTMLElement): void {
  const { line, column, set, keep, move } = button.dataset;
  if (line) send({ kind: "jump", place: { line: Number(line), character: Number(column) } });
  if (set) choose(changeOf(button));
  if (keep) send({ kind: "keep", input: choices.input ?? "", start: choices.start, accept: keep === "accept" });
  if (move) choose({ step: destination(move) });
  if (button === fileButton) send({ kind: "chooseFile" });
  if (button.dataset.tab) {
    tab = button.dataset.tab as Tab;
    refreshAll();
  }
}

function onKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing) return;
  if (event.target === box && event.key === "Enter") {
    // Most inputs have one line. Shift+Enter makes another.
    event.preventDefault();
    if (tab === "steps") document.querySelector<HTMLElement>("[data-move=ArrowRight]")?.focus();
    return;
  }
  const step = destination(event.key);
  if (tab !== "steps" || step === undefined || [box, starts, slider].some((control) => control === event.target)) return;
  event.preventDefault();
  choose({ step });
}

box.addEventListener("input", () => {
  Object.assign(choices, { input: box.value, step: 0 });
  fileButton.textContent = "File…";
  asked.view = 0;
  refreshSoon();
});
starts.addEventListener("change", () => {
  Object.assign(choices, { start: starts.value, step: 0, seed: 0 });
  refreshAll();
});
slider.addEventListener("input", () => {
  choose({ step: slider.valueAsNumber });
});
window.addEventListener("message", ({ data }: MessageEvent<ToPreview>) => {
  receive(data);
});
window.addEventListener("resize", () => {
  if (uri && container.clientWidth && Math.abs(container.clientWidth - asked.width) > WIDTH_STEP) refreshSoon();
});
document.addEventListener("click", onClick, { capture: true });
document.addEventListener("keydown", onKey);
followTheme();
send({ kind: "ready" });
