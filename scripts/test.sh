#!/usr/bin/env bash
# Every check, the quickest first. `make test` installs the tools and then runs this.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/env.sh

step() { echo "==> $*" && "$@"; }

step cargo fmt --check
step shellcheck -x scripts/*.sh .ci/run
step ruff check --no-cache --line-length 120 .
step ruff format --no-cache --line-length 120 --check tests/export benches/peers
step mypy --cache-dir target/mypy --ignore-missing-imports --disallow-untyped-defs tests/export benches/peers
step npm run --silent --prefix tests/browser lint
step cargo clippy --locked --all-targets -- -D warnings
step cargo clippy --locked --all-targets --all-features --target wasm32-unknown-unknown -- -D warnings
step cargo test --locked

# Chromium does not start as root unless its sandbox is off.
flags='"--disable-background-networking", "--disable-component-update", "--disable-quic"'
[ "$(id -u)" != 0 ] || flags+=', "--no-sandbox"'
WASM_BINDGEN_TEST_WEBDRIVER_JSON=$(mktemp)
trap 'rm "$WASM_BINDGEN_TEST_WEBDRIVER_JSON"' EXIT
echo "{\"goog:chromeOptions\": {\"args\": [$flags]}}" >"$WASM_BINDGEN_TEST_WEBDRIVER_JSON"
export WASM_BINDGEN_TEST_WEBDRIVER_JSON WASM_BINDGEN_TEST_TIMEOUT=900
step wasm-pack test --headless --chrome --mode no-install --test wasm

step make dist package
step npm test --silent --prefix tests/browser
