PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
SOURCES := $(shell find src/remate -type f ! -name '*.pyc' ! -name '*.so') setup.py pyproject.toml

.PHONY: run test bench lint dev lock clean

run: $(VENV)/installed
	@echo "To use remate in another terminal, go to this folder and run: . $(BIN)/activate"
	$(BIN)/remate demo $(ARGS)

test: $(VENV)/installed $(VENV)/tools
	$(BIN)/remate --version | grep compiled
	$(BIN)/pytest -n auto $(ARGS)

lint: $(VENV)/installed $(VENV)/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	PYTHONPATH=src $(BIN)/lint-imports

bench: $(VENV)/installed
	$(BIN)/python benchmarks/compare.py $(ARGS)

# A second environment, where edits take effect at once because only the codec is compiled.
dev:
	$(PYTHON) -m venv .venv-dev
	.venv-dev/bin/pip install -q -c constraints.txt -e '.[dev]'

lock:
	uv pip compile -q --universal --python-version 3.11 --extra dev --no-header --no-annotate \
		pyproject.toml -o constraints.txt

clean:
	rm -rf $(VENV) .venv-dev build dist src/*.egg-info $(shell find src -name '*.so')

# Not bin/python, which a venv that failed half way also has.
$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: $(SOURCES) constraints.txt | $(BIN)/pip
	@echo "Compiling and installing Remate. This takes a few minutes."
	rm -rf build/lib.*
	$(BIN)/pip install -q -c constraints.txt .
	touch $@

$(VENV)/tools: constraints.txt | $(BIN)/pip
	$(BIN)/pip install -q -r constraints.txt
	touch $@
