# The Bevy plug-in, which is a workspace of its own.

.PHONY: test-bevy

# Bevy 0.20 declares a later Rust than it needs.
BEVY_CARGO = cd bevy_gouraud && CARGO_TARGET_DIR=$(abspath $(TARGET_DIR))/bevy $(CARGO)

# Debian's validation layer is too old for the debugging information in shaders.
test-bevy:
	@scripts/need $(RUN_PACKAGES)
	export WGPU_DEBUG=0 && $(BEVY_CARGO) test --ignore-rust-version
	$(BEVY_CARGO) fmt --check
	$(BEVY_CARGO) clippy --ignore-rust-version --all-targets -- -D warnings
