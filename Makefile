SHELL := bash
TOOLS := source scripts/env.sh &&

.PHONY: serve dist package types check test bench

serve: ## The app at http://127.0.0.1:8080, built quickly and rebuilt as files change
	scripts/setup.sh serve
	$(TOOLS) trunk serve

dist: ## The optimised static site, in dist/
	scripts/setup.sh site
	$(TOOLS) trunk build --release

package: ## The solver as an npm package, in pkg/
	scripts/setup.sh package
	scripts/build-package.sh

types: ## The JSON Schema and the TypeScript types in npm/, from the Rust types
	scripts/setup.sh types
	$(TOOLS) node scripts/generate-types.mjs

check: ## Formatting, lints and the native tests
	scripts/setup.sh check
	scripts/check.sh

test: ## Every check
	scripts/setup.sh test
	scripts/test.sh

bench: dist package ## Speed, beside FreeFEM, NGSolve and scikit-fem. ONLY="grid drag" picks measures
	scripts/setup.sh bench
	$(TOOLS) node benches/main.mjs $(ONLY)
