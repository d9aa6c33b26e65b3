PYTHON ?= python3
BIN := .venv/bin
# Compares today's answers with the released version's, where that check is at hand.
RELEASED := ../shared/tools/released

.PHONY: run lint check test

run: .venv/app-installed
	$(BIN)/kplex $(ARGS)

lint: .venv/dev-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/oxlint --deny-warnings assets
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

check: lint
	$(BIN)/pytest -n auto -m "not slow"

test: lint
	$(BIN)/pytest -n auto
	$(if $(wildcard $(RELEASED)),$(RELEASED) $(BIN))

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/app-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/dev-installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/app-installed
