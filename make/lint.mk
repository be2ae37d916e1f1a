# The code that only other platforms compile.

.PHONY: lint-platforms

lint-platforms:
	scripts/cargo-for x86_64-pc-windows-gnu clippy -p gouraud-driver -p gouraud -- -D warnings
	scripts/cargo-for aarch64-apple-darwin clippy -p gouraud-driver -p gouraud -- -D warnings
