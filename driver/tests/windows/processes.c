/* Loading, unloading and ending. This program does not link with opengl32.dll. */
#include "windows_gl.h"

#define GL(name) ((__typeof__(&name))(void *)GetProcAddress(GetModuleHandle("opengl32"), #name))

static HMODULE load_and_draw(int frames) {
  HMODULE gl = LoadLibrary("opengl32");
  set_format(dc = GetDC(window = open_window(0, 40, 30)), choose(GetDC(NULL), TWO_BUFFERS, PFD_TYPE_RGBA, 24));
  CHECK(GL(wglMakeCurrent)(dc, context = GL(wglCreateContext)(dc)));
  for (int i = 0; i < frames; i++) {
    GL(glClearColor)(0, 0, 1, 1), GL(glClear)(GL_COLOR_BUFFER_BIT);
    GL(glColor3ub)(255, i, 0), GL(glRectf)(-1, -1, 0, 0), CHECK(SwapBuffers(dc));
  }
  return gl;
}

CASE(the_dll_is_freed_and_loaded_again) {
  for (int round = 0; round < 3; round++) {
    HMODULE gl = load_and_draw(1);
    check_shown(dc, 40, 30, BLUE, RED);
    CHECK(GL(wglDeleteContext)(context) && DestroyWindow(window) && FreeLibrary(gl));
  }
}

static DWORD WINAPI draw_for_ever(void *ready) {
  for (load_and_draw(1), SetEvent(ready);;) GL(glRectf)(-1, -1, 1, 1), SwapBuffers(dc);
  return 0;
}

CASE(the_process_ends_while_a_thread_draws) {
  HANDLE ready = CreateEvent(NULL, FALSE, FALSE, NULL);
  CreateThread(NULL, 0, draw_for_ever, ready, 0, NULL);
  CHECK_EQ(WaitForSingleObject(ready, 100000), WAIT_OBJECT_0), Sleep(50);
}

/* Runs under the loader lock, as a DLL's clean-up does, once Windows has ended the device's threads. */
static void NTAPI at_detach(void *module, DWORD reason, void *unused) {
  if (reason != DLL_PROCESS_DETACH || !context) return;
  GL(glRectf)(-1, -1, 1, 1), GL(glFinish)();
  if (!GL(wglMakeCurrent)(NULL, NULL) || !GL(wglDeleteContext)(context)) TerminateProcess(GetCurrentProcess(), 1);
}
__attribute__((section(".CRT$XLF"), used)) static const PIMAGE_TLS_CALLBACK callback = at_detach;

CASE(gl_is_called_as_the_process_ends) { load_and_draw(2), ExitProcess(0); }

/* For run.py. */
CASE(_three_frames_and_an_error) { load_and_draw(3), GL(glLineWidth)(-1); }

CASE(_an_error_with_no_console) { SetStdHandle(STD_ERROR_HANDLE, NULL), _three_frames_and_an_error(); }
