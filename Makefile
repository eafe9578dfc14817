# Each target sets up what it needs, in .venv and .stubs.
PYTHON ?= python3
BIN := .venv/bin
BOARD ?= pico
STUBS := 1.28.0.post4

.PHONY: demo test lint bench soak emulate flash panel pictures font lock clean

demo: .venv/ready
	$(BIN)/isokin demo --out out/demo

test: lint
	$(BIN)/pytest -n auto

lint: .venv/ready-dev .stubs/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright
	$(BIN)/pyright -p boards/pico
	$(BIN)/pyright -p boards/esp32

bench: .venv/ready
	$(BIN)/python -m isokin.benchmarks

soak: .venv/ready-dev
	$(BIN)/pytest -n auto -m soak

emulate: .venv/ready-dev
	@test -n "$(IMAGE)" || { echo "Give a MicroPython image for the Pico: make emulate IMAGE=file.uf2"; exit 2; }
	$(BIN)/isokin emulate tools/isokin/emulator/short.toml --image "$(IMAGE)" --out out/emulate
	ISOKIN_IMAGE="$(IMAGE)" $(BIN)/pytest host_tests/emulator host_tests/flashing

flash: .venv/ready
	$(BIN)/isokin flash --board $(BOARD) $(if $(PORT),--port $(PORT))

panel: .venv/ready
	$(BIN)/isokin panel

# The operator's guides' screen pictures, and the wiring tables of the builder's guide.
pictures: .venv/ready
	$(BIN)/python -m isokin.pictures
	$(BIN)/python -m isokin.wiring_table

font: .venv/ready
	$(BIN)/python -m isokin.display.cut_font

# After changing a version in pyproject.toml: pins everything that it brings in.
lock:
	$(PYTHON) -m venv --clear out/lock
	out/lock/bin/pip install --quiet ".[dev]"
	out/lock/bin/pip freeze --exclude isokin > constraints.txt

clean:
	rm -rf .venv .stubs out

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/ready: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	touch $@

.venv/ready-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	touch .venv/ready $@

.stubs/ready: Makefile | $(BIN)/python
	rm -rf .stubs
	for port in rp2 esp32; do \
	  $(BIN)/pip install --quiet --disable-pip-version-check --target .stubs/$$port micropython-$$port-stubs==$(STUBS) || exit 1; \
	done
	touch $@
