// A status in words.

import { CLASSES, CLASS_TITLES, type Class, type Status } from "./protocol";

const AMBIGUITIES = {
  ambiguous: "some sentence has two trees",
  unambiguous: "none, so a GLR or Earley parser is safe",
  "unambiguous-by-precedence": "none that precedence leaves, so a GLR parser is safe",
  undecided: "none was found, and no proof that there is none",
};

/** Fills what an early stage lacks from the status before it, so that the bar does not flicker. */
export function merge(old: Status | undefined, sent: Status): Status {
  // Findings are about the parser behind the lexer, so its classes are the ones to show.
  const fresh = { ...sent, ...sent.behind_lexer };
  if (fresh.stage === "done" || !fresh.classes || !old?.classes || old.target !== fresh.target) return fresh;
  const classes = { ...fresh.classes };
  for (const name of CLASSES) classes[name] ??= old.classes[name];
  return { ...fresh, classes, lalr1: fresh.lalr1 ?? old.lalr1, ambiguity: fresh.ambiguity ?? old.ambiguity };
}

/** Such as `textbook (tokens)  LL(1) ✗  LALR(1) ✓`. */
export function headline(status: Status): string {
  if (!status.notation) return "analysis failed";
  const reading = status.level ? `${status.notation} (${status.level})` : status.notation;
  if (!status.classes) return `${reading}  no sentences`;
  if (status.target === "peg") return `${reading}  PEG`;
  const targeted = CLASSES.filter((name) => name === status.target);
  const shown = status.target === "general" ? ["general"] : verdicts(status, targeted.length ? targeted : ["ll1", "lalr1"]);
  // Being in a class says so already.
  const isNews = status.ambiguity?.startsWith("unambiguous") && !shown.some((verdict) => verdict.includes("✓"));
  return [reading, ...shown, ...(isNews ? ["unambiguous ✓"] : [])].join("  ");
}

export function details(status: Status): string[] {
  if (!status.notation) return ["The analysis stopped at a fault in the server; see the log."];
  const lines = [`Notation: ${status.notation}`, ...(status.level ? [`Level: ${status.level}`] : [])];
  lines.push(`Target: ${status.target ?? "all"}`, ...verdicts(status, CLASSES));
  if (!status.classes) lines.push("The start symbol derives no sentence.");
  if (status.lalr1) {
    const { states, shift_reduce, reduce_reduce } = status.lalr1;
    lines.push(`LALR(1) states: ${states}; conflicts: ${shift_reduce} shift/reduce, ${reduce_reduce} reduce/reduce`);
  }
  if (status.ambiguity && status.target !== "peg") lines.push(`Ambiguity: ${AMBIGUITIES[status.ambiguity]}`);
  return lines;
}

function verdicts(status: Status, names: Class[]): string[] {
  const isSettled = status.lalr1?.shift_reduce === 0 && status.lalr1.reduce_reduce === 0;
  return names.flatMap((name) => {
    const holds = status.classes?.[name] ?? null;
    if (holds === null) return [];
    // What LALR(1) parses with precedence, canonical LR(1) does too.
    const byPrecedence = isSettled && (name === "lalr1" || name === "lr1");
    return `${CLASS_TITLES[name]} ${holds ? "✓" : byPrecedence ? "✓ by precedence" : "✗"}`;
  });
}
