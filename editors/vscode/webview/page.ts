// Puts a view into the page in place of the last, so that the reader keeps their place.

import type { View } from "../src/messages";

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(`bnf-${id}`);
  if (!(found instanceof kind)) throw new Error(`The page has no ${id}.`);
  return found;
}

export const container = element("view", HTMLDivElement);

/** What scrolls on its own. */
const SCROLLERS = ".frame, .members, .lines .scrolls";

/** The sections that the reader opened or closed. The others are as the view has them. */
export const toggled = new Map<string, boolean>();

/** With `isSame`, it is a newer version of what is shown, and all stays scrolled as it is. */
export function showView({ html, style }: View, isSame: boolean): void {
  // Only our own style element has the nonce, so the view's rules move into it.
  const styles = element("view-style", HTMLStyleElement);
  if (styles.textContent !== style) styles.textContent = style;
  const scrolled = [...container.querySelectorAll(SCROLLERS)].map((it) => ({ left: it.scrollLeft, top: it.scrollTop }));
  const { scrollX, scrollY } = window;
  fill(container, html);
  container.classList.remove("stale");
  window.scrollTo({ left: isSame ? scrollX : 0, top: isSame ? scrollY : 0, behavior: "instant" });
  if (isSame) {
    container.querySelectorAll(SCROLLERS).forEach((scroller, index) => {
      scroller.scrollTo(scrolled[index]);
    });
  }
  container.querySelectorAll(".in-use, pre.next, .members [aria-pressed=true]").forEach(scrollWithinFrame);
}

/** A button that had the focus passes it to its successor, for those who go by keyboard. */
export function fill(parent: HTMLElement, html: string): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.getAttribute("data-set") : null;
  const { body } = new DOMParser().parseFromString(html, "text/html");
  for (const section of body.querySelectorAll("details")) section.open = toggled.get(section.id) ?? section.open;
  parent.replaceChildren(...body.childNodes);
  if (!focused || !document.hasFocus()) return;
  [...parent.querySelectorAll("button")].find((button) => button.dataset.set === focused)?.focus({ preventScroll: true });
}

/** Brings something into the middle of its own frame if it is hidden there. The page does not move. */
function scrollWithinFrame(target: Element): void {
  const frame = target.closest(SCROLLERS);
  if (!frame) return;
  const [inner, outer] = [target.getBoundingClientRect(), frame.getBoundingClientRect()];
  const top = outer.top + (frame.querySelector("thead")?.offsetHeight ?? 0);
  const left = outer.left + (frame.querySelector("th")?.offsetWidth ?? 0);
  if (inner.top < top || inner.bottom > outer.bottom) frame.scrollTop += (inner.top + inner.bottom - top - outer.bottom) / 2;
  if (target.localName === "td" && (inner.left < left || inner.right > outer.right)) {
    frame.scrollLeft += (inner.left + inner.right - left - outer.right) / 2;
  }
}

/** Goes to a part of the report, and opens the sections around it. */
export function reveal(id: string): void {
  const target = document.getElementById(id);
  for (let section = target?.closest("details"); section; section = section.parentElement?.closest("details")) {
    section.open = true;
    if (section.id) toggled.set(section.id, true);
  }
  target?.scrollIntoView();
}

/** The report's article for the rule in a line of the grammar. */
export function ruleInLine(line: number): HTMLElement | undefined {
  const holds = (range: string): boolean => {
    const [first = 0, last = 0] = range.split("-").map(Number);
    return first <= line && line <= last;
  };
  return [...container.querySelectorAll<HTMLElement>("[data-lines]")].find((it) => it.dataset.lines?.split(" ").some(holds));
}

/** Marks a rule in the report. With `scrolls` it is brought into view, in the section that is being read. */
export function markRule(article: HTMLElement | undefined, scrolls: boolean): void {
  for (const old of container.querySelectorAll(".at-cursor")) old.classList.remove("at-cursor");
  if (!article) return;
  const row = container.querySelector(`#sets th a[href="#${CSS.escape(article.id)}"]`)?.closest("tr");
  article.classList.add("at-cursor");
  row?.classList.add("at-cursor");
  if (!scrolls) return;
  const sections = [...container.querySelectorAll("section")];
  const read = sections.find((section) => section.getBoundingClientRect().bottom > innerHeight / 3)?.id ?? "";
  if (read === "sets") row?.scrollIntoView({ block: "nearest" });
  // Whoever looks at a table is editing for its sake, and would not want to be taken away.
  else if (["classes", "findings", "rules"].includes(read)) article.scrollIntoView({ block: "nearest" });
}

export function followTheme(): void {
  const follow = (): void => {
    const isLight = document.body.matches(".vscode-light, .vscode-high-contrast-light");
    document.documentElement.dataset.theme = isLight ? "light" : "dark";
  };
  new MutationObserver(follow).observe(document.body, { attributeFilter: ["class"] });
  follow();
  // VS Code's own rules for `code` and links would show through wherever a view sets none.
  document.getElementById("_defaultStyles")?.remove();
}
