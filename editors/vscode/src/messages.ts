// What the extension and the preview's script say to each other.

export type Tab = "report" | "rule" | "parse" | "steps" | "table";

export interface Place {
  line: number;
  character: number;
}

/** What the reader has chosen for one grammar. The server's buttons may set other fields, which go back to it unread. */
export interface Choices {
  input?: string;
  start?: string;
  kind?: string;
  step?: number;
  seed?: number;
  rule?: string;
  why?: { set: string; member?: string };
}

export interface ViewRequest extends Choices {
  view: Tab | "samples";
  width: number;
  position?: Place;
}

/** A view as `bnf-lsp.view` gives it, or the report. */
export interface View {
  html: string;
  style: string;
  step?: number;
  steps?: number;
  rule?: string;
  /** With the samples: the rules that can start a parse, and the main one. */
  rules?: string[];
  main?: string | null;
}

export type ToPreview =
  /** The grammar to show is this one, or its text has changed. */
  | { kind: "grammar"; uri: string; cursor?: Place }
  /** The text has changed, and its analysis is still to come. */
  | { kind: "stale" }
  | { kind: "cursor"; cursor: Place }
  | { kind: "open"; tab: Tab; choices: Choices }
  | { kind: "file"; name: string; text: string }
  | { kind: "answer"; id: number; view: View }
  | { kind: "problem"; id: number; problem: string };

export type FromPreview =
  | { kind: "ready" }
  | { kind: "ask"; id: number; request: ViewRequest }
  | { kind: "jump"; place: Place }
  | { kind: "keep"; input: string; start?: string; accept: boolean }
  | { kind: "chooseFile" };
