PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test test-windows generated clean

demo: $(VENV)/.product
	$(BIN)/orem run samples/capacity-month/input --out out/demo

test: $(VENV)/.tools
	sh tools/system-packages.sh
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright --pythonpath $(BIN)/python
	$(BIN)/pytest -n auto

# TESTS='tests/windows -k story' gives pytest other arguments.
test-windows: $(VENV)/.tools
	sh tools/system-packages.sh gost
	PYTHONPATH=tests $(BIN)/python -m windows.from_linux $(TESTS)

generated: $(VENV)/.tools
	$(BIN)/python tools/messages.py
	$(BIN)/python tools/generate.py

clean:
	rm -rf $(VENV) .venv-windows build dist out *.egg-info

$(VENV)/.product: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.tools: $(VENV)/.product
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test]'
	touch $@
