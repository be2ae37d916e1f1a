# The tests on a current Mesa, with the validation layer's synchronisation checks.

.PHONY: test-current-mesa

# The driver's tests run only where they ask for the layer and compare pictures.
test-current-mesa:
	@scripts/need $(TEST_PACKAGES)
	scripts/with-current-mesa $(CARGO) test --test library
	GOURAUD_TUNING=hardware scripts/with-current-mesa $(CARGO) test --test library
	WGPU_VALIDATION=1 scripts/with-current-mesa $(CARGO) test --test driver -- beside_mesa:: differential::
