# The driver for 32-bit Linux programs. The launcher finds it in a folder beside its own driver.

I686_TARGET := i686-unknown-linux-gnu

.PHONY: i686 test-i686

i686: all
	@scripts/need gcc-multilib libvulkan1:i386 mesa-vulkan-drivers:i386
	scripts/cargo-for $(I686_TARGET) build --release -p gouraud-driver -p gouraud-clock --lib
	install -D -m 644 -t $(TARGET_DIR)/release/i686 $(TARGET_DIR)/cross/$(I686_TARGET)/release/libgouraud_*.so

# The driver's tests, with their C programs built for 32 bits.
test-i686: i686
	@scripts/need $(TEST_PACKAGES) $(addsuffix :i386,libosmesa6-dev libgl-dev libegl-dev libopengl-dev libglu1-mesa-dev libx11-dev)
	GOURAUD_TEST_I686=$(abspath $(DRIVER)) $(CARGO) test --test driver -- osmesa:: glx:: egl:: pixels:: \
		queries:: newer:: clock:: --skip timers
