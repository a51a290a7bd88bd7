# `make run` and `make test` need only Python 3.11+ and a C++20 compiler. The native tests also
# need GoogleTest, and the benchmarks Google Benchmark. CONTRIBUTING.md describes the targets.
PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
BUILD_TYPE ?= Release
export PATH := $(BIN):$(PATH)
export CMAKE_BUILD_PARALLEL_LEVEL := $(JOBS)
# Most of what pip installs is never imported, so bytecode is made on first use, and kept.
export PIP_COMPILE := false
unexport PYTHONDONTWRITEBYTECODE

MAIN_JOB := estimate "ReflectedExponential()" --method perfect --n 10000000
ENGINE := pyproject.toml CMakeLists.txt $(shell find cpp/include cpp/cmake cpp/kernels.cpp bindings -type f)
NATIVE := $(sort $(shell find cpp bindings plugins tests/cpp tests/python -type f -not -path '*/build/*' \
	\( -name '*.[ch]pp' -o -name '*.[ch]' -o -name '*.inl' \)))
INSTALLED := $(VENV)/package-$(BUILD_TYPE).stamp
# The tests fill every core already, and idle BLAS threads would spin.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -q -n $(JOBS) --maxprocesses 4 --dist worksteal

.PHONY: run install test test-slow test-native test-arm lint format docs bench audit dist clean FORCE

run: $(INSTALLED)
	$(BIN)/maxgrowth $(MAIN_JOB)

install: $(INSTALLED) $(VENV)/test.stamp $(VENV)/plans.stamp

test: install
	$(PYTEST) -m "not slow"

test-slow: install
	$(PYTEST) -m slow

# SANITIZE=address,undefined or SANITIZE=thread runs them under sanitizers.
NATIVE_BUILD := build/native-$(firstword $(subst $(shell echo ,), ,$(SANITIZE)) plain)
test-native: $(VENV)/build.stamp
	$(BIN)/cmake -S . -B $(NATIVE_BUILD) -G Ninja -DMAXGROWTH_TESTS=ON -DMAXGROWTH_SANITIZE=$(SANITIZE)
	$(BIN)/cmake --build $(NATIVE_BUILD)
	$(NATIVE_BUILD)/tests/cpp/maxgrowth_tests --gtest_brief=1

# Needs g++-aarch64-linux-gnu and qemu-user.
test-arm:
	mkdir -p build
	aarch64-linux-gnu-g++ -std=c++20 -O2 -ffp-contract=off -Wall -Wno-psabi -pthread -Icpp/include \
		cpp/examples/own_sampler.cpp -o build/own_sampler-arm
	qemu-aarch64 -L /usr/aarch64-linux-gnu build/own_sampler-arm

# clang-tidy reads the whole engine for each unit, so files are joined, and each main is renamed.
# The kernels' source is the same for every instruction set, so the joined units read it once.
UNITS := $(filter-out tests/python/%,$(filter %.cpp,$(NATIVE)))
JOIN = printf '%s\n' '\#define MAXGROWTH_BASELINE_ONLY' '\#define WITHOUT_PORTABLE_WIDTH' \
	'\#define NAMED(n) main_\#\#n' '\#define NUMBERED(n) NAMED(n)' '\#define main NUMBERED(__COUNTER__)'; \
	printf '\#include "%s"  // NOLINT(*-suspicious-include)\n'
lint: $(VENV)/build.stamp $(VENV)/lint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)
	mkdir -p build/lint
	($(JOIN) $(filter bindings/%,$(UNITS))) > build/lint/extension.cpp
	($(JOIN) $(filter tests/% cpp/benchmarks/% cpp/examples/%,$(UNITS))) > build/lint/programs.cpp
	printf '%s\n' build/lint/extension.cpp build/lint/programs.cpp cpp/kernels.cpp $(filter plugins/%,$(UNITS)) | \
		xargs -P $(JOBS) -I{} $(BIN)/clang-tidy --quiet {} -- -std=c++20 -I. -Icpp/include \
		-Itests/cpp -DMAXGROWTH_KERNELS_APART -DMAXGROWTH_VERSION='""' -DPOWER_PLUGIN='""' \
		$$($(BIN)/python -m pybind11 --includes | sed 's/-I/-isystem /g')

format: $(VENV)/lint.stamp
	$(BIN)/clang-format -i $(NATIVE)
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format .

# The site is build/site/index.html.
docs: $(INSTALLED) $(VENV)/docs.stamp
	$(BIN)/python docs/make_site.py

bench: install $(VENV)/bench.stamp
	$(BIN)/cmake -S . -B build/bench -G Ninja -DMAXGROWTH_BENCHMARKS=ON
	$(BIN)/cmake --build build/bench
	build/bench/cpp/benchmarks/maxgrowth_benchmarks
	$(BIN)/python -m benchmarks

audit: install
	$(BIN)/python -m audit

# The wheel is built from the sdist, and tried outside the checkout. It needs Linux.
dist: $(VENV)/dist.stamp
	rm -rf dist build/dist
	$(BIN)/python -m build --outdir build/dist .
	$(BIN)/auditwheel repair --wheel-dir dist build/dist/*.whl
	cp build/dist/*.tar.gz dist
	$(BIN)/twine check --strict dist/*
	fresh=$$(mktemp -d) && trap 'rm -rf "$$fresh"' EXIT && cd "$$fresh" && \
		$(BIN)/python -m venv env && env/bin/pip install --quiet "$(CURDIR)"/dist/*.whl && \
		env/bin/maxgrowth $(MAIN_JOB)

clean:
	rm -rf build dist $(VENV)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# An editable install: Python is read from the checkout, and the build folder is kept, so only the
# C++ that has changed is compiled.
$(INSTALLED): $(ENGINE) $(VENV)/modules.txt $(VENV)/build.stamp
	$(BIN)/python -m pip install --quiet --no-build-isolation --editable . \
		-Cbuild-dir=build/python-$(BUILD_TYPE) -Ccmake.build-type=$(BUILD_TYPE) -Cinstall.strip=false
	rm -f $(VENV)/package-*.stamp
	touch $@

# The install lists the modules, so it is repeated when one is added, moved or removed.
$(VENV)/modules.txt: FORCE | $(BIN)/python
	@find python -name '*.py' | sort > $@.new; cmp -s $@.new $@ && rm $@.new || mv $@.new $@

# The requirements of one extra of pyproject.toml.
$(VENV)/%.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -c "import tomllib; print(*tomllib.load(open('$<', 'rb'))['project']['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/python -m pip install --quiet -r $@.txt
	mv $@.txt $@

.NOTPARALLEL:
