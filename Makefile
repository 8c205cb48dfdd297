SHELL := bash
TOOLS := source scripts/env.sh &&

.PHONY: serve dist package test bench

serve: ## The optimised app at http://127.0.0.1:8080, rebuilt as files change
	scripts/setup.sh site
	$(TOOLS) trunk serve --release

dist: ## The static site, in dist/
	scripts/setup.sh site
	$(TOOLS) trunk build --release

package: ## The solver as an npm package, in pkg/
	scripts/setup.sh package
	$(TOOLS) wasm-pack build --mode no-install --target web --release -- --no-default-features --features js-api

test: ## Every check
	scripts/setup.sh test
	scripts/test.sh

bench: dist package ## Speed, beside FreeFEM, NGSolve and scikit-fem. ONLY="grid drag" picks measures
	scripts/setup.sh bench
	$(TOOLS) node benches/main.mjs $(ONLY)
