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
      - run: rustup component add clippy rustfmt && rustup target add x86_64-pc-windows-gnu aarch64-apple-darwin wasm32-unknown-unknown
      - run: .ci/run
      - run: git config --global --add safe.directory '*' && make package-test

  packages:
    name: Windows under Wine, 32-bit Linux, and the release's files
    runs-on: ubuntu-latest
    container:
      image: rust:1-bookworm
      # The wheels are tested in a chroot, with mounts of its own.
      options: --cap-add SYS_ADMIN --security-opt apparmor=unconfined
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: rustup target add x86_64-pc-windows-gnu i686-pc-windows-gnu i686-unknown-linux-gnu
      # The wheel comes first, so that it does without the 32-bit driver.
      - run: make test-wheel
      - run: make archives
      - run: make test-i686 test-windows test-hlsl
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            target/archives/*
            target/wheels/*.whl

  elsewhere:
    name: make ${{ matrix.target }}
    runs-on: ubuntu-latest
    container:
      image: rust:1-bookworm
      # Wine 10 runs in a chroot, with mounts of its own.
      options: ${{ matrix.target == 'test-dx12' && '--cap-add SYS_ADMIN --security-opt apparmor=unconfined' || '--shm-size 1g' }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        target: [test-web, test-bevy, test-dx12, test-current-mesa]
    steps:
      - uses: actions/checkout@v4
      - run: rustup component add clippy rustfmt && rustup target add wasm32-unknown-unknown x86_64-pc-windows-gnu
      - if: matrix.target == 'test-current-mesa'
        uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: make ${{ matrix.target }}

  release:
    if: startsWith(github.ref, 'refs/tags/v') && github.event_name == 'push'
    needs: [linux, packages]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: packages
      - run: gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
      - run: gh release upload "$GITHUB_REF_NAME" --clobber archives/* wheels/*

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
