# shellcheck shell=bash
# What the scripts in tests/editors share. Source it; do not run it.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../../.." && pwd)
# shellcheck disable=SC2034 # For the scripts that source this.
here=$root/tests/editors
cache=$root/target/editors
mkdir -p "$cache"

# Takes pairs of `package` and a shell test; installs the Debian packages whose test fails.
apt_install_missing() {
    local missing=() sudo=()
    while (($#)); do
        eval "$2" >/dev/null 2>&1 || missing+=("$1")
        shift 2
    done
    ((${#missing[@]})) || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Missing, and there is no apt-get to install them: ${missing[*]}" >&2
        return 1
    fi
    ((EUID == 0)) || sudo=(sudo)
    ${sudo[@]+"${sudo[@]}"} apt-get update -qq &&
        ${sudo[@]+"${sudo[@]}"} env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

need_node() {
    apt_install_missing nodejs 'command -v node' npm 'command -v npm' || return
    node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)' && return
    echo "Node.js 20 or later is needed; this is $(node --version)." >&2
    return 1
}

# Installs a folder's packages, unless they already match its lockfile.
npm_install() {
    cmp -s "$1/package-lock.json" "$1/node_modules/.installed-lock" && return
    (cd "$1" && npm ci --ignore-scripts --no-audit --no-fund --loglevel=error) &&
        cp "$1/package-lock.json" "$1/node_modules/.installed-lock"
}

need_server() {
    if [[ -z ${BNF_LSP_BINARY:-} ]]; then
        (cd "$root" && cargo build --release --locked) || return
        BNF_LSP_BINARY=${CARGO_TARGET_DIR:-$root/target}/release/bnf-lsp
    fi
    # The editors run in other folders.
    BNF_LSP_BINARY=$(realpath "$BNF_LSP_BINARY") || return
    export BNF_LSP_BINARY
}
