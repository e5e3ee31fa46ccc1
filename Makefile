PYTHON ?= python3
BIN := .venv/bin
# More options for pytest, such as ARGS="--gsm-pics speech-only".
ARGS ?=
# How much `make abis-faults` runs: sample, table or all.
FAULTS ?= table
# The part of `make tamper` to run, such as SLICE=3/40 or CLAUSES=26.7,26.9. The default is all.
SLICE ?=
CLAUSES ?=
# For `make test`. One more than two cores, as some tests wait for a program.
WORKERS ?= 3

.PHONY: conformance abis abis-faults test tamper mutate lint bench docs

conformance: .venv/installed
	$(BIN)/pytest conformance -q --gsm-out report $(ARGS)

abis: .venv/installed
	$(BIN)/pytest conformance -q --gsm-device examples/abis/device.toml --gsm-out report-abis \
		-m "not long" -n auto --maxprocesses 8 $(ARGS)

abis-faults: .venv/installed
	GSMCONF_ABIS_FAULTS=$(FAULTS) $(BIN)/pytest tests/bts/test_faults_through_bts.py -q \
		-n auto --maxprocesses 8 $(ARGS)

# With worksteal a file mostly stays on one worker, so that its fixtures are made once.
test: .venv/installed
	$(BIN)/pytest tests -q -n $(WORKERS) --dist worksteal $(ARGS)

tamper: .venv/installed
	GSMCONF_VERDICTS=all GSMCONF_SLICE=$(SLICE) GSMCONF_CLAUSES=$(CLAUSES) $(BIN)/pytest -q \
		tests/verdicts tests/operating/test_faults_over_at.py tests/devices/test_staying_on.py \
		tests/other_phones/test_access_filter.py $(ARGS)

mutate: .venv/installed
	$(BIN)/python -m tools.mutate $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy conftest.py  # by itself, as conformance has a module of this name
	$(BIN)/lint-imports

bench: .venv/installed
	$(BIN)/python -m tools.bench $(ARGS)

docs: .venv/installed
	$(BIN)/python tools/case_list.py > docs/cases.md
	$(BIN)/python -m tools.reference > docs/reference.md

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev,utran]'
	touch $@
