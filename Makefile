PYTHON ?= python3
BIN := .venv/bin
SOURCES := shared api worker cli
PIP := $(BIN)/python -m pip --disable-pip-version-check --quiet
UV := $(BIN)/uv --quiet
LOWEST := build/lowest
LOWEST_TESTS := tests/api/test_monitoring.py tests/worker/test_dispatcher.py \
	tests/exports tests/files tests/hours tests/travel --ignore tests/files/test_fuzzing.py

.PHONY: run install quick test lowest lint benchmark compiled derived

# Options for `tripsmith serve` go in ARGS: make run ARGS="--port 8080"
run: install
	@exec $(BIN)/tripsmith serve --demo $(ARGS)

install: .venv/.installed

# Once, rather than in each of the tests' processes at the same time.
compiled: .venv/.installed-dev
	@$(BIN)/python -m compileall -q $(SOURCES)
	@$(BIN)/python -c "import tripsmith.transit.travel, tripsmith.search.driver as d; d.warm_up(print)"

quick: compiled
	$(BIN)/pytest --quick --quiet -rfE --numprocesses 2 --dist loadfile $(ARGS)

# Where OSRM cannot be installed, the tests that need it skip.
test: compiled
	-$(BIN)/python -m tests.support.osrm
	$(BIN)/pytest --numprocesses 4 --dist loadfile $(ARGS)

# Jobs, webhooks, files and exports with the oldest dependencies that pyproject.toml allows.
lowest: compiled
	$(UV) venv --clear --python $(BIN)/python $(LOWEST)
	$(UV) pip install --python $(LOWEST) --resolution lowest-direct --editable .
	grep -E '^(fakeredis|hypothesis|lupa|psutil|pytest|pytest-xdist|vobject)==' requirements-dev.txt \
		| $(UV) pip install --python $(LOWEST) --requirement -
	$(LOWEST)/bin/pytest --quiet -rfE --numprocesses 2 --dist loadfile $(or $(ARGS),$(LOWEST_TESTS))

lint: .venv/.installed-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

# The public types, the page's types and the manual's tables of fields, from the schemas.
derived: .venv/.installed-dev
	$(BIN)/python -m tests.support.derive

benchmark: .venv/.installed-dev
	$(PIP) install --constraint requirements.txt --editable ".[benchmark]"
	$(BIN)/python -m benchmarks.search $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit(\
		"Tripsmith needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/.installed: pyproject.toml requirements.txt | $(BIN)/python
	@echo "Installing into .venv, which takes about a minute."
	$(PIP) install --requirement requirements.txt --editable .
	@$(BIN)/python -m compileall -q $(SOURCES)
	@touch $@

.venv/.installed-dev: .venv/.installed requirements-dev.txt
	$(PIP) install --requirement requirements-dev.txt
	@touch $@
