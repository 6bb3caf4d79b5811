# make          build/lacut, optimised
# make demo     solve a small example
# make test     all tests: C++, command line, Python and packaging
# make test-gpu the tests of the cuda back end on a real GPU
# make lint     the formatters and linters
# make bench    the benchmark; BENCH="folder --timeout 30" passes arguments
#
# On Debian and Ubuntu each installs what it lacks. CMAKE_FLAGS go to CMake.

JOBS ?= $(shell nproc)
VENV := build/venv
PACKAGE_SOURCES := pyproject.toml CMakeLists.txt \
	$(shell find cmake la_kernels reference src -type f -not -name '*.pyc')

configure = cmake -S . -B build $(1) $(CMAKE_FLAGS)
compile = cmake --build build --parallel $(JOBS) $(1)

.PHONY: all demo test test-gpu lint bench clean test-programs test-packages
.NOTPARALLEL:

all:
	@.ci/install build
	$(call configure,-DLACUT_TESTS=OFF)
	$(call compile,--target lacut_cli lacut)

demo: all
	build/lacut solve docs/examples/friends.csv -o -

test-packages:
	@.ci/install build test

test-programs: test-packages
	$(call configure,-DLACUT_TESTS=ON)
	$(call compile)

test: test-programs $(VENV)/has-lacut
	ctest --test-dir build --parallel $(JOBS) --output-on-failure
	$(VENV)/bin/pytest -q

test-gpu: test-programs
	ctest --test-dir build --tests-regex '^gpu$$' --verbose

lint: $(VENV)/has-tools
	@.ci/install build test bench lint
	.ci/lint

bench: $(VENV)/has-tools
	@.ci/install build test bench
	$(VENV)/bin/pip install --quiet bioimage-cpp chszlablib
	$(call configure,-DLACUT_BENCH=ON)
	$(call compile,--target lacut_cli lacut_peer lacut_kernel_times)
	$(VENV)/bin/python bench/run.py $(BENCH)

$(VENV)/has-tools: tests/python/requirements.txt | test-packages
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@

# The tests use the package as users get it: a wheel, built from the sdist in a clean environment.
# Without a GPU it leaves out CUDA, which takes minutes to compile and could not run.
$(VENV)/has-lacut: $(VENV)/has-tools $(PACKAGE_SOURCES)
	rm -rf build/dist
	CMAKE_ARGS=-DLACUT_CUDA=$(if $(shell command -v nvidia-smi),ON,OFF) \
		$(VENV)/bin/python -m build --outdir build/dist >build/dist.log 2>&1 || { cat build/dist.log; false; }
	$(VENV)/bin/pip uninstall --quiet --yes lacut 2>/dev/null
	$(VENV)/bin/pip install --quiet "$$(echo build/dist/*.whl)[distributed]"
	touch $@

clean:
	rm -rf build
