// The licences of what is bundled, which ask to go with every copy.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Folders between a package's root and the licence of code that it has taken in, such as a C library's. */
const DEEPEST = 3;

/**
 * @param {string} folder
 * @returns {string[]} the texts
 */
function licences(folder, depth = 0) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const inside = path.join(folder, entry.name);
    if (entry.isDirectory()) return depth < DEEPEST && entry.name !== "node_modules" ? licences(inside, depth + 1) : [];
    const isLicence =
      /^(licen[cs]e|copying|copyright|notice)/i.test(entry.name) && !/\.(rs|[cm]?js|ts)$/.test(entry.name);
    return isLicence ? [fs.readFileSync(inside, "utf8").trim()] : [];
  });
}

/**
 * @param {string} extension its folder
 * @param {string[]} inputs the files that went into the bundles
 * @returns {{title: string, texts: string[]}[]}
 */
export function nodePackages(extension, inputs) {
  const folders = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...folders].map((folder) => ({
    title: path.basename(folder),
    texts: licences(path.join(extension, folder)),
  }));
}

/**
 * The crates that are linked into the server. Macros, build scripts and tests leave nothing of their own in it.
 * @param {string} root the workspace
 * @param {string} target Rust's name for the platform
 * @returns {{title: string, texts: string[]}[]}
 */
export function crates(root, target) {
  const command = ["metadata", "--format-version=1", "--locked", `--filter-platform=${target}`];
  const metadata = JSON.parse(execFileSync("cargo", command, { cwd: root, encoding: "utf8", maxBuffer: 1 << 28 }));
  const packages = new Map(metadata.packages.map((crate) => [crate.id, crate]));
  const uses = new Map(metadata.resolve.nodes.map((node) => [node.id, node.deps]));
  const isMacro = (id) => packages.get(id).targets.some(({ kind }) => kind.includes("proc-macro"));
  const linked = new Set(metadata.workspace_members);
  for (const id of linked) {
    for (const { pkg, dep_kinds: kinds } of uses.get(id)) {
      if (kinds.some(({ kind }) => kind === null) && !isMacro(pkg)) linked.add(pkg);
    }
  }
  return [...linked]
    .filter((id) => !metadata.workspace_members.includes(id))
    .map((id) => packages.get(id))
    .map(({ name, version, license, authors, manifest_path: manifest }) => {
      const texts = licences(path.dirname(manifest));
      const by = authors.join(", ") || "its authors";
      const stated = `Its package has no licence file. It is under ${license}, by ${by}.`;
      return { title: `${name} ${version} (${license})`, texts: texts.length > 0 ? texts : [stated] };
    });
}

/**
 * Each text once, under all packages that have it.
 * @param {{title: string, texts: string[]}[]} packages
 * @returns {string}
 */
export function notices(packages) {
  const titles = new Map();
  for (const { title, texts } of packages.toSorted((a, b) => a.title.localeCompare(b.title, "en"))) {
    for (const text of new Set(texts)) titles.set(text, [...(titles.get(text) ?? []), title]);
  }
  return [...titles].map(([text, names]) => `${"=".repeat(80)}\n${names.join("\n")}\n\n${text}\n`).join("\n");
}
