PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint bench docs

demo: .venv/installed
	$(BIN)/metocean demo --db .demo --report demo-report.html

# Compiled first: the tests start hundreds of processes, which may be barred from saving bytecode.
test: .venv/installed
	$(BIN)/python -m compileall -q archive cli migrations
	$(BIN)/python -m pytest -n auto --dist loadfile

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict archive cli migrations
	$(BIN)/lint-imports --no-cache

bench: .venv/installed .peers/installed
	for name in ingest large_files update hourly history buoy_year analysis spectra partition "tide cost" \
		"scale --service" upgrade calibration hindcast; do \
		METOCEAN_PEER_PYTHON=.peers/bin/python $(BIN)/python -m benchmarks.$$name || exit; done

docs: .venv/installed
	$(BIN)/python -m docs.schema_page

# The peers keep to an environment of their own, so that nothing else can come to need them.
# From 0.5 on, py3wafo has no `wafo.objects`.
.peers/installed:
	$(PYTHON) -m venv .peers
	.peers/bin/python -m pip install --quiet "py3wafo<0.5" "mhkit[wave]" pyextremes wavespectra \
		sqlalchemy "psycopg[binary]"
	touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
