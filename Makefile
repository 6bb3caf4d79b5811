# make                build/lacut and the library, with every back end that this machine allows
# make demo           solve a small example
# make wheel          a manylinux wheel in dist/, for the Python that PYTHON names; needs micromamba
# make gpu-kit        dist/gpu-kit/, which verifies and times a GPU without a network; needs micromamba
# make test           the tests of the library, the command and the Python package
# make test-package   the tests of `pip install .` and of the CMake package
# make test-wheel     the wheel in a chroot that holds only glibc 2.28 and Python
# make test-gpu       the tests of the cuda back end on a real GPU
# make test-emulated  the same tests on nvcc's device code in an interpreter, which is no GPU
# make test-windows   build with MinGW-w64, and test under Wine
# make test-arm       build for aarch64 Linux, and test under QEMU
# make test-libcxx    build with Clang and libc++, and test
# make build-macos    build for arm64 macOS with zig, and run nothing
# make lint           the formatters and linters
# make bench          the benchmark; BENCH="folder --timeout 30" passes arguments
# make simulated      build/bench/lacut_simulated, the command on simulated cores
#
# On Debian and Ubuntu each installs what it lacks, by `sudo apt-get`. CMAKE_FLAGS go to CMake.

PYTHON ?= python3
JOBS ?= $(shell nproc)
VENV := build/venv
PYTEST := PYTHONPATH=$(CURDIR)/build/python $(VENV)/bin/pytest -q

# CMake reads CUDAARCHS only in a new folder, so it is passed on. Without a GPU, the tests and the demo
# compile the device code for one architecture, and not for all common ones.
ALL_GPUS := $(if $(CUDAARCHS),'-DCMAKE_CUDA_ARCHITECTURES=$(CUDAARCHS)',-UCMAKE_CUDA_ARCHITECTURES)
TESTED_GPUS := $(if $(CUDAARCHS)$(shell nvidia-smi -L 2>/dev/null | grep '^GPU'),$(ALL_GPUS),-DCMAKE_CUDA_ARCHITECTURES=75)

compile = cmake --build build --parallel $(JOBS) $(1)
run-tests = ctest --test-dir build --parallel $(JOBS) --output-on-failure $(1)

# For a preset that builds for another system.
cross-compile = cmake --preset $(1) $(CMAKE_FLAGS) && cmake --build build/$(1) --parallel $(JOBS)
compare-with = LACUT_SYSTEM=$(1) $(PYTEST) tests/systems

.PHONY: all demo wheel gpu-kit test test-package test-wheel test-gpu test-emulated test-windows test-arm \
        test-libcxx build-macos lint bench simulated clean for-tests native-command sources test-packages
.NOTPARALLEL:

all:
	@.ci/install build
	cmake --preset release $(ALL_GPUS) $(CMAKE_FLAGS)
	$(call compile,--target lacut_cli lacut)

demo:
	@.ci/install build
	@mkdir -p build
	@echo "Building lacut. The first time takes some minutes, and build/build.log shows how far it is."
	@$(MAKE) all "ALL_GPUS=$(TESTED_GPUS)" >build/build.log 2>&1 || { tail -n 30 build/build.log; false; }
	build/lacut solve docs/examples/friends.csv -o -

wheel: sources
	@.ci/install wheel
	.ci/wheel $(PYTHON)

gpu-kit: sources
	@.ci/install wheel
	.ci/gpu-kit

sources:
	@.ci/install sources
	.ci/sources build/sources

test-packages:
	@.ci/install build test

for-tests: $(VENV)/has-tools
	cmake --preset test $(TESTED_GPUS) $(CMAKE_FLAGS)

test: for-tests
	$(call compile)
	$(call run-tests,--exclude-regex emulated)
	$(PYTEST) tests/cli tests/python tests/gpu_kit

test-package: for-tests
	$(call compile,--target lacut_cli lacut)
	$(PYTEST) tests/package

test-gpu: for-tests
	$(call compile)
	$(call run-tests,--tests-regex '^gpu$$' --verbose)

test-emulated: for-tests
	$(call compile,--target lacut_emulated)
	$(call run-tests,--tests-regex emulated)

test-wheel: wheel $(VENV)/has-tools
	$(PYTEST) tests/wheel

native-command: for-tests
	$(call compile,--target lacut_cli)

test-windows: export WINEPREFIX := $(CURDIR)/build/windows/wine
test-windows: export WINEDEBUG := -all
test-windows: export LC_ALL := C.UTF-8
test-windows: sources native-command
	@.ci/install windows
	$(call cross-compile,windows)
	mkdir -p $(WINEPREFIX)
	setarch -R wineserver -p60 || true
	setarch -R wineboot >/dev/null 2>&1 # or its services would hold the pipes of the first test
	WINEPATH=$(CURDIR)/build/windows ctest --test-dir build/windows --output-on-failure
	$(call compare-with,windows)

# The cross compiler's C library lacks iconv's encodings, so they come from the real one.
ARM_ENCODINGS := QEMU_SET_ENV=GCONV_PATH=$(CURDIR)/build/arm/libc6/usr/lib/aarch64-linux-gnu/gconv
build/arm/libc6:
	mkdir -p build/arm/apt
	cd build/arm/apt && ../../../.ci/private-apt . 'deb [arch=arm64]' -o APT::Architecture=arm64 download libc6
	dpkg-deb --extract build/arm/apt/libc6_*.deb $@

test-arm: sources native-command build/arm/libc6
	@.ci/install arm
	$(call cross-compile,arm)
	$(ARM_ENCODINGS) qemu-aarch64 -L /usr/aarch64-linux-gnu build/arm/tests/lacut_tests '~[slow]'
	$(ARM_ENCODINGS) $(call compare-with,arm)

test-libcxx: sources native-command
	@.ci/install libcxx
	$(call cross-compile,libcxx)
	ctest --test-dir build/libcxx --output-on-failure
	$(call compare-with,libcxx)

build-macos: export ZIG_FOLDER := $(CURDIR)/build/zig/ziglang
build-macos: sources
	test -x $(ZIG_FOLDER)/zig || { $(PYTHON) -m venv build/zig/venv && \
	  build/zig/venv/bin/pip install --quiet --target build/zig ziglang==0.16.0; }
	$(call cross-compile,macos)

lint: $(VENV)/has-tools
	@.ci/install build test bench lint
	.ci/lint

bench: $(VENV)/has-tools
	@.ci/install build test bench
	$(VENV)/bin/pip install --quiet chszlablib leidenalg networkit
	cmake --preset test -DLACUT_BENCH=ON $(TESTED_GPUS) $(CMAKE_FLAGS)
	$(call compile,--target lacut_cli lacut_python lacut_peer lacut_kernel_times lacut_simulated lacut_simulated_volume)
	PYTHONPATH=$(CURDIR)/build/python $(VENV)/bin/python bench/run.py $(BENCH)

simulated:
	@.ci/install build bench
	cmake --preset release -DLACUT_BENCH=ON $(TESTED_GPUS) $(CMAKE_FLAGS)
	$(call compile,--target lacut_cli lacut_simulated)

$(VENV)/has-tools: tests/requirements.txt | test-packages
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@

clean:
	rm -rf build
