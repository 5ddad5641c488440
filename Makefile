# Every target does its own set-up, in .venv or node_modules.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet

.PHONY: demo test bench docs lint wheel-check vscode vscode-lint vscode-test

# The examples are redundant on purpose, so status 1 is expected until a copy of them is fixed.
demo: .venv/installed
	$(BIN)/inseam check examples || test $$? -eq 1
	$(BIN)/inseam check --diff examples || test $$? -eq 1
	rm -rf .venv/demo && cp -R examples .venv/demo
	$(BIN)/inseam check --fix --select weak-guard,duplicate-constraint .venv/demo

test: .venv/installed-dev
	$(BIN)/python -m pytest -n 2

# PARTS names some of them, as in: make bench PARTS="compile typing"
bench: .venv/installed
	unset PYTHONDONTWRITEBYTECODE; $(BIN)/python -m benchmarks $(PARTS)

docs: .venv/installed
	$(BIN)/python docs/generate_rules.py

lint: .venv/installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

wheel-check: .venv/installed-dev
	.ci/check-wheel $(BIN)/python

vscode: vscode-extension/node_modules/.package-lock.json
	cd vscode-extension && npm run package

vscode-lint: vscode-extension/node_modules/.package-lock.json
	cd vscode-extension && npm run lint && npm test

vscode-test: vscode .venv/installed vscode-extension/e2e/node_modules/installed
	cd vscode-extension/e2e && npm test

vscode-extension/e2e/node_modules/installed: vscode-extension/e2e/package-lock.json vscode-extension/e2e/install
	vscode-extension/e2e/install
	touch $@

vscode-extension/node_modules/.package-lock.json: vscode-extension/package-lock.json
	cd vscode-extension && npm ci --no-audit --no-fund

.venv/installed: pyproject.toml requirements-dev.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Inseam needs Python 3.11 or newer. Name one, as in: make demo PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(PIP) install --constraint requirements-dev.txt --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(PIP) install --requirement requirements-dev.txt
	touch $@
