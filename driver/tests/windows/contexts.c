/* Pixel formats, contexts, the extensions, and mistakes. */
#include "windows_gl.h"

CASE(the_nearest_format_is_chosen) {
  dc = GetDC(open_window(0, 40, 30));
  PIXELFORMATDESCRIPTOR wanted = {sizeof wanted, 1, TWO_BUFFERS | PFD_SUPPORT_OPENGL, PFD_TYPE_RGBA, 16, .cAlphaBits = 1,
                                  .cAccumBits = 32, .cDepthBits = 32, .cStencilBits = 1};
  PIXELFORMATDESCRIPTOR found = describe(dc, ChoosePixelFormat(dc, &wanted));
  CHECK((found.dwFlags & (wanted.dwFlags | PFD_GENERIC_FORMAT)) == wanted.dwFlags);
  CHECK(found.cColorBits >= 24 && found.cAlphaBits == 8 && found.cAccumRedBits == 16 && found.cDepthBits == 24);
  CHECK(!(describe(dc, choose(dc, ONE_BUFFER, PFD_TYPE_RGBA, 24)).dwFlags & PFD_DOUBLEBUFFER));
  CHECK_EQ(GetPixelFormat(dc), 0);
  CHECK(!DescribePixelFormat(dc, DescribePixelFormat(dc, 0, 0, NULL) + 1, sizeof found, &found));
}

CASE(every_format_has_the_buffers_that_it_describes) {
  HDC screen = GetDC(NULL);
  for (int format = DescribePixelFormat(screen, 1, 0, NULL); format; format--) {
    PIXELFORMATDESCRIPTOR it = describe(screen, format);
    if (!(it.dwFlags & PFD_DRAW_TO_WINDOW)) continue;
    set_format(dc = GetDC(window = open_window(0, 4, 4)), format);
    CHECK(wglMakeCurrent(dc, context = wglCreateContext(dc)));
    CHECK(integer(GL_DEPTH_BITS) == it.cDepthBits && integer(GL_STENCIL_BITS) == it.cStencilBits);
    CHECK(integer(GL_ALPHA_BITS) == it.cAlphaBits && integer(GL_ACCUM_RED_BITS) == it.cAccumRedBits);
    CHECK(integer(GL_DOUBLEBUFFER) == !!(it.dwFlags & PFD_DOUBLEBUFFER) && integer(GL_INDEX_MODE) == it.iPixelType);
    CHECK(wglDeleteContext(context) && !wglGetCurrentContext() && DestroyWindow(window));
  }
}

CASE(lists_are_shared_and_state_is_copied) {
  start(TWO_BUFFERS);
  HGLRC joiner = wglCreateContext(dc), loner = wglCreateLayerContext(dc, 0);
  glNewList(5, GL_COMPILE), draw_quarter(RED), glEndList(), glLineWidth(3), glPointSize(4);
  CHECK(wglShareLists(context, joiner) && wglCopyContext(context, joiner, GL_LINE_BIT));
  CHECK(wglMakeCurrent(dc, joiner) && wglGetCurrentContext() == joiner && wglGetCurrentDC() == dc);
  CHECK(wglDeleteContext(context) && integer(GL_LINE_WIDTH) == 3 && integer(GL_POINT_SIZE) == 1);
  clear_to(BLUE), glCallList(5), CHECK_EQ(read_pixel(0, 0), RED);
  CHECK(wglMakeCurrent(dc, loner) && !glIsList(5) && glGenLists(1));
  CHECK_ERROR(wglShareLists(joiner, loner), ERROR_INVALID_OPERATION);
}

static void *fail_to_take_it(void *unused) {
  CHECK_ERROR(wglMakeCurrent(dc, context), ERROR_BUSY), CHECK_ERROR(wglDeleteContext(context), ERROR_BUSY);
  return unused;
}

static void *draw_and_keep_it(void *unused) { return CHECK(wglMakeCurrent(dc, context)), clear_to(GREEN), unused; }

CASE(a_context_is_current_on_one_thread_until_that_ends) {
  start(TWO_BUFFERS), on_threads(1, fail_to_take_it);
  CHECK(wglMakeCurrent(NULL, NULL)), on_threads(1, draw_and_keep_it);
  CHECK(wglMakeCurrent(dc, context)), CHECK_EQ(read_pixel(0, 0), GREEN);
}

CASE(extensions_are_named_and_found) {
  start(TWO_BUFFERS);
  const char *names[] = {"WGL_ARB_extensions_string", "WGL_ARB_pixel_format", "WGL_ARB_multisample",
                         "WGL_ARB_create_context", "WGL_ARB_pbuffer", "WGL_EXT_swap_control"};
  for (int i = 0; i < 6; i++) CHECK(strstr(WGL(wglGetExtensionsStringARB)(dc), names[i]));
  CHECK(!strcmp(WGL(wglGetExtensionsStringEXT)(), WGL(wglGetExtensionsStringARB)(dc)));
  /* Where programs older than those two functions look. */
  CHECK(strstr((const char *)glGetString(GL_EXTENSIONS), "WGL_EXT_swap_control"));
  ((PFNGLACTIVETEXTUREPROC)(void *)wglGetProcAddress("glActiveTextureARB"))(GL_TEXTURE1);
  CHECK_EQ(integer(GL_ACTIVE_TEXTURE), GL_TEXTURE1);
  CHECK(!wglGetProcAddress("glGenTransformFeedbacks") && !wglGetProcAddress(NULL));
  CHECK(WGL(wglGetSwapIntervalEXT)() == 1 && WGL(wglSwapIntervalEXT)(0) && WGL(wglGetSwapIntervalEXT)() == 0);
  CHECK_ERROR(WGL(wglSwapIntervalEXT)(-1), ERROR_INVALID_DATA);
}

CASE(a_multisampled_format_smooths_edges) {
  start(TWO_BUFFERS);
  int format, values[2];
  UINT count;
  CHECK(WGL(wglChoosePixelFormatARB)(dc, LIST(WGL_DRAW_TO_WINDOW_ARB, 1, WGL_SAMPLES_ARB, 2), NULL, 1, &format, &count));
  CHECK(count == 1 && WGL(wglGetPixelFormatAttribivARB)(dc, format, 0, 2, LIST(WGL_SAMPLES_ARB, WGL_RED_BITS_ARB), values));
  CHECK(values[0] == 4 && values[1] == 8);
  CHECK(WGL(wglChoosePixelFormatARB)(dc, NULL, (float[]){WGL_STEREO_ARB, 1, 0}, 1, values, &count) && count == 0);
  CHECK_ERROR(WGL(wglGetPixelFormatAttribivARB)(dc, format, 0, 1, LIST(0x1234), values), ERROR_INVALID_PARAMETER);
  set_format(dc = GetDC(open_window(100, 2, 2)), format), CHECK(wglMakeCurrent(dc, wglCreateContext(dc)));
  clear_to(0), glRectf(-1, -1, -0.5, 1);
  CHECK(integer(GL_SAMPLES) == 4 && labs((read_pixel(0, 0) & 255) - 128) <= 1);
}

CASE(a_context_is_made_with_attributes) {
  start(TWO_BUFFERS), glNewList(5, GL_COMPILE), glEndList(), check_debug_context(0);
  __typeof__(&wglCreateContextAttribsARB) create = WGL(wglCreateContextAttribsARB);
  CHECK(wglMakeCurrent(dc, create(dc, context, LIST(WGL_CONTEXT_MINOR_VERSION_ARB, 5, WGL_CONTEXT_FLAGS_ARB, 1))));
  CHECK(glIsList(5)), check_debug_context(1);
  CHECK(!create(dc, NULL, LIST(WGL_CONTEXT_MAJOR_VERSION_ARB, 3)));
  CHECK_EQ(GetLastError() & 0xffff, ERROR_INVALID_VERSION_ARB);
  CHECK_ERROR(create(dc, NULL, LIST(0x1234, 1)), ERROR_INVALID_PARAMETER);
}

CASE(a_pbuffer_is_drawn_to_and_read_from) {
  start(TWO_BUFFERS), clear_to(BLUE);
  int width;
  HPBUFFERARB pbuffer = WGL(wglCreatePbufferARB)(dc, GetPixelFormat(dc), 300, 200, NULL);
  HDC own = WGL(wglGetPbufferDCARB)(pbuffer);
  CHECK(WGL(wglQueryPbufferARB)(pbuffer, WGL_PBUFFER_WIDTH_ARB, &width) && width == 300);
  CHECK(wglMakeCurrent(own, context)), clear_to(GREEN), CHECK_EQ(read_pixel(299, 199), GREEN);
  CHECK(WGL(wglMakeContextCurrentARB)(dc, own, context) && WGL(wglGetCurrentReadDCARB)() == own);
  glCopyPixels(0, 0, 5, 5, GL_COLOR), CHECK(wglMakeCurrent(dc, context));
  CHECK(read_pixel(4, 4) == GREEN && read_pixel(5, 5) == BLUE);
  CHECK(WGL(wglReleasePbufferDCARB)(pbuffer, own) && WGL(wglDestroyPbufferARB)(pbuffer));
  CHECK_ERROR(WGL(wglDestroyPbufferARB)(pbuffer), ERROR_INVALID_HANDLE);
  CHECK_ERROR(WGL(wglCreatePbufferARB)(dc, GetPixelFormat(dc), -1, 1, NULL), ERROR_INVALID_DATA);
}

/* Says: is not a live HDC; has no pixel format; cannot be changed; is not a live HGLRC; no current context */
CASE(mistakes_have_their_errors) {
  HDC wild = (HDC)0x1234, bare = GetDC(open_window(100, 4, 4));
  CHECK_ERROR(choose(wild, TWO_BUFFERS, PFD_TYPE_RGBA, 24), ERROR_INVALID_HANDLE);
  CHECK_ERROR(wglCreateContext(wild), ERROR_INVALID_HANDLE), CHECK_ERROR(wglCreateContext(NULL), ERROR_INVALID_HANDLE);
  CHECK_ERROR(wglCreateContext(bare), ERROR_INVALID_PIXEL_FORMAT), CHECK_ERROR(SwapBuffers(wild), ERROR_INVALID_HANDLE);
  CHECK_ERROR(SetPixelFormat(bare, 9999, NULL), ERROR_INVALID_PIXEL_FORMAT);
  CHECK_ERROR(wglUseFontBitmaps(bare, 0, 1, 1), ERROR_DC_NOT_FOUND);
  glClear(GL_COLOR_BUFFER_BIT), CHECK(!glGetString(GL_VERSION));
  start(TWO_BUFFERS);
  CHECK_ERROR(SetPixelFormat(dc, GetPixelFormat(dc) + 1, NULL), ERROR_INVALID_PIXEL_FORMAT);
  CHECK_ERROR(wglCreateLayerContext(dc, 1), ERROR_INVALID_PARAMETER);
  CHECK_ERROR(wglMakeCurrent(bare, context), ERROR_INVALID_PIXEL_FORMAT), CHECK(!wglGetCurrentContext());
  CHECK(wglDeleteContext(context));
  CHECK_ERROR(wglMakeCurrent(dc, context), ERROR_INVALID_HANDLE), CHECK_ERROR(wglDeleteContext(context), ERROR_INVALID_HANDLE);
  CHECK_ERROR(wglShareLists(context, wglCreateContext(dc)), ERROR_INVALID_HANDLE);
}

CASE(a_destroyed_window_leaves_the_context_usable) {
  start(TWO_BUFFERS), clear_to(RED), CHECK(SwapBuffers(dc) && DestroyWindow(window));
  clear_to(BLUE), CHECK_ERROR(SwapBuffers(dc), ERROR_INVALID_HANDLE);
  CHECK_ERROR(wglMakeCurrent(dc, context), ERROR_INVALID_HANDLE);
  HGLRC first = context;
  start(TWO_BUFFERS), CHECK(wglMakeCurrent(dc, first));
  clear_to(BLUE), draw_quarter(RED), CHECK(SwapBuffers(dc)), check_shown(dc, 40, 30, BLUE, RED);
}

/* Says: found no Vulkan, Metal or DX12 adapter */
CASE(without_an_adapter_no_context_is_made) {
  SetEnvironmentVariable("WGPU_ADAPTER_NAME", "no such adapter");
  dc = GetDC(open_window(0, 4, 4)), set_format(dc, choose(dc, TWO_BUFFERS, PFD_TYPE_RGBA, 24));
  CHECK_ERROR(wglCreateContext(dc), ERROR_NO_SYSTEM_RESOURCES);
}
