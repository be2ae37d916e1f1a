# What the driver's tests on Wayland need.
TEST_PACKAGES += weston libwayland-dev wayland-protocols
