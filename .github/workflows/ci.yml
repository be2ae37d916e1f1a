name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    name: Linux (Vulkan on lavapipe)
    runs-on: ubuntu-latest
    # The tests compare with Mesa's OSMesa, which Mesa dropped in 25.1.
    container: rust:1-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt
      - run: .ci/run
      - run: git config --global --add safe.directory '*' && make package-test

  others:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: macOS (Metal), os: macos-latest, backend: metal, adapter: "" }
          - { name: Windows (DX12 on WARP), os: windows-latest, backend: dx12, adapter: Microsoft Basic Render Driver }
    env:
      WGPU_BACKEND: ${{ matrix.backend }}
      WGPU_ADAPTER_NAME: ${{ matrix.adapter }}
    steps:
      - uses: actions/checkout@v4
      # The driver's tests need X11. Here it is only built.
      - run: cargo build
      - run: cargo test -p gouraud
