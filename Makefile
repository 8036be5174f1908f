# PySAM and h5py, which pvlib needs, have no build for a Python after the one in .python-version.
WANTED := $(shell cat .python-version)
# Each is run, since pyenv has a shim even for a version that it will not start.
PYTHON ?= $(shell for each in python$(WANTED) python3; do \
	$$each -c 'import sys; sys.exit(sys.version_info < (3, 14))' 2>/dev/null && echo $$each && break; done)
BIN := .venv/bin
PINNED := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo test lint schema benchmarks pins

demo: .venv/has-site
	$(BIN)/sunconic serve --demo --data demo-data $(ARGS)

test: .venv/has-test
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadgroup \
		--no-loadscope-reorder $(ARGS)

# mypy follows the benchmarks into the tools that they share with the tests.
lint: .venv/has-lint .venv/has-test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings

# The kept schema is what the API may not fall short of. Run this after adding to the API.
schema: .venv/has-site
	$(BIN)/python manage.py spectacular --settings tests.settings --validate --fail-on-warn --file docs/openapi.yaml

# On an idle machine. docs/performance.md says what they need, and how to run one alone.
benchmarks: .venv/has-test
	missed=0; for name in reading optics fields coverage findings evaluation load; do \
		OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.$$name || missed=1; \
	done; exit $$missed

# Needs uv. It keeps the versions that are pinned; ARGS=--upgrade moves them.
pins:
	uv pip compile --quiet --universal --python-version 3.14 --all-extras --no-header --no-annotate \
		pyproject.toml --output-file constraints.txt $(ARGS)

# An environment that was made for another Python is replaced.
.venv/pyvenv.cfg: .python-version
	$(or $(PYTHON),$(error Install Python $(WANTED), or set PYTHON to its path)) -m venv --clear .venv

.venv/has-site: pyproject.toml constraints.txt .venv/pyvenv.cfg
	$(PINNED) -e .
	touch $@

.venv/has-%: pyproject.toml constraints.txt .venv/pyvenv.cfg
	$(PINNED) -e '.[$*]'
	touch $@
