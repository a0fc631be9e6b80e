# Builds each platform's release archive on that platform, and tests the kerbo in it.
name: platforms

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  release:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, triple: x86_64-unknown-linux-gnu }
          - { runner: ubuntu-24.04-arm, triple: aarch64-unknown-linux-gnu }
          - { runner: windows-2025, triple: x86_64-pc-windows-gnu, suffix: .exe }
          - { runner: windows-2025, triple: x86_64-pc-windows-msvc, suffix: .exe }
          - { runner: macos-15, triple: aarch64-apple-darwin }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    env:
      RUSTUP_TOOLCHAIN: 1.95-${{ matrix.triple }}
    steps:
      - name: Keep the cases' line ends
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: packaging/release dist
      - name: Run every case on every engine, and as an executable
        env:
          KERBO_BINARY: ${{ github.workspace }}/target/release/kerbo${{ matrix.suffix }}
        run: cargo test --locked --test cases -- --include-ignored --quiet
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.triple }}
          path: dist/kerbo-*
