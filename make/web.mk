# The lighting playground for the browser, and its tests in Chromium.

WASM := wasm32-unknown-unknown
WEB := $(TARGET_DIR)/web
WEB_TESTS := $(TARGET_DIR)/web-tests
# Usage: $(call wasm-module,EXAMPLE,FOLDER)
wasm-module = scripts/cargo-for $(WASM) build --release -p gouraud-playground --example $1 && \
	$(CARGO) run --quiet -p gouraud-playground --features bind -- $(TARGET_DIR)/cross/$(WASM)/release/examples/$1.wasm $2

.PHONY: web test-web lint-web

web:
	$(call wasm-module,page,$(WEB))
	cp $(addprefix examples/playground/web/,index.html playground.css playground.js) $(WEB)

test-web: web
	@scripts/need chromium chromium-driver python3-selenium python3-numpy python3-pil
	$(call wasm-module,checks,$(WEB_TESTS))
	rm -rf $(WEB_TESTS)/shaders && mkdir $(WEB_TESTS)/shaders
	WGSL_FOLDER=$(abspath $(WEB_TESTS))/shaders $(CARGO) test --workspace --lib wgsl -- --ignored
	examples/playground/tests/browser/run.py $(WEB) $(WEB_TESTS) $(ONLY)

lint-platforms: lint-web

lint-web:
	scripts/cargo-for $(WASM) clippy -p gouraud -p gouraud-playground --lib -- -D warnings
	scripts/cargo-for $(WASM) clippy -p gouraud-playground --examples -- -D warnings
