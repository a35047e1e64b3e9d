PYTHON ?= python3
BIN := .venv/bin
SNAKEFILES := Snakefile workflow/rules
# uv installs in seconds; pip takes over where only pip is set up to reach a package index.
install = $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --no-deps $(1) \
	|| $(BIN)/pip install --quiet --no-deps $(1)

.PHONY: example results test lint test-slurm calibration

example: .venv/.installed
	$(BIN)/snakemake --cores all --config 'studies=[example]' engine=embedded

results: .venv/.installed
	$(BIN)/snakemake --cores all

calibration: .venv/.installed
	$(BIN)/snakemake calibrate --cores all

test: lint
	$(BIN)/pytest -n 2

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PATH="$(abspath $(BIN)):$$PATH" snakefmt --check $(SNAKEFILES)
	$(BIN)/snakemake --lint

test-slurm: .venv/.installed-dev
	tests/slurm/run.sh

.venv/.installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Set PYTHON to Python 3.11 or later.")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet "$$(grep '^uv==' requirements.txt)"
	$(call install,-r requirements.txt)
	$(call install,-e .)
	$(BIN)/python -m compileall -q workflow/broodline
	touch $@

.venv/.installed-dev: requirements-dev.txt .venv/.installed
	$(call install,-r requirements-dev.txt)
	touch $@
