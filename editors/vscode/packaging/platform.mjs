// The platform that a `.vsix` is for is that of the server inside it, wherever it is packed.

/** By the number that each format of executable gives a processor. */
const ELF = new Map([[0x3e, "x64"], [0xb7, "arm64"], [0x28, "armhf"]]);
const MACH_O = new Map([[0x01000007, "x64"], [0x0100000c, "arm64"]]);
const PE = new Map([[0x8664, "x64"], [0xaa64, "arm64"]]);
/** The type of an ELF program header that names the dynamic linker. */
const INTERPRETER = 3;

/** The targets of Rust for VS Code's platforms. */
export const RUST_TARGETS = new Map([
  ["linux-x64", "x86_64-unknown-linux-gnu"],
  ["linux-arm64", "aarch64-unknown-linux-gnu"],
  ["linux-armhf", "armv7-unknown-linux-gnueabihf"],
  ["alpine-x64", "x86_64-unknown-linux-musl"],
  ["alpine-arm64", "aarch64-unknown-linux-musl"],
  ["darwin-x64", "x86_64-apple-darwin"],
  ["darwin-arm64", "aarch64-apple-darwin"],
  ["win32-x64", "x86_64-pc-windows-msvc"],
  ["win32-arm64", "aarch64-pc-windows-msvc"],
]);

/**
 * Whether a 64-bit ELF file is started by glibc's dynamic linker. One for musl has its own, or none.
 * @param {Buffer} binary
 * @returns {boolean}
 */
function needsGlibc(binary) {
  const first = Number(binary.readBigUInt64LE(0x20));
  const [size, count] = [binary.readUInt16LE(0x36), binary.readUInt16LE(0x38)];
  return Array.from({ length: count }, (_, index) => first + index * size)
    .filter((header) => binary.readUInt32LE(header) === INTERPRETER)
    .map((header) => Number(binary.readBigUInt64LE(header + 8)))
    .some((name) => binary.toString("latin1", name, binary.indexOf(0, name)).includes("ld-linux"));
}

/**
 * @param {Buffer} binary
 * @returns {string} a key of `RUST_TARGETS`
 */
export function platformOf(binary) {
  const magic = binary.toString("latin1", 0, 4);
  let platform = "";
  if (magic === "\x7fELF") {
    const processor = ELF.get(binary.readUInt16LE(0x12)) ?? "";
    platform = `${processor.endsWith("64") && !needsGlibc(binary) ? "alpine" : "linux"}-${processor}`;
  } else if (magic === "\xcf\xfa\xed\xfe") {
    platform = `darwin-${MACH_O.get(binary.readUInt32LE(4))}`;
  } else if (magic.startsWith("MZ")) {
    platform = `win32-${PE.get(binary.readUInt16LE(binary.readUInt32LE(0x3c) + 4))}`;
  }
  if (!RUST_TARGETS.has(platform)) throw new Error("The server is no executable for a platform of VS Code.");
  return platform;
}
