# What a release offers: a wheel, and archives for Linux and Windows.

WHEEL_DATA := packaging/wheel/gouraud.data

.PHONY: wheel test-wheel archives

wheel: all
	@scripts/python-tools 'maturin>=1.9,<2'
	rm -rf $(WHEEL_DATA) $(TARGET_DIR)/wheels
	packaging/wheel/stage $(DRIVER) $(WHEEL_DATA)/data
	cd packaging/wheel && $(abspath $(TARGET_DIR))/python/bin/maturin build --release --out $(abspath $(TARGET_DIR))/wheels

test-wheel: wheel
	@scripts/need $(RUN_PACKAGES) xvfb mesa-utils libgl1
	packaging/wheel/test $(TARGET_DIR)/wheels/*.whl

archives: i686 windows
	@scripts/need zip
	packaging/archives "$(LAUNCHER)" "$(DRIVER)" "$(TARGET_DIR)"
