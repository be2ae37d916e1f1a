# The code that only other platforms compile.

.PHONY: lint-platforms

lint-platforms:
	scripts/cargo-for x86_64-pc-windows-gnu clippy -p gouraud-driver -p gouraud -- -D warnings
	scripts/cargo-for aarch64-apple-darwin clippy -p gouraud-driver -p gouraud -- -D warnings

# The Python that ruff and mypy check. Older scripts are left as they are.
LINTED_PYTHON += driver/tests/windows/dx12.py tests/piglit/run.py

.PHONY: lint-python

lint: lint-python

# mypy takes them one by one, since two folders have a module named `run`.
lint-python:
	@scripts/python-tools 'ruff==0.17.*' 'mypy==2.5.*' pytest numpy
	$(TARGET_DIR)/python/bin/ruff check --no-cache --line-length 120 $(LINTED_PYTHON) python/tests packaging/wheel/tests
	for source in $(LINTED_PYTHON); do \
		$(TARGET_DIR)/python/bin/mypy --strict --follow-imports silent --cache-dir $(TARGET_DIR)/mypy $$source || exit; \
	done
