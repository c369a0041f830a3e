// Runs code-server on loopback, with the packaged extension installed and nothing of the user's.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";

const QUIET_SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "chat.disableAIFeatures": true,
  "remote.autoForwardPorts": false,
  "git.enabled": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "workbench.editor.enablePreview": false,
  "workbench.editor.useModal": "off",
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
};

export class CodeServer {
  #home;
  #process;

  constructor(home) {
    this.#home = home;
  }

  /** Replaces the user's settings, before the start. */
  configure(settings) {
    const folder = path.join(this.#home, "data", "User");
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(path.join(folder, "settings.json"), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  }

  /** Returns the server's address. */
  async start() {
    const { CODE_SERVER_FOLDER: installed, BNF_LSP_VSIX: vsix, PATH } = process.env;
    if (!installed || !vsix) throw new Error("Run this through tests/editors/run.");
    const config = path.join(this.#home, "config.yaml");
    fs.writeFileSync(config, "auth: none\n");
    const node = path.join(installed, "node/bin/node");
    const common = [
      path.join(installed, "code-server/out/node/entry.js"),
      `--config=${config}`,
      `--user-data-dir=${path.join(this.#home, "data")}`,
      `--extensions-dir=${path.join(this.#home, "extensions")}`,
      "--disable-telemetry",
      "--disable-update-check",
    ];
    const env = { PATH, HOME: this.#home, EXTENSIONS_GALLERY: "{}" };
    execFileSync(node, [...common, "--install-extension", vsix], { env });
    // A process group of its own lets `stop` end the extension host too.
    const child = spawn(node, [...common, "--bind-addr=127.0.0.1:0", "--disable-proxy"], { env, detached: true });
    this.#process = child;
    process.once("exit", () => this.#kill());
    // A signal would end this process without that event, and leave code-server running.
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(1));
    return new Promise((resolve, reject) => {
      let log = "";
      const read = (chunk) => {
        log += chunk;
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log);
        if (address) resolve(new URL(address[1]));
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.on("exit", () => reject(new Error(`code-server stopped:\n${log}`)));
    });
  }

  async stop() {
    if (this.#kill()) await once(this.#process, "exit");
  }

  #kill() {
    const child = this.#process;
    return child?.exitCode === null && child.signalCode === null && process.kill(-child.pid, "SIGKILL");
  }
}
