#!/usr/bin/env bash
# The checks that need no browser: the Rust code's formatting and lints, and the native tests.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/env.sh

step() { echo "==> [${SECONDS} s] $*" && "$@"; }

step cargo fmt --all --check
step rustfmt --edition 2024 --check scripts/*.rs
step cargo clippy --locked --workspace --all-targets --all-features -- -D warnings
step cargo clippy --locked --workspace --all-targets --all-features --target wasm32-unknown-unknown -- -D warnings
step cargo test --locked
