// Finding the server's executable.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const SUFFIX = process.platform === "win32" ? ".exe" : "";

/** The setting, else the server inside the extension, else PATH. The error says what to do. */
export function locateServer(extensionPath: string): string {
  const configured = vscode.workspace.getConfiguration("bnf").get("server.path", "").trim();
  const candidates = configured
    ? expand(configured)
    : [path.join(extensionPath, "server", "bnf-lsp"), ...onPath("bnf-lsp")];
  const found = candidates.flatMap((file) => [file + SUFFIX, file]).find(isExecutable);
  if (found) return found;
  throw new Error(
    configured
      ? `There is no program "${configured}". Correct bnf.server.path, or clear it to use the extension's own server.`
      : "This copy of the extension has no server. Put bnf-lsp on PATH, or name it in bnf.server.path.",
  );
}

function expand(configured: string): string[] {
  if (/^~[/\\]/.test(configured)) return [path.join(os.homedir(), configured.slice(1))];
  if (path.isAbsolute(configured)) return [configured];
  if (path.basename(configured) === configured) return onPath(configured);
  // A relative path leads into the workspace, whoever wrote the setting.
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.join(folder.uri.fsPath, configured));
}

function onPath(name: string): string[] {
  // A relative entry could lead into an untrusted workspace.
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
