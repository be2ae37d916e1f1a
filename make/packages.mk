# What a release offers: two wheels, and archives for Linux and Windows.

WHEELS := $(TARGET_DIR)/wheels

.PHONY: wheel test-wheel archives

wheel:
	@scripts/python-tools hatchling wheel patchelf
	rm -rf $(WHEELS)
	PATH="$(abspath $(TARGET_DIR))/python/bin:$$PATH" CARGO="$(CARGO)" packaging/wheel/build $(TARGET_DIR) $(WHEELS)

test-wheel: wheel
	@scripts/need $(RUN_PACKAGES) xvfb mesa-utils libgl1 debootstrap
	packaging/wheel/test $(WHEELS)

archives: i686 windows
	@scripts/need zip
	packaging/archives "$(LAUNCHER)" "$(DRIVER)" "$(TARGET_DIR)"
