#!/usr/bin/env bash
# Builds the npm package into pkg/.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/env.sh

readonly WASM=wasm32-unknown-unknown
cargo build --locked --bin package --release --target $WASM --no-default-features --features web
target=$(cargo metadata --no-deps --format-version 1 | node -p 'JSON.parse(fs.readFileSync(0)).target_directory')

rm -rf pkg
wasm-bindgen --target=web --out-dir=pkg --out-name=galerkin_lab "$target/$WASM/release/package.wasm"
# After link-time optimisation, wasm-opt's own passes gain no speed. Sorting the functions helps gzip.
wasm-opt --reorder-functions-by-name pkg/galerkin_lab_bg.wasm -o pkg/galerkin_lab_bg.wasm
cp npm/package.json npm/scene.schema.json LICENSE README.md pkg
