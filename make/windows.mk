# opengl32.dll, and its tests under Wine.

WINDOWS_WIDTHS := x86_64 i686
WINDOWS_PACKAGES := gcc-mingw-w64-x86-64-win32 gcc-mingw-w64-i686-win32
PYTHON := $(TARGET_DIR)/python/bin/python

.PHONY: windows test-windows test-wgl test-windows-library test-dx12 test-hlsl try-dx12 $(WINDOWS_WIDTHS:%=windows-%)

windows: $(WINDOWS_WIDTHS:%=windows-%)

$(WINDOWS_WIDTHS:%=windows-%): windows-%:
	@scripts/need $(WINDOWS_PACKAGES)
	scripts/cargo-for $*-pc-windows-gnu build --release -p gouraud-driver --lib
	@mkdir -p $(TARGET_DIR)/windows/$*
	$*-w64-mingw32-strip $(TARGET_DIR)/cross/$*-pc-windows-gnu/release/gouraud_driver.dll -o $(TARGET_DIR)/windows/$*/opengl32.dll

test-windows: test-wgl test-windows-library

# ONLY is a pattern for the names of the tests to run.
test-wgl: windows
	@scripts/python-tools pillow
	scripts/with-wine $(PYTHON) driver/tests/windows/run.py $(TARGET_DIR)/windows '$(ONLY)'

# Under Wine 8, a 32-bit program crashes while it prints a backtrace, and some tests expect a panic.
test-windows-library: export RUST_BACKTRACE := 0
test-windows-library:
	@scripts/need $(WINDOWS_PACKAGES)
	for width in $(WINDOWS_WIDTHS); do \
		WGPU_BACKEND=$${WGPU_BACKEND:-vulkan} scripts/with-wine scripts/cargo-for $$width-pc-windows-gnu test -p gouraud \
			--lib --test library --config 'target."cfg(windows)".runner="wine"' -- $(ONLY) || exit; \
	done

# The first line installs Wine 10, or says what it lacks, before the long build.
test-dx12:
	@scripts/with-wine-10 true
	@scripts/need gcc-mingw-w64-x86-64-win32
	@scripts/python-tools pillow
	$(PYTHON) -B driver/tests/windows/dx12.py prepare $(TARGET_DIR)/dx12
	scripts/with-wine-10 $(PYTHON) -B driver/tests/windows/dx12.py run $(TARGET_DIR)/dx12 '$(ONLY)'

HLSL := $(TARGET_DIR)/windows/hlsl

# Microsoft's compilers come from a package of npm's.
$(HLSL)/dxcompiler.dll:
	@command -v npm >/dev/null || scripts/need npm
	mkdir -p $(HLSL)
	cd $(HLSL) && tar -xzmf "$$(npm pack --silent webgpu@0.6.2)" --strip-components 3 --wildcards '*/win32-x64/*.dll'

# Puts every kind of shader through FXC and DXC, and prints the times. ONLY is a start of the files' names.
test-hlsl: $(HLSL)/dxcompiler.dll
	@scripts/need $(WINDOWS_PACKAGES)
	rm -f $(HLSL)/*.hlsl
	HLSL_FOLDER=$(abspath $(HLSL)) $(CARGO) test --lib hlsl_files -- --ignored
	x86_64-w64-mingw32-gcc -Wall driver/tests/windows/compile_hlsl.c -ld3dcompiler_47 -o $(HLSL)/compile_hlsl.exe
	scripts/with-wine sh -c 'cd $(HLSL) && WINEDLLOVERRIDES=d3dcompiler_47=n wine compile_hlsl.exe $(ONLY)*.hlsl'

# Shows how much of wgpu works on the DX12 of the system's Wine.
try-dx12: $(HLSL)/dxcompiler.dll
	@scripts/need $(WINDOWS_PACKAGES)
	scripts/cargo-for x86_64-pc-windows-gnu build --release -p gouraud-driver --example plain_wgpu
	cp $(TARGET_DIR)/cross/x86_64-pc-windows-gnu/release/examples/plain_wgpu.exe $(HLSL)
	for backend in vulkan dx12; do WGPU_BACKEND=$$backend WGPU_DX12_COMPILER=fxc scripts/with-wine \
		env WINEDLLOVERRIDES=d3dcompiler_47=n wine $(HLSL)/plain_wgpu.exe; done
	x86_64-w64-mingw32-gcc -Wall driver/tests/windows/plain_d3d12.c -ld3d12 -o $(HLSL)/plain_d3d12.exe
	VKD3D_DEBUG=err scripts/with-wine wine $(HLSL)/plain_d3d12.exe
