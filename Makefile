PYTHON ?= python3
DIST ?= dist
BIN := .venv/bin
# durable-rules calls a function that Python 3.13 removed.
BUILD_FLAG := $(shell $(PYTHON) -c 'import sys; print("-DPyEval_CallObject=PyObject_CallObject" * (sys.version_info >= (3, 13)))')
INSTALL := CPPFLAGS="$(CPPFLAGS) $(BUILD_FLAG)" $(BIN)/python -m pip install --quiet --disable-pip-version-check

# A durable-rules that does not load is then an error, where duos would otherwise use its own matcher.
export DUOS_ENGINE ?= durable-rules

.PHONY: demo test axe lint wheel constraints

# The example holds errors on purpose, so status 1 is a success here.
demo: .venv/run.ready
	$(BIN)/duos check examples/bills.csv --keep "Site name" --on 2025-06-01 --home .demo || [ $$? -eq 1 ]

test: .venv/test.ready
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

# The accessibility checker for the page's tests, which skip its check without it.
axe: node_modules/axe-core/axe.min.js
node_modules/axe-core/axe.min.js:
	npm install --silent --no-save --no-package-lock --ignore-scripts --prefix . axe-core@4.14.1

lint: .venv/lint.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# One file for every system. It asks for durable-rules only as an extra, so it never needs a compiler.
wheel:
	DUOS_ENGINE=built-in $(PYTHON) -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir $(DIST) .

# No release of NumPy has wheels for both Python 3.11 and 3.15.
constraints: .venv/run.ready
	$(INSTALL) --upgrade --upgrade-strategy eager --editable '.[test,lint]'
	(head -1 constraints.txt; $(BIN)/python -m pip freeze --exclude-editable) \
		| sed '/^numpy==/s/$$/; python_version < "3.15"/' > .venv/constraints.txt
	mv .venv/constraints.txt constraints.txt

# No cache for durable-rules: pip would reuse a build that was made without the flag.
.venv/run.ready: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "duos needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(INSTALL) --constraint constraints.txt --no-cache-dir --no-deps durable-rules
	$(INSTALL) --constraint constraints.txt --editable .
	touch $@

.venv/%.ready: .venv/run.ready
	$(INSTALL) --constraint constraints.txt --editable '.[$*]'
	touch $@
