PYTHON ?= python3
BIN := .venv/bin
TYPED := build/typed

.PHONY: bench demo check lint types test

demo: .venv/installed
	$(BIN)/holoseries series "asin(x)^2"

check: lint types test

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow setuptools' package-dir mapping, so it reads a copy laid out as the wheel is.
types: .venv/installed-dev
	rm -rf $(TYPED) && mkdir -p $(TYPED)
	cp -Rp api $(TYPED)/holoseries
	cp -Rp core poly linalg special series $(TYPED)/holoseries
	cd $(TYPED) && ../../$(BIN)/mypy --config-file ../../pyproject.toml --cache-dir ../../.mypy_cache -p holoseries

# Many tests start a process, and each would compile the package anew without cached bytecode.
test: .venv/installed-dev
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -n auto

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e .
	touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install -q -e ".[$*]"
	touch $@ .venv/installed
