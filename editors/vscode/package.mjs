// Builds target/bnf-lsp.vsix for this platform, with the server inside. An argument names another file to write.

import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.join(here, "..", "..");
const serverName = process.platform === "win32" ? "bnf-lsp.exe" : "bnf-lsp";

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
  execSync("cargo build --release --locked", { cwd: root, stdio: "inherit" });
  return path.resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "release", serverName);
}

/** Returns the files that went into the bundles. */
async function bundle(outdir) {
  const { build } = await import("esbuild");
  const common = { absWorkingDir: here, outdir, bundle: true, minify: true, metafile: true, target: "es2022" };
  const results = await Promise.all([
    build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] }),
    build({ ...common, entryPoints: ["webview/preview.ts"] }),
  ]);
  return results.flatMap((result) => Object.keys(result.metafile.inputs));
}

/** The licences of bundled packages ask to go with every copy. */
function notices(inputs) {
  const packages = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...packages].sort().flatMap((folder) =>
    fs
      .readdirSync(path.join(here, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${path.basename(folder)}\n\n${fs.readFileSync(path.join(here, folder, name), "utf8")}`),
  );
}

function platform() {
  const system = fs.existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

const output = path.resolve(process.argv[2] ?? path.join(root, "target", "bnf-lsp.vsix"));
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "bnf-lsp-vsix-"));
try {
  installPackages();
  fs.cpSync(buildServer(), path.join(stage, "server", serverName), { dereference: true });
  for (const name of ["package.json", "README.md", "languages", "syntaxes"]) {
    fs.cpSync(path.join(here, name), path.join(stage, name), { recursive: true });
  }
  fs.cpSync(path.join(root, "LICENSE"), path.join(stage, "LICENSE"));
  fs.writeFileSync(path.join(stage, "NOTICES.txt"), notices(await bundle(path.join(stage, "dist"))).join("\n\n"));
  fs.mkdirSync(path.dirname(output), { recursive: true });
  const { createVSIX } = await import("@vscode/vsce");
  await createVSIX({
    cwd: stage,
    packagePath: output,
    target: platform(),
    dependencies: false,
    allowMissingRepository: true,
  });
  console.log(`Install it with: code --install-extension ${path.relative(".", output)}`);
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
