# make               build/lacut and the library, with every back end that this machine allows
# make demo          solve a small example
# make test          the tests of the library, the command and the Python package
# make test-package  the tests of the wheel and of the CMake package
# make test-gpu      the tests of the cuda back end on a real GPU
# make test-emulated the same tests on nvcc's device code in an interpreter, which is no GPU
# make lint          the formatters and linters
# make bench         the benchmark; BENCH="folder --timeout 30" passes arguments
# make simulated     build/bench/lacut_simulated, the command on simulated cores
#
# On Debian and Ubuntu each installs what it lacks. CMAKE_FLAGS go to CMake.

JOBS ?= $(shell nproc)
VENV := build/venv
PYTEST := PYTHONPATH=$(CURDIR)/build/python $(VENV)/bin/pytest -q

# Without a GPU the tests compile the device code for one architecture, and not for all common ones.
ALL_GPUS := $(if $(CUDAARCHS),,-UCMAKE_CUDA_ARCHITECTURES)
TESTED_GPUS := $(if $(CUDAARCHS)$(shell command -v nvidia-smi),,-DCMAKE_CUDA_ARCHITECTURES=75)

compile = cmake --build build --parallel $(JOBS) $(1)
run-tests = ctest --test-dir build --parallel $(JOBS) --output-on-failure $(1)

.PHONY: all demo test test-package test-gpu test-emulated lint bench simulated clean for-tests test-packages
.NOTPARALLEL:

all:
	@.ci/install build
	cmake --preset release $(ALL_GPUS) $(CMAKE_FLAGS)
	$(call compile,--target lacut_cli lacut)

demo:
	@.ci/install build
	@mkdir -p build
	@echo "Building lacut. The first time takes some minutes, and build/build.log shows how far it is."
	@$(MAKE) all >build/build.log 2>&1 || { tail -n 30 build/build.log; false; }
	build/lacut solve docs/examples/friends.csv -o -

test-packages:
	@.ci/install build test

for-tests: $(VENV)/has-tools
	cmake --preset test $(TESTED_GPUS) $(CMAKE_FLAGS)

test: for-tests
	$(call compile)
	$(call run-tests,--exclude-regex emulated)
	$(PYTEST) tests/cli tests/python

test-package: for-tests
	$(call compile,--target lacut_cli lacut)
	$(PYTEST) tests/package

test-gpu: for-tests
	$(call compile)
	$(call run-tests,--tests-regex '^gpu$$' --verbose)

test-emulated: for-tests
	$(call compile,--target lacut_emulated)
	$(call run-tests,--tests-regex emulated)

lint: $(VENV)/has-tools
	@.ci/install build test bench lint
	.ci/lint

bench: $(VENV)/has-tools
	@.ci/install build test bench
	$(VENV)/bin/pip install --quiet chszlablib leidenalg networkit
	cmake --preset test -DLACUT_BENCH=ON $(TESTED_GPUS) $(CMAKE_FLAGS)
	$(call compile,--target lacut_cli lacut_python lacut_peer lacut_kernel_times lacut_simulated)
	PYTHONPATH=$(CURDIR)/build/python $(VENV)/bin/python bench/run.py $(BENCH)

simulated:
	@.ci/install build bench
	cmake --preset release -DLACUT_BENCH=ON $(TESTED_GPUS) $(CMAKE_FLAGS)
	$(call compile,--target lacut_cli lacut_simulated)

$(VENV)/has-tools: tests/requirements.txt | test-packages
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@

clean:
	rm -rf build
