# The first target that needs .venv builds it. Pass options as in: make demo ARGS="--port 8080"

PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

.PHONY: help demo serve test test-postgres lint format wheel requirements venv pango

help:  ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-13s %s\n", $$1, $$2}' Makefile

demo: pango  ## Load the demo, write its reports, make a login and serve
	@$(BIN)/python manage.py demo $(ARGS)

serve: $(READY)  ## Serve the web pages
	@$(BIN)/python manage.py serve $(ARGS)

test: pango  ## Run the tests
	$(BIN)/python -m pytest -n 2 $(ARGS)

test-postgres: pango  ## Run the database tests on a PostgreSQL started for them
	.ci/with-postgres $(BIN)/python -m pytest -n 2 -m "database and not slow" $(ARGS)

lint: $(READY)  ## Check style, types, the direction of imports, and for missing migrations
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

format: $(READY)  ## Format the code and sort its imports
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

wheel: $(READY)  ## Build the wheel in dist/ and check what it carries
	rm -f dist/fishdb-*.whl
	$(BIN)/python -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir dist .
	$(BIN)/python .ci/check_wheel.py dist/fishdb-*.whl

# Pins that still fit are kept. To move one: make requirements ARGS="--upgrade-package django"
requirements: $(READY)  ## Pin the dependencies of pyproject.toml in requirements.txt
	$(BIN)/uv pip compile pyproject.toml --quiet --extra dev --universal --python-version 3.11 \
		--no-annotate --custom-compile-command "make requirements" -o requirements.txt $(ARGS)

venv: $(READY)  ## Only build the environment

$(READY): requirements.txt
	@test -x $(BIN)/python || $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "fishdb needs Python 3.11 or later. Name one: make PYTHON=python3.11" >&2; exit 1; }
	@echo "Installing the libraries in $(VENV), which takes a few minutes the first time..."
	@test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	@touch $@

# Only a warning, since everything but the PDFs works without it.
pango: $(READY)
	@$(BIN)/python -c 'import weasyprint' >/dev/null 2>&1 || printf '%s\n' \
		"PDFs need the Pango library, which could not be loaded. To install it:" \
		"  Debian, Ubuntu  sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0" \
		"  Fedora          sudo dnf install pango" \
		"  macOS           brew install pango" >&2
