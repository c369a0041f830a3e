// Runs inside the preview: shows each report in place of the last, and passes clicks back.

import type { FromPreview, ToPreview } from "../src/messages";

const vscode = acquireVsCodeApi();
const STYLE = /<style[^>]*>([^]*?)<\/style>/;

let shownUri: string | undefined;
/** The sections that the reader opened or closed. The others are as the report has them. */
const toggled = new Map<string, boolean>();

function send(message: FromPreview): void {
  vscode.postMessage(message);
}

function showPage(page: string): void {
  // Only our own style element has the nonce, so the report's rules move into it.
  const style = document.getElementById("bnf-report-style");
  const rules = STYLE.exec(page)?.[1] ?? "";
  if (style && style.textContent !== rules) style.textContent = rules;
  const { body } = new DOMParser().parseFromString(page.replace(STYLE, ""), "text/html");
  for (const section of body.querySelectorAll("details")) section.open = toggled.get(section.id) ?? section.open;
  const { scrollX, scrollY } = window;
  document.body.replaceChildren(...body.childNodes);
  window.scrollTo({ left: scrollX, top: scrollY, behavior: "instant" });
}

/** The last report stays below it. */
function showProblem(problem: string): void {
  document.getElementById("bnf-problem")?.remove();
  const banner = Object.assign(document.createElement("p"), { id: "bnf-problem", role: "alert", textContent: problem });
  document.body.prepend(banner);
}

function reveal(id: string): void {
  const target = document.getElementById(id);
  for (let section = target?.closest("details"); section; section = section.parentElement?.closest("details")) {
    section.open = true;
    if (section.id) toggled.set(section.id, true);
  }
  target?.scrollIntoView();
}

function onClick(event: MouseEvent): void {
  // The end of a drag that selects text is a click too.
  if (!(event.target instanceof Element) || getSelection()?.isCollapsed === false) return;
  const element = event.target.closest("[data-line], a, summary");
  if (!element) return;
  if (element instanceof HTMLElement && element.localName === "summary") {
    const section = element.closest("details");
    if (section?.id) toggled.set(section.id, !section.open);
    return;
  }
  event.preventDefault();
  event.stopPropagation();
  const link = element.getAttribute("href") ?? element.getAttribute("xlink:href");
  if (link?.startsWith("#")) reveal(decodeURIComponent(link.slice(1)));
  const line = element.getAttribute("data-line");
  if (line !== null) send({ kind: "jump", line: Number(line), column: Number(element.getAttribute("data-column")) });
}

function followTheme(): void {
  const isLight = document.body.matches(".vscode-light, .vscode-high-contrast-light");
  document.documentElement.dataset.theme = isLight ? "light" : "dark";
}

window.addEventListener("message", ({ data }: MessageEvent<ToPreview>) => {
  if (data.uri !== shownUri) {
    shownUri = data.uri;
    toggled.clear();
    document.body.replaceChildren();
    window.scrollTo({ left: 0, top: 0, behavior: "instant" });
  }
  if ("page" in data) showPage(data.page);
  else showProblem(data.problem);
});
document.addEventListener("click", onClick, { capture: true });
new MutationObserver(followTheme).observe(document.body, { attributeFilter: ["class"] });
followTheme();
// VS Code's own rules for `code` and links would show through wherever the report sets none.
document.getElementById("_defaultStyles")?.remove();
send({ kind: "ready" });
