# The Python package, from the checkout.

.PHONY: test-python

PYTHON_TEST_TOOLS := pytest pytest-xdist numpy pillow selenium mujoco==4.2.0 'pyglet<2'
LINTED_PYTHON += python/gouraud packaging/cpu-wheel/stage.py

test: test-python

test-python:
	@scripts/need $(TEST_PACKAGES) xauth chromium chromium-driver
	@scripts/python-tools $(PYTHON_TEST_TOOLS)
	$(CARGO) test --workspace --no-run --quiet
	GOURAUD_LAUNCHER=$(abspath $(TARGET_DIR))/debug/gouraud GOURAUD_DRIVER=$(abspath $(TARGET_DIR))/debug/deps/libgouraud_driver.so \
		$(TARGET_DIR)/python/bin/python -B -m pytest -p no:cacheprovider -q -n 2 python/tests
