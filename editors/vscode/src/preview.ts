// The panel beside the editor. It follows the active grammar and its cursor, and fetches what its script asks for.

import * as vscode from "vscode";

import { activeGrammar, onActiveGrammarChange, shortName } from "./documents";
import type { Choices, FromPreview, Place, Tab, ToPreview, View, ViewRequest } from "./messages";
import type { Server } from "./server";
import { shell } from "./shell";
import { messageOf, withoutLinks } from "./text";

/** A pause in typing, in milliseconds. */
const PAUSE = 200;
/** Bytes of an input from a file. The box for it slows down with more, and `bnf-lsp parse` is the better tool. */
const LARGEST_INPUT = 1 << 20;
const STYLE = /<style[^>]*>([^]*?)<\/style>/;

export class Preview {
  private static current: Preview | undefined;
  private readonly panel: vscode.WebviewPanel;
  private timer: NodeJS.Timeout | undefined;
  /** A new request cancels the last of its kind. The samples come beside whichever view is shown. */
  private readonly requests = new Map<"samples" | "view", vscode.CancellationTokenSource>();
  /** The last thing to open, until the script is there to hear of it. */
  private opening: ToPreview | undefined;
  private isReady = false;
  private isStale = false;

  static show(server: Server, extension: vscode.Uri, document: vscode.TextDocument, tab: Tab, choices: Choices = {}): void {
    // These two have a box to type in.
    const keepsFocus = tab !== "parse" && tab !== "steps";
    Preview.current?.panel.reveal(undefined, keepsFocus);
    const preview = (Preview.current ??= new Preview(server, extension, document, keepsFocus));
    preview.follow(document);
    preview.opening = { kind: "open", tab, choices };
    preview.refresh();
  }

  private constructor(
    private readonly server: Server,
    extension: vscode.Uri,
    private document: vscode.TextDocument,
    preserveFocus: boolean,
  ) {
    const folder = vscode.Uri.joinPath(extension, "dist");
    this.panel = vscode.window.createWebviewPanel(
      "bnf.preview",
      `Preview ${shortName(document)}`,
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus },
      { enableScripts: true, enableFindWidget: true, retainContextWhenHidden: true, localResourceRoots: [folder] },
    );
    const { webview } = this.panel;
    const subscriptions = vscode.Disposable.from(
      webview.onDidReceiveMessage((message: FromPreview) =>
        this.receive(message).catch((error: unknown) => vscode.window.showWarningMessage(withoutLinks(messageOf(error)))),
      ),
      // A status follows a change of settings as well as an edit.
      server.onStatus(({ uri, stage }) => {
        if (stage === "done" && uri === this.document.uri.toString()) this.refreshSoon();
      }),
      server.onStateChange(() => {
        if (server.isDown) this.refreshSoon();
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.document && contentChanges.length) this.post({ kind: "stale" });
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // What the panel itself moves the cursor to, such as a step of a reason, must not take that reason away.
        const isUsers = kind !== undefined && kind !== vscode.TextEditorSelectionChangeKind.Command;
        const cursor = textEditor.document === this.document && (isUsers || !isGoing) ? this.cursor() : undefined;
        if (cursor) this.post({ kind: "cursor", cursor });
      }),
      onActiveGrammarChange(() => {
        if (this.follow(activeGrammar())) this.refreshSoon();
      }),
      this.panel.onDidChangeViewState(() => {
        if (this.isStale) this.refreshSoon();
      }),
    );
    this.panel.onDidDispose(() => {
      Preview.current = undefined;
      this.isReady = false;
      subscriptions.dispose();
      clearTimeout(this.timer);
      for (const request of this.requests.values()) request.cancel();
    });
    const address = (name: string): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(folder, name));
    webview.html = shell(address("preview.js"), address("preview.css"));
  }

  /** Returns whether that is another grammar. */
  private follow(document: vscode.TextDocument | undefined): boolean {
    if (!document || document === this.document) return false;
    this.document = document;
    this.panel.title = `Preview ${shortName(document)}`;
    return true;
  }

  private post(message: ToPreview): void {
    if (this.isReady) void this.panel.webview.postMessage(message);
  }

  private cursor(): Place | undefined {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    const cursor = editors.find((editor) => editor?.document === this.document)?.selection.active;
    return cursor && { line: cursor.line, character: cursor.character };
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.refresh();
    }, PAUSE);
  }

  private refresh(): void {
    clearTimeout(this.timer);
    this.isStale = !this.panel.visible && !this.opening;
    if (this.isStale || !this.isReady) return;
    this.post({ kind: "grammar", uri: this.document.uri.toString(), cursor: this.cursor() });
    if (this.opening) this.post(this.opening);
    this.opening = undefined;
  }

  private async receive(message: FromPreview): Promise<void> {
    switch (message.kind) {
      case "ready":
        this.isReady = true;
        this.refresh();
        return;
      case "ask":
        return this.answer(message.id, message.request);
      case "jump":
        return goTo(this.document, message.place);
      case "keep": {
        const { input, start, accept } = message;
        return this.server.write("example", this.document, { input, start, accept });
      }
      case "chooseFile":
        return this.readInput();
    }
  }

  private async answer(id: number, request: ViewRequest): Promise<void> {
    const channel = request.view === "samples" ? "samples" : "view";
    const source = new vscode.CancellationTokenSource();
    this.requests.get(channel)?.cancel();
    this.requests.set(channel, source);
    const message = await this.fetch(request, source.token).then(
      (view): ToPreview => ({ kind: "answer", id, view }),
      (error: unknown): ToPreview => ({ kind: "problem", id, problem: messageOf(error) }),
    );
    if (!source.token.isCancellationRequested) this.post(message);
  }

  private async fetch(request: ViewRequest, token: vscode.CancellationToken): Promise<View> {
    if (this.document.isClosed) throw new Error(`${shortName(this.document)} is closed. Open a grammar to go on.`);
    if (request.view !== "report") return this.server.execute("view", this.document, request, token);
    const page = await this.server.execute("report", this.document, { width: request.width }, token);
    return { html: page.replace(STYLE, ""), style: STYLE.exec(page)?.[1] ?? "" };
  }

  private async readInput(): Promise<void> {
    const defaultUri = this.document.isUntitled ? undefined : vscode.Uri.joinPath(this.document.uri, "..");
    const [uri] = (await vscode.window.showOpenDialog({ title: "Take the input from a file", defaultUri })) ?? [];
    if (!uri) return;
    const name = uri.path.slice(uri.path.lastIndexOf("/") + 1);
    const advice = "Try `bnf-lsp parse --input-file` on the command line.";
    if ((await vscode.workspace.fs.stat(uri)).size > LARGEST_INPUT) throw new Error(`${name} is larger than 1 MiB. ${advice}`);
    const bytes = await vscode.workspace.fs.readFile(uri);
    try {
      this.post({ kind: "file", name, text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) });
    } catch (cause) {
      throw new Error(`${name} is not UTF-8. ${advice}`, { cause });
    }
  }
}

/** Set while `goTo` moves the cursor. */
let isGoing = false;

/** Puts the cursor at a place, in the editor that already shows the document if there is one. */
export async function goTo(document: vscode.TextDocument, { line, character }: Place): Promise<void> {
  const editor = vscode.window.visibleTextEditors.find((visible) => visible.document === document);
  isGoing = true;
  try {
    await vscode.window.showTextDocument(document.uri, {
      viewColumn: editor?.viewColumn ?? vscode.ViewColumn.One,
      selection: new vscode.Range(line, character, line, character),
    });
  } finally {
    isGoing = false;
  }
}
