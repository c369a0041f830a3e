// Builds target/bnf-lsp.vsix, with the server inside and for its platform. An argument names another file to write.

import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

import { writeManual } from "./packaging/manual.mjs";
import { crates, nodePackages, notices } from "./packaging/notices.mjs";
import { platformOf, RUST_TARGETS } from "./packaging/platform.mjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.join(here, "..", "..");

function installPackages() {
  const lock = fs.readFileSync(path.join(here, "package-lock.json"), "utf8");
  const stamp = path.join(here, "node_modules", ".installed-lock");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lock) return;
  execSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error", {
    cwd: here,
    stdio: "inherit",
  });
  fs.writeFileSync(stamp, lock);
}

function buildServer() {
  if (process.env.BNF_LSP_BINARY) return process.env.BNF_LSP_BINARY;
  // Cargo says where it puts the binary, which depends on its settings, such as `CARGO_BUILD_TARGET`.
  const messages = execSync("cargo build --release --locked --message-format=json-render-diagnostics", {
    cwd: root,
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return messages.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** Returns the files that went into the bundles. */
async function bundle(outdir) {
  const { build } = await import("esbuild");
  const common = { absWorkingDir: here, outdir, bundle: true, minify: true, metafile: true, target: "es2022" };
  const results = await Promise.all([
    build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] }),
    build({ ...common, entryPoints: ["webview/preview.ts", "webview/preview.css"] }),
  ]);
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}

const output = path.resolve(process.argv[2] ?? path.join(root, "target", "bnf-lsp.vsix"));
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "bnf-lsp-vsix-"));
try {
  installPackages();
  const server = buildServer();
  const platform = process.env.BNF_LSP_PLATFORM ?? platformOf(fs.readFileSync(server));
  if (!RUST_TARGETS.has(platform)) {
    throw new Error(`BNF_LSP_PLATFORM must be one of ${[...RUST_TARGETS.keys()].join(", ")}.`);
  }
  const serverName = platform.startsWith("win32") ? "bnf-lsp.exe" : "bnf-lsp";
  fs.cpSync(server, path.join(stage, "server", serverName), { dereference: true });
  for (const name of ["package.json", "README.md", "languages", "syntaxes"]) {
    fs.cpSync(path.join(here, name), path.join(stage, name), { recursive: true });
  }
  writeManual(path.join(root, "docs"), path.join(stage, "manual"));
  fs.cpSync(path.join(root, "LICENSE"), path.join(stage, "LICENSE"));
  const bundled = nodePackages(here, await bundle(path.join(stage, "dist")));
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices([...bundled, ...crates(root, RUST_TARGETS.get(platform))]));
  fs.mkdirSync(path.dirname(output), { recursive: true });
  const { createVSIX } = await import("@vscode/vsce");
  await createVSIX({
    cwd: stage,
    packagePath: output,
    target: platform,
    dependencies: false,
    allowMissingRepository: true,
  });
  console.log(`Install it with: code --install-extension ${path.relative(".", output)}`);
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
