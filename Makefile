PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint build clean

demo: build
	$(BIN)/ampturn demo

test: build
	$(BIN)/python -m pytest -n 2 --dist loadfile $(TESTS)

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH=$(BIN):$$PATH cython-lint $$(find src tests benchmarks -name '*.pyx' -o -name '*.pxd')
	$(BIN)/mypy
	$(BIN)/lint-imports

build: .venv/installed
	$(BIN)/python setup.py --quiet build_ext --inplace

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet 'setuptools>=77' 'Cython>=3.1'
	$(BIN)/python setup.py --quiet build_ext --inplace
	$(BIN)/pip install --quiet --no-build-isolation --editable '.[test,lint]'
	touch $@

clean:
	rm -rf .venv build dist src/*.egg-info
	find src -name '*.so' -delete
