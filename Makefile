PYTHON ?= python3
OLDEST_PYTHON ?= 3.11
NEWEST_PYTHON ?= 3.13
BIN := .venv/bin
FIELD := interior_columbia,upper_grande_ronde,washington_steelhead,fraser_sockeye,bristol_bay,chilkat,fraser_pink,rapid_status,lower_columbia_chinook,igushik,kuskokwim,interior_fraser_coho,columbia_spring,bonneville,salmon_prize_2025,sockeye_ocean
MANUAL := README.md CHANGELOG.md CONTRIBUTING.md CITATION.cff LICENSE config/README.md docs
SNAKEFILES := Snakefile workflow/Snakefile workflow/rules workflow/broodline/commands/starter/Snakefile
# uv installs in seconds; pip takes over where only pip is set up to reach a package index.
install = $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --no-deps $(1) \
	|| $(BIN)/pip install --quiet --no-deps $(1)

.PHONY: app example results field test pytest quick lint docs tutorials mutants calibration
.PHONY: test-slurm test-wine test-conda test-wheel test-wheel-newest test-wheel-lowest

example: .venv/.installed
	$(BIN)/broodline run --config 'studies=[example]' engine=embedded

app: .venv/.installed-app
	$(BIN)/broodline app $(or $(DIR),../my_project)

results: .venv/.installed
	$(BIN)/broodline run

field: .venv/.installed
	$(BIN)/broodline run --config 'studies=[$(FIELD)]'

calibration: .venv/.installed
	$(BIN)/broodline run calibrate

test: lint docs pytest

# A file at a time, in the order that tests/conftest.py gives them.
pytest: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

quick: .venv/.installed-dev
	$(BIN)/pytest -n 2 -q -m "not slow"

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PATH="$(abspath $(BIN)):$$PATH" snakefmt --check $(SNAKEFILES)
	$(BIN)/snakemake --lint

docs: .venv/.installed-dev
	rm -rf build/manual && mkdir -p build/manual
	tar -cf - $(MANUAL) | tar -xf - -C build/manual
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict

tutorials: .venv/.installed-dev
	$(BIN)/python tests/tutorials.py
	$(BIN)/python tests/app_pictures.py

mutants: .venv/.installed-dev
	$(BIN)/python tests/mutation.py

test-slurm: .venv/.installed-dev
	tests/slurm/run.sh

test-wine: .venv/.installed-dev
	tests/wine/run.sh

test-conda: .venv/.installed
	tests/installs/conda.sh $(DIR)

test-wheel: test-wheel-newest test-wheel-lowest

# The newest libraries need the newest Python, and the lowest have wheels only for the oldest.
test-wheel-newest: .venv/.installed-dev
	tests/installs/wheel.sh highest $(NEWEST_PYTHON) $(TESTS)

test-wheel-lowest: .venv/.installed-dev
	tests/installs/wheel.sh lowest-direct $(OLDEST_PYTHON) $(TESTS)

.venv/.installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info[:2] <= (3, 13) else \
		"Broodline needs Python 3.11 to 3.13, not %d.%d. Name one: make PYTHON=python3.13" % sys.version_info[:2])'
	@$(PYTHON) -c 'import platform, sys; name, v = platform.libc_ver(); sys.exit(name == "glibc" and \
		[*map(int, v.split("."))] < [2, 28] and "glibc is older than 2.28: install with conda (docs/running.md).")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet "$$(grep '^uv==' requirements.txt)"
	$(call install,-r requirements.txt)
	$(call install,-e .)
	$(BIN)/python -m compileall -q workflow/broodline
	touch $@

.venv/.installed-app: requirements-app.txt .venv/.installed
	$(call install,-r requirements-app.txt)
	touch $@

.venv/.installed-dev: requirements-dev.txt .venv/.installed-app
	$(call install,-r requirements-dev.txt)
	touch $@
