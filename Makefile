PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check

.PHONY: demo test lint build clean

demo: build
	$(BIN)/ampturn demo

test: build .venv/extra-test
	$(BIN)/python -m pytest -q -n 3 --dist loadfile

lint: .venv/extra-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@echo cython-lint; PATH=$(BIN):$$PATH cython-lint $$(find src tests benchmarks -name '*.pyx' -o -name '*.pxd')
	$(BIN)/mypy
	$(BIN)/lint-imports

build: .venv/built

.venv/built: setup.py $(shell find src -name '*.pyx' -o -name '*.pxd') | .venv/installed
	$(BIN)/python setup.py --quiet build_ext --inplace
	touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(INSTALL) 'setuptools>=77' 'Cython>=3.1'
	$(INSTALL) --no-build-isolation --editable .
	touch $@ .venv/built

.venv/extra-%: .venv/installed
	$(INSTALL) 'ampturn[$*]'
	touch $@

clean:
	rm -rf .venv build dist src/*.egg-info
	find src -name '*.so' -delete
