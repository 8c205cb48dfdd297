#!/usr/bin/env bash
# Installs whatever is missing for the named jobs, and nothing else.
# Usage: setup.sh [site] [package] [test] [peers] [bench]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/env.sh

readonly WASM=wasm32-unknown-unknown
readonly TRUNK=0.21.14 WASM_PACK=0.15.1 WASM_BINDGEN=0.2.130 WASM_SPLIT=0.2.4 BINARYEN=132
readonly PYTHON_PACKAGES=(scikit-fem==12.0.2 meshio==5.3.5 "scipy>=1.15" ruff mypy)

say() { echo "setup: $*" >&2; }
fail() { say "$*" && exit 1; }
has() { command -v "$1" >/dev/null; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }

system_packages() {
  has apt-get || fail "please install these with your package manager, then try again: $*"
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing SYSTEM packages with apt-get: ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

has_wasm_target() {
  has rustc && compgen -G "$(rustc --print sysroot)/lib/rustlib/$WASM/lib/libstd-*.rlib" >/dev/null
}

# Debian's ready-made wasm32 library is too old, but its "-web" compiler ships the source of a recent one.
wasm_target_from_debian() {
  system_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22 gcc libc6-dev
  mkdir -p "$GALERKIN_TOOLS/debian-rust"
  local tool sysroot scratch
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$GALERKIN_TOOLS/debian-rust/$tool"
  done
  source scripts/env.sh
  if has_wasm_target; then return; fi

  sysroot=$(rustc --print sysroot)
  scratch=$(mktemp -d)
  say "building the wasm32 standard library into the SYSTEM folder $sysroot/lib/rustlib (about 2 minutes)"
  cp -rL "$sysroot/lib/rustlib/src/rust/library" "$scratch/library"
  (
    cd "$scratch/library"
    RUSTC_BOOTSTRAP=1 __CARGO_DEFAULT_LIB_METADATA=wasmstd CARGO_TARGET_DIR="$scratch/target" \
      RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
      cargo build --release -p sysroot --target $WASM --features compiler-builtins-mem
  )
  as_root mkdir -p "$sysroot/lib/rustlib/$WASM/lib"
  as_root cp "$scratch/target/$WASM/release/deps/"*.{rlib,rmeta} "$sysroot/lib/rustlib/$WASM/lib"
  rm -rf "$scratch"
}

wasm_target() {
  if has_wasm_target; then return; fi
  if [ ! -d "$GALERKIN_TOOLS/debian-rust" ] && has rustup && rustup target add $WASM; then return; fi
  has apt-get || fail "install Rust with rustup, then run: rustup target add $WASM"
  say "rustup could not add the $WASM target; using Debian's compiler instead"
  wasm_target_from_debian
}

# cargo_tool COMMAND VERSION CRATE [FLAG...]. Light optimisation builds these several times sooner.
cargo_tool() {
  local command=$1 version=$2 crate=$3
  shift 3
  if has "$command" && "$command" --version 2>/dev/null | grep -qF "$version"; then return; fi
  if has "$command" && cargo install --root "$GALERKIN_TOOLS" --list | grep -qF "$crate v$version:"; then return; fi
  say "installing $crate $version into $GALERKIN_TOOLS (a few minutes, once)"
  (
    mkdir -p "$GALERKIN_TOOLS" && cd "$GALERKIN_TOOLS"
    CARGO_TARGET_DIR="$GALERKIN_TOOLS/tool-builds" CARGO_PROFILE_RELEASE_LTO=off \
      CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
      cargo install --root "$GALERKIN_TOOLS" --version "$version" "$@" "$crate"
  )
}

node_js() { has npm || system_packages nodejs npm; }

wasm_tools() {
  wasm_target
  # Not --locked: its own lock file names a release that cannot be fetched everywhere.
  cargo_tool wasm-bindgen $WASM_BINDGEN wasm-bindgen-cli
  if has wasm-opt && wasm-opt --version | grep -qF "version $BINARYEN"; then return; fi
  node_js
  say "installing wasm-opt $BINARYEN into $GALERKIN_TOOLS"
  npm install --silent --prefix "$GALERKIN_TOOLS" "binaryen@$BINARYEN"
}

site() {
  node_js
  wasm_tools
  cargo_tool wasm-split-cli $WASM_SPLIT wasm_split_cli_support --features build-binary
  cargo_tool trunk $TRUNK trunk --locked
}

package() {
  wasm_tools
  cargo_tool wasm-pack $WASM_PACK wasm-pack --locked
}

# The programs that run our exported scripts and read our exported files.
peers() {
  if has apt-get; then
    system_packages freefem++ libfreefem++
  elif ! has FreeFem++-nw; then
    say "FreeFEM is not installed, so its tests will be skipped"
  fi
  local venv=$GALERKIN_TOOLS/python
  if [ "$(cat "$venv/installed" 2>/dev/null)" = "${PYTHON_PACKAGES[*]}" ]; then return; fi
  python3 -c "import ensurepip" 2>/dev/null || system_packages python3 python3-venv
  say "installing ${PYTHON_PACKAGES[*]} into $venv"
  [ -x "$venv/bin/pip" ] || python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet --disable-pip-version-check "${PYTHON_PACKAGES[@]}"
  echo "${PYTHON_PACKAGES[*]}" >"$venv/installed"
}

# Chromium, and Playwright to drive it.
browser_tools() {
  { { has chromium || has chromium-browser || has google-chrome; } && has chromedriver; } ||
    system_packages chromium chromium-driver
  node_js
  [ tests/browser/node_modules/.package-lock.json -nt tests/browser/package-lock.json ] ||
    npm ci --silent --prefix tests/browser
}

test_tools() {
  site
  package
  peers
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 || rustup component add clippy rustfmt
  has firefox-esr || has firefox || ! has apt-get || system_packages firefox-esr
  has shellcheck || system_packages shellcheck
  browser_tools
}

bench() {
  peers
  browser_tools
  has FreeFem++-nw || fail "the benchmark needs FreeFEM"
  local python=$GALERKIN_TOOLS/python/bin/python
  if "$python" -c "import ngsolve, threadpoolctl" 2>/dev/null; then return; fi
  say "installing ngsolve and threadpoolctl into $GALERKIN_TOOLS/python"
  "$python" -m pip install --quiet --disable-pip-version-check ngsolve threadpoolctl
}

for job in "$@"; do
  case $job in
    site) site ;;
    package) package ;;
    test) test_tools ;;
    peers) peers ;;
    bench) bench ;;
    *) fail "unknown job: $job" ;;
  esac
done
