# Builds the wheels and the programs for a version's tag, and keeps them as the run's artifacts.
# It publishes nothing. It has NOT YET BEEN RUN.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: windows-2022, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup update stable && rustup default stable

      - name: Build the program, and try it
        run: |
          cargo build --locked --release
          target/release/bncx index data-sample
          test "$(target/release/bncx query --count --hw storm)" -gt 0
          mkdir -p dist package
          if [ "$RUNNER_OS" = Windows ]; then
            cp LICENSE README.md target/release/bncx.exe package
            (cd package && 7z a ../dist/bncx-${{ matrix.target }}.zip .)
          else
            cp LICENSE README.md target/release/bncx package
            tar -czf dist/bncx-${{ matrix.target }}.tar.gz -C package .
          fi

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --release --out dist --target-dir target/wheel

      - name: Test the wheel
        run: |
          python -m pip install dist/*.whl -r tests/python/requirements.txt
          python -m pytest

      - uses: actions/upload-artifact@v4
        with:
          name: bncx-${{ matrix.target }}
          path: dist

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v4
        with:
          name: bncx-source
          path: dist
