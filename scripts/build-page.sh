#!/usr/bin/env bash
# Builds the page's module into Trunk's staging folder, as two files: the first screen, and what can come later.
# Trunk's own Rust pipeline has no step between cargo and wasm-bindgen, which is where a module is split.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly WASM=wasm32-unknown-unknown
site=$TRUNK_STAGING_DIR
if [ "$TRUNK_PROFILE" = release ]; then profile=page; else profile=sketch; fi
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

cargo rustc --target $WASM --profile $profile --no-default-features --features page --bin page -- -Clink-arg=--emit-relocs
target=$(cargo metadata --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')
wasm-split-cli --out-name page "$target/$WASM/$profile/page.wasm" "$scratch"
wasm-bindgen --target web --keep-lld-exports --no-demangle --no-typescript --out-dir "$site" "$scratch/page.wasm"
rm "$scratch/page.wasm"
cp "$scratch"/* "$site"

if [ $profile = page ]; then
  for module in "$scratch"/*.wasm page_bg.wasm; do
    module=$site/$(basename "$module")
    # Like functions have like names, and side by side they compress better.
    wasm-opt --reorder-functions-by-name --strip-producers "$module" -o "$module"
  done
fi
