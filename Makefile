# Each target installs the system packages that it lacks, and says so.

CARGO ?= cargo
TARGET_DIR := $(or $(CARGO_TARGET_DIR),target)
LAUNCHER := $(TARGET_DIR)/release/gouraud
DRIVER := $(TARGET_DIR)/release/libgouraud_driver.so
PREFIX ?= /usr/local
# Where this is unset, Mesa's Vulkan drivers print a harmless error.
export XDG_RUNTIME_DIR ?= $(abspath $(TARGET_DIR))

RUN_PACKAGES := gcc libc6-dev libvulkan1 mesa-vulkan-drivers
PEER_PACKAGES := libosmesa6-dev libgl1-mesa-dri libglx-mesa0 libegl-mesa0 libgl-dev libegl-dev libx11-dev xvfb mesa-utils
TEST_PACKAGES := $(RUN_PACKAGES) $(PEER_PACKAGES) vulkan-validationlayers khronos-api libopengl-dev libglu1-mesa-dev \
	freeglut3-dev libsdl2-dev xfonts-base pkgconf xdotool libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1 libvulkan-dev \
	chromium-common
# A second Vulkan driver, which comes with Chromium.
SWIFTSHADER ?= /usr/lib/chromium/vk_swiftshader_icd.json

.PHONY: all demo test lint fuzz piglit bench install uninstall deb package-test

# LTO=1 builds the driver once more, optimised as a whole.
all:
	$(CARGO) build --release
ifdef LTO
	$(CARGO) rustc --profile lto --package gouraud-driver --lib --crate-type cdylib
	cp --remove-destination $(TARGET_DIR)/lto/libgouraud_driver.so $(DRIVER)
endif

demo:
	@scripts/need $(RUN_PACKAGES)
	$(CARGO) run --release --example gallery -- $(TARGET_DIR)/gallery.png

test:
	@scripts/need $(TEST_PACKAGES)
	$(CARGO) test --workspace
	GOURAUD_TUNING=hardware $(CARGO) test --workspace --test library
	VK_ICD_FILENAMES=$(SWIFTSHADER) $(CARGO) test --workspace --test library

lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --no-deps

FUZZ_SECONDS ?= 1200

fuzz:
	@scripts/need g++ khronos-api
	@command -v cargo-fuzz >/dev/null || $(CARGO) install cargo-fuzz
	RUSTC_WRAPPER=$(CURDIR)/fuzz/rustc-wrapper $(CARGO) fuzz run --sanitizer none calls -- \
		-max_total_time=$(FUZZ_SECONDS) -max_len=2048 -len_control=0 -timeout=60 -print_final_stats=1

piglit: all
	@scripts/need $(RUN_PACKAGES) $(PEER_PACKAGES) piglit python3
	tests/piglit/run.py $(LAUNCHER) $(if $(RECORD),--record)

# SECTIONS chooses some: see benches/run.py --help.
# SECTIONS names some of its tables. MESA=26 puts both sides on Mesa 26.
bench: all
	@scripts/need $(RUN_PACKAGES) $(PEER_PACKAGES) xscreensaver-gl xscreensaver-gl-extra python3 python3-numpy python3-pil
	@scripts/python-tools mujoco==4.2.0
	benches/run.py --python $(TARGET_DIR)/python/bin/python $(if $(filter 26,$(MESA)),--current-mesa) $(LAUNCHER) $(SECTIONS)
	$(if $(SECTIONS)$(MESA),,MESA_SHADER_CACHE_DISABLE=true $(CARGO) bench --quiet --bench contexts)

# Without cargo, `install` takes what is already built, so that `make && sudo make install` works.
$(LAUNCHER) $(DRIVER):
	$(CARGO) build --release

install: $(if $(shell command -v $(CARGO)),all,$(LAUNCHER) $(DRIVER))
	packaging/install "$(LAUNCHER)" "$(DRIVER)" "$(PREFIX)" "$(DESTDIR)"

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -rf bin/gouraud lib/gouraud include/gouraud.h lib/pkgconfig/gouraud.pc share/doc/gouraud

deb: all
	packaging/deb "$(LAUNCHER)" "$(DRIVER)" "$(TARGET_DIR)"

package-test:
	@scripts/need $(RUN_PACKAGES) git
	packaging/test-as-dependency

# Other platforms and packages.
include $(wildcard make/*.mk)
