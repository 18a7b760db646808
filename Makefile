PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: demo test test-slow test-windows generated pictures clean

demo: $(VENV)/.product
	$(BIN)/orem run samples/capacity-month/input --out out/demo

test: $(VENV)/.tools
	sh tools/system-packages.sh
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright --pythonpath $(BIN)/python
	$(BIN)/python -m compileall -q -x '/(\.|build/|tests/)' .
	$(BIN)/pytest -n auto -m 'not slow'

test-slow: $(VENV)/.tools
	sh tools/system-packages.sh
	$(BIN)/pytest -n auto -m slow

# TESTS='tests/windows -k story' gives pytest other arguments.
test-windows: $(VENV)/.tools
	sh tools/system-packages.sh gost
	PYTHONPATH=tests $(BIN)/python -m windows.from_linux $(TESTS)

generated: $(VENV)/.tools
	$(BIN)/python tools/messages.py
	$(BIN)/python tools/generate.py

pictures: $(VENV)/.tools
	$(BIN)/python tools/pictures.py

clean:
	rm -rf $(VENV) .venv-windows build dist out *.egg-info

$(VENV)/.product: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.tools: $(VENV)/.product
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test]'
	touch $@
