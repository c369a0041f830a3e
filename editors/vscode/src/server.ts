// The server's process, and the requests that the other modules make of it.

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  State,
  type WorkspaceEdit,
} from "vscode-languageclient/node";

import { Client, settings } from "./client";
import { locateServer } from "./locate";
import type { Commands, Status } from "./protocol";
import { messageOf } from "./text";

export class Server {
  readonly log = vscode.window.createOutputChannel("BNF Grammars", { log: true });
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly states = new vscode.EventEmitter<void>();
  readonly onStatus = this.statuses.event;
  readonly onStateChange = this.states.event;
  /** Whether it was started and is not running. */
  isDown = false;
  private client: Client | undefined;
  /** Starts and states wait here, so that they never overlap. */
  private queue: Promise<void> | undefined;

  constructor(private readonly extensionPath: string) {}

  startOnce(): void {
    if (!this.queue) void this.restart();
  }

  /** The library's own synchronisation would write to a server that a new path is just stopping. */
  async reconfigure(change: vscode.ConfigurationChangeEvent): Promise<void> {
    if (!this.queue || !change.affectsConfiguration("bnf")) return;
    if (change.affectsConfiguration("bnf.server.path")) return this.restart();
    await this.queue;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
  }

  restart(): Promise<void> {
    this.queue = this.stop().then(() => this.start());
    return this.queue;
  }

  async stop(): Promise<void> {
    await this.queue;
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(messageOf(error));
    });
  }

  /** A refusal is thrown, with a message for the user. */
  async execute<Name extends keyof Commands>(
    name: Name,
    document: vscode.TextDocument,
    fields: Commands[Name]["takes"],
    token?: vscode.CancellationToken,
  ): Promise<Commands[Name]["gives"]> {
    const client = await this.running();
    const params = { command: `bnf-lsp.${name}`, arguments: [{ uri: document.uri.toString(), ...fields }] };
    return (await client.sendRequest(ExecuteCommandRequest.type, params, token)) as Commands[Name]["gives"];
  }

  /** Writes a setting or an example into a comment of the document. */
  async write<Name extends "setting" | "example">(
    name: Name,
    document: vscode.TextDocument,
    fields: Commands[Name]["takes"],
  ): Promise<void> {
    const version = document.version;
    const converter = (await this.running()).protocol2CodeConverter;
    const written: WorkspaceEdit = await this.execute(name, document, fields);
    const edit = await converter.asWorkspaceEdit(written);
    if (document.version !== version || !(await vscode.workspace.applyEdit(edit))) {
      throw new Error(`The text changed, or is read-only, so the ${name} was not written.`);
    }
  }

  private async running(): Promise<Client> {
    await this.queue;
    if (!this.client?.isRunning()) throw new Error('The server is not running. Run "BNF: Restart the Server".');
    return this.client;
  }

  private async start(): Promise<void> {
    try {
      const command = locateServer(this.extensionPath);
      this.log.info(`Starting ${command}`);
      this.client = this.createClient(command);
      await this.client.start();
    } catch (error) {
      this.setDown(true);
      void this.explain(`bnf-lsp did not start. ${messageOf(error)}`);
    }
  }

  private createClient(command: string): Client {
    const client = new Client(command, this.extensionPath, this.log);
    client.onNotification("bnf/status", (status: Status) => {
      // The two sides escape different characters.
      this.statuses.fire({ ...status, uri: vscode.Uri.parse(status.uri).toString() });
    });
    client.onDidChangeState(({ newState }) => {
      this.setDown(newState === State.Stopped || newState === State.StartFailed);
    });
    return client;
  }

  private setDown(isDown: boolean): void {
    this.isDown = isDown;
    this.states.fire();
  }

  private async explain(message: string): Promise<void> {
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Show Log");
    if (choice === "Show Log") this.log.show();
    else if (choice) await vscode.commands.executeCommand("workbench.action.openSettings", "bnf.server.path");
  }
}
