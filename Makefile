# Each target installs the system packages that it lacks, and says so.

CARGO ?= cargo
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
LAUNCHER := $(TARGET_DIR)/release/gouraud

RUN_PACKAGES := gcc libc6-dev libvulkan1 mesa-vulkan-drivers
PEER_PACKAGES := libosmesa6-dev libgl1-mesa-dri libglx-mesa0 libegl-mesa0 libgl-dev libegl-dev libx11-dev xvfb mesa-utils
TEST_PACKAGES := $(RUN_PACKAGES) $(PEER_PACKAGES) vulkan-validationlayers khronos-api libopengl-dev libglu1-mesa-dev \
	freeglut3-dev libsdl2-dev xfonts-base pkgconf

.PHONY: all demo test lint fuzz

all:
	$(CARGO) build --release

demo:
	@scripts/need $(RUN_PACKAGES)
	$(CARGO) run --release --example gallery -- $(TARGET_DIR)/gallery.png

test:
	@scripts/need $(TEST_PACKAGES)
	$(CARGO) test

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --no-deps

FUZZ_SECONDS ?= 1200

fuzz:
	@scripts/need g++ khronos-api
	@command -v cargo-fuzz >/dev/null || $(CARGO) install cargo-fuzz
	RUSTC_WRAPPER=$(CURDIR)/fuzz/rustc-wrapper $(CARGO) fuzz run --sanitizer none calls -- \
		-max_total_time=$(FUZZ_SECONDS) -max_len=2048 -len_control=0 -timeout=60 -print_final_stats=1
