#!/usr/bin/env bash
# Every check, the quickest first. `make test` installs the tools and then runs this.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/env.sh

step() { echo "==> [${SECONDS} s] $*" && "$@"; }

scratch=$(mktemp -d)
trap 'jobs -p | xargs kill 2>/dev/null || true; rm -r "$scratch"' EXIT

step shellcheck -x scripts/*.sh .ci/run
step ruff check --no-cache --line-length 120 .
step ruff format --no-cache --line-length 120 --check tests/export benches/peers
step mypy --cache-dir "$scratch/mypy" --ignore-missing-imports --disallow-untyped-defs tests/export benches/peers
step npm run --silent --prefix tests/browser lint

# The optimised builds spend most of their time on one core, so they run beside the checks that follow.
make dist package >"$scratch/build.log" 2>&1 &
build=$!

step scripts/check.sh
step node scripts/generate-types.mjs --check

# Chromium does not start as root unless its sandbox is off.
flags='"--disable-background-networking", "--disable-component-update", "--disable-quic"'
[ "$(id -u)" != 0 ] || flags+=', "--no-sandbox"'
export WASM_BINDGEN_TEST_WEBDRIVER_JSON=$scratch/webdriver.json WASM_BINDGEN_TEST_TIMEOUT=900
echo "{\"goog:chromeOptions\": {\"args\": [$flags]}}" >"$WASM_BINDGEN_TEST_WEBDRIVER_JSON"
step wasm-pack test --headless --chrome --mode no-install --test wasm

echo "==> make dist package"
wait $build || { cat "$scratch/build.log" && exit 1; }
step npm test --silent --prefix tests/browser
