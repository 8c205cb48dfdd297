#!/usr/bin/env bash
# Installs whatever is missing for the named jobs, and nothing else.
# Usage: setup.sh [serve] [site] [package] [check] [test] [types] [peers] [bench]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/env.sh

readonly WASM=wasm32-unknown-unknown
readonly TRUNK=0.21.14 WASM_PACK=0.14.0 WASM_BINDGEN=0.2.130 BINARYEN=132
readonly RELEASES=${GALERKIN_RELEASES:-https://github.com}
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
  # An old list of packages may still do, so only the installation decides.
  as_root apt-get update -qq || true
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" ||
    fail "these system packages are missing and could not be installed: ${missing[*]}"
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

has_version() { has "$1" && "$1" --version 2>/dev/null | grep -qF "$2"; }

# from_conda PACKAGE VERSION. Fails if neither micromamba nor conda is on PATH.
from_conda() {
  local conda prefix=$GALERKIN_TOOLS/conda/$1
  conda=$(command -v micromamba || command -v conda) || return 1
  say "installing $1 $2 from conda-forge into $prefix"
  rm -rf "$prefix"
  "$conda" create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$1=$2" >/dev/null &&
    ln -sf "$prefix/bin/$1" "$GALERKIN_TOOLS/bin/$1"
}

# The name that the makers' releases give to this kind of machine.
platform() {
  case $(uname -sm) in
    "Linux x86_64") echo x86_64-unknown-linux-musl ;;
    "Linux aarch64") echo aarch64-unknown-linux-gnu ;;
    "Darwin x86_64") echo x86_64-apple-darwin ;;
    "Darwin arm64") echo aarch64-apple-darwin ;;
  esac
}

sha256() { if has sha256sum; then sha256sum "$1"; else shasum -a 256 "$1"; fi; }

# from_release ARCHIVE SUFFIX PROGRAM... Takes programs from a release's archive, if it matches the SHA-256 checksum
# that is published beside it under its name with SUFFIX added.
from_release() (
  local url=$RELEASES/$1 suffix=$2 scratch checksum program
  shift 2
  has curl && [ -n "$(platform)" ] || return 1
  scratch=$(mktemp -d)
  trap 'rm -r "$scratch"' EXIT
  download() { curl --fail --silent --location --connect-timeout 5 --max-time 300 "$@"; }
  checksum=$(download "$url$suffix" | grep -oE '[0-9a-f]{64}') && download --output "$scratch/archive" "$url" || return 1
  if [ "$(sha256 "$scratch/archive" | cut -c 1-64)" != "$checksum" ]; then
    say "$url does not match its checksum, so it is not used"
    return 1
  fi
  say "installing $* from $url"
  tar -xzf "$scratch/archive" -C "$scratch" || return 1
  for program in "$@"; do
    find "$scratch" -type f -name "$program" -exec mv -f {} "$GALERKIN_TOOLS/bin/" ';'
  done
)

# from_source ARGUMENT... Runs `cargo install`. Without optimisation a tool builds several times sooner, so only the
# crates that read and write wasm modules get any.
from_source() (
  local crate optimised=()
  has cc || system_packages gcc libc6-dev
  say "building $* into $GALERKIN_TOOLS (a minute or more, once)"
  if [[ $* = *wasm-bindgen* ]]; then
    for crate in walrus wasmparser wasm-encoder; do optimised+=(--config "profile.release.package.$crate.opt-level=1"); done
  fi
  cd "$GALERKIN_TOOLS"
  CARGO_TARGET_DIR=$GALERKIN_TOOLS/tool-builds CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$GALERKIN_TOOLS" ${optimised[@]+"${optimised[@]}"} "$@"
)

trunk_tool() {
  has_version trunk $TRUNK && return
  from_conda trunk $TRUNK ||
    from_release "trunk-rs/trunk/releases/download/v$TRUNK/trunk-$(platform).tar.gz" .sha256 trunk || true
  has_version trunk $TRUNK || from_source trunk@$TRUNK --locked
}

wasm_bindgen_release() {
  from_release "wasm-bindgen/wasm-bindgen/releases/download/$WASM_BINDGEN/wasm-bindgen-$WASM_BINDGEN-$(platform).tar.gz" \
    .sha256sum wasm-bindgen wasm-bindgen-test-runner
}

wasm_bindgen_tool() {
  has_version wasm-bindgen $WASM_BINDGEN || wasm_bindgen_release || true
  has_version wasm-bindgen $WASM_BINDGEN && return
  # Its manifest is written here, since `cargo install --git` needs the command line to be the repository's only program.
  local package=$GALERKIN_TOOLS/lean-wasm-bindgen
  mkdir -p "$package/src"
  cp scripts/lean-wasm-bindgen.rs "$package/src/main.rs"
  cat >"$package/Cargo.toml" <<EOF
package = { name = "wasm-bindgen", version = "$WASM_BINDGEN", edition = "2024" }
dependencies = { wasm-bindgen-cli-support = "=$WASM_BINDGEN" }
workspace = {}
EOF
  from_source --path "$package"
}

# What `wasm-pack test` needs.
wasm_test_tools() {
  has wasm-pack || from_conda wasm-pack $WASM_PACK || from_source wasm-pack@$WASM_PACK --locked
  has_version wasm-bindgen-test-runner $WASM_BINDGEN || wasm_bindgen_release || true
  # Not --locked: its own lock file names a release that cannot be fetched everywhere.
  has_version wasm-bindgen-test-runner $WASM_BINDGEN || from_source wasm-bindgen-cli@$WASM_BINDGEN
}

node_js() { has npm || system_packages nodejs npm; }

wasm_opt_tool() {
  has_version wasm-opt "version $BINARYEN" && return
  node_js
  say "installing wasm-opt $BINARYEN into $GALERKIN_TOOLS"
  npm install --silent --prefix "$GALERKIN_TOOLS" "binaryen@$BINARYEN"
}

serve() {
  wasm_target
  trunk_tool
  wasm_bindgen_tool
}

site() {
  serve
  node_js
  wasm_opt_tool
}

package() {
  wasm_target
  wasm_bindgen_tool
  wasm_opt_tool
}

check() {
  wasm_target
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 || rustup component add clippy rustfmt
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

node_packages() {
  node_js
  [ tests/browser/node_modules/.package-lock.json -nt tests/browser/package-lock.json ] ||
    npm ci --silent --prefix tests/browser
}

# Chromium, and Playwright to drive it.
browser_tools() {
  { { has chromium || has chromium-browser || has google-chrome; } && has chromedriver; } ||
    system_packages chromium chromium-driver
  if apt-cache show chromium-headless-shell >/dev/null 2>&1; then system_packages chromium-headless-shell; fi
  node_packages
}

test_tools() {
  wasm_test_tools
  site
  check
  peers
  has firefox-esr || has firefox || ! has apt-get || system_packages firefox-esr
  { has WebKitWebDriver && has xvfb-run; } || ! has apt-get || system_packages webkit2gtk-driver xvfb xauth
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

mkdir -p "$GALERKIN_TOOLS/bin"
for job in "$@"; do
  case $job in
    serve | site | package | check | peers | bench) $job ;;
    test) test_tools ;;
    types) node_packages ;;
    *) fail "unknown job: $job" ;;
  esac
done
