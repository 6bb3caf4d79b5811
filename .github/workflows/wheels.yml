# Builds and tests the wheels, and keeps them as artifacts. It publishes nothing.
name: wheels

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5

      - if: runner.os == 'Linux'
        uses: mamba-org/setup-micromamba@v2
      - name: Install GCC and CUDA for glibc 2.28
        if: runner.os == 'Linux'
        run: .ci/toolchain /opt/lacut-toolchain

      - if: runner.os == 'Windows'
        uses: msys2/setup-msys2@v2
        with:
          release: false
          msystem: UCRT64
          install: mingw-w64-ucrt-x86_64-gcc
      - name: Put MinGW-w64 on the path
        if: runner.os == 'Windows'
        shell: bash
        run: cygpath --windows /c/msys64/ucrt64/bin >> "$GITHUB_PATH"

      - uses: pypa/cibuildwheel@v3.4.1

      - uses: actions/upload-artifact@v4
        with:
          name: wheels-${{ matrix.os }}
          path: wheelhouse/*.whl
