# Builds the wheels and the programs for a version's tag, and keeps them as the run's artifacts.
# It publishes nothing. It has NOT YET BEEN RUN.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  PROFILE: dist

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-15, target: aarch64-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - run: rustup update stable && rustup default stable

      # On Linux the program is built in the wheel's container, so that both need only glibc 2.28.
      - name: Build the wheel, and on Linux the program
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: "2_28"
          args: --profile ${{ env.PROFILE }} --out dist
          before-script-linux: cargo build --locked --profile ${{ env.PROFILE }}

      - name: Build the program on other systems
        if: runner.os != 'Linux'
        run: cargo build --locked --profile "$PROFILE"

      - name: Check that the program needs no glibc after 2.28
        if: runner.os == 'Linux'
        run: |
          newest=$(objdump -T "target/$PROFILE/bncx" | grep -oP 'GLIBC_2\.\K[0-9]+' | sort -n | tail -1)
          test "$newest" -le 28

      - name: Try the program, and pack it
        run: |
          program="target/$PROFILE/bncx"
          "$program" index data-sample
          test "$("$program" query --count --hw storm)" -gt 0
          mkdir package
          if [ "$RUNNER_OS" = Windows ]; then
            cp LICENSE README.md "$program.exe" package
            (cd package && 7z a ../dist/bncx-${{ matrix.target }}.zip .)
          else
            cp LICENSE README.md "$program" package
            tar -czf dist/bncx-${{ matrix.target }}.tar.gz -C package .
          fi

      - name: Test the wheel
        run: |
          python -m pip install dist/*.whl -r tests/python/requirements.txt
          python -m pytest

      - uses: actions/upload-artifact@v7
        with:
          name: bncx-${{ matrix.target }}
          path: dist

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - uses: actions/upload-artifact@v7
        with:
          name: bncx-source
          path: dist
