# shellcheck shell=bash
# Sourced by every script and make recipe: puts the project's tools on PATH.
# They live outside the checkout, so that a fresh clone reuses them.

export GALERKIN_TOOLS="${GALERKIN_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/galerkin-lab}"
export PATH="$GALERKIN_TOOLS/bin:$GALERKIN_TOOLS/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

# The programs that check our exports. Debian's FreeFEM looks for its plug-ins in the wrong folder.
export PATH="$GALERKIN_TOOLS/python/bin:$PATH"
if [ -d /usr/lib/freefem++ ]; then export FF_LOADPATH="${FF_LOADPATH:-/usr/lib/freefem++}"; fi

# Present only where setup.sh had to fall back on Debian's compiler.
if [ -d "$GALERKIN_TOOLS/debian-rust" ]; then
  export PATH="$GALERKIN_TOOLS/debian-rust:$PATH"
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
fi
