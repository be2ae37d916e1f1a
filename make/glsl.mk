# The GLSL compiler alone, with no device.

.PHONY: test-glsl fuzz-glsl

GLSL_TESTS := $(abspath $(TARGET_DIR))/glsl-tests

# Its own tests and piglit's. Then Chromium checks every stage that they printed.
test-glsl:
	@scripts/need piglit chromium chromium-driver python3-selenium python3-numpy python3-pil
	rm -rf $(GLSL_TESTS) && mkdir -p $(GLSL_TESTS)/shaders
	WGSL_FOLDER=$(GLSL_TESTS)/shaders $(CARGO) test -p gouraud-glsl --test compiler -- --include-ignored --nocapture
	examples/playground/tests/browser/run.py $(GLSL_TESTS) $(GLSL_TESTS) Library.test_tint_accepts_every_kind_of_shader

fuzz-glsl:
	@scripts/need g++
	@command -v cargo-fuzz >/dev/null || $(CARGO) install cargo-fuzz
	mkdir -p fuzz/corpus/glsl && cp crates/glsl/tests/compiler/sample.glsl fuzz/corpus/glsl
	RUSTC_WRAPPER=$(CURDIR)/fuzz/rustc-wrapper $(CARGO) fuzz run --sanitizer none --no-default-features glsl -- \
		-max_total_time=$(FUZZ_SECONDS) -max_len=4096 -dict=fuzz/glsl.dict -timeout=60 -print_final_stats=1
