#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <sys/mman.h>

#include "check.h"
#include "x11.h"

#define LIST(...) ((EGLint[]){__VA_ARGS__, EGL_NONE})
#define CHECK_ERROR(call, code) (CHECK(!(call)), CHECK_EQ(eglGetError(), code))

static EGLDisplay egl;
static EGLConfig config;
static EGLContext context;
static EGLSurface surface;

static EGLConfig choose(EGLint *attributes) {
  EGLConfig best = NULL;
  EGLint count;
  CHECK(eglChooseConfig(egl, attributes, &best, 1, &count));
  return count ? best : NULL;
}

static EGLint attribute(EGLConfig of, EGLint name) {
  EGLint value = -1;
  CHECK(eglGetConfigAttrib(egl, of, name, &value));
  return value;
}

static EGLint query(EGLint name) {
  EGLint value = -1;
  CHECK(eglQuerySurface(egl, surface, name, &value));
  return value;
}

static void start(EGLDisplay on, EGLint surface_type) {
  EGLint major, minor;
  CHECK(eglInitialize(egl = on, &major, &minor) && major == 1 && minor == 5 && eglBindAPI(EGL_OPENGL_API));
  CHECK(config = choose(LIST(EGL_SURFACE_TYPE, surface_type, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8)));
  CHECK(context = eglCreateContext(egl, config, EGL_NO_CONTEXT, NULL));
}

static void start_pbuffer(int width, int height) {
  start(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL), EGL_PBUFFER_BIT);
  CHECK(surface = eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, width, EGL_HEIGHT, height)));
  CHECK(eglMakeCurrent(egl, surface, surface, context));
}

static Window start_window(int width, int height) {
  open_display();
  start(eglGetDisplay(display), EGL_WINDOW_BIT);
  XVisualInfo wanted = {.visualid = attribute(config, EGL_NATIVE_VISUAL_ID)};
  Window window = open_window(XGetVisualInfo(display, VisualIDMask, &wanted, &(int){0}), 0, width, height);
  CHECK(surface = eglCreatePlatformWindowSurface(egl, config, &window, NULL));
  CHECK(eglMakeCurrent(egl, surface, surface, context));
  return window;
}

CASE(a_window_shows_frames_at_its_size) {
  Window window = start_window(40, 30);
  clear_to(0x123456), draw_quarter(RED), CHECK(eglSwapBuffers(egl, surface));
  CHECK_SHOWN(window, 40, 30, 0x123456, RED);
  XResizeWindow(display, window, 100, 60), glViewport(0, 0, 100, 60), CHECK(eglSwapInterval(egl, 0));
  clear_to(BLUE), draw_quarter(GREEN), CHECK(eglSwapBuffers(egl, surface));
  CHECK_SHOWN(window, 100, 60, BLUE, GREEN);
  CHECK(query(EGL_WIDTH) == 100 && query(EGL_HEIGHT) == 60);
  CHECK_ERROR(eglCreateWindowSurface(egl, config, window, NULL), EGL_BAD_ALLOC);
}

CASE(the_first_frame_after_a_resize_is_whole) {
  Window window = start_window(40, 30);
  clear_to(GREEN), CHECK(eglSwapBuffers(egl, surface)), XResizeWindow(display, window, 100, 60);
  clear_to(BLUE), glViewport(0, 0, 100, 60), draw_quarter(RED), CHECK(eglSwapBuffers(egl, surface));
  CHECK_SHOWN(window, 100, 60, BLUE, RED);
  XResizeWindow(display, window, 200, 100), clear_to(GREEN), CHECK(eglSwapBuffers(egl, surface));
  CHECK(shown(window, 199, 99) == GREEN && shown(window, 0, 0) == GREEN);
}

CASE(a_window_is_drawn_while_the_server_is_grabbed) {
  Window window = start_window(40, 30);
  XGrabServer(display), XSync(display, False);
  glViewport(0, 0, 40, 30), clear_to(BLUE), draw_quarter(RED), CHECK(eglSwapBuffers(egl, surface));
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}

CASE(requests_that_mesa_satisfies_are_satisfied) {
  Window window = start_window(40, 30);
  CHECK(choose(LIST(EGL_DEPTH_SIZE, 32)) && choose(LIST(EGL_MIN_SWAP_INTERVAL, 1)));
  CHECK(choose(LIST(EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT)));
  CHECK(choose(LIST(EGL_SURFACE_TYPE, EGL_WINDOW_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT)));
  CHECK(eglSurfaceAttrib(egl, surface, EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED));
  CHECK_EQ(query(EGL_SWAP_BEHAVIOR), EGL_BUFFER_PRESERVED);
  clear_to(BLUE), CHECK(eglSwapBuffers(egl, surface)), draw_quarter(RED), CHECK(eglSwapBuffers(egl, surface));
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}

CASE(a_surface_is_copied_to_a_pixmap) {
  Window window = start_window(40, 30);
  Pixmap pixmap = XCreatePixmap(display, window, 40, 30, 24);
  clear_to(BLUE), draw_quarter(RED), CHECK(eglCopyBuffers(egl, surface, pixmap));
  CHECK_SHOWN(pixmap, 40, 30, BLUE, RED);
}

CASE(a_pixmap_surface_gets_the_picture) {
  Window window = start_window(1, 1);
  Pixmap pixmap = XCreatePixmap(display, window, 40, 30, 24), bitmap = XCreatePixmap(display, window, 8, 8, 1);
  CHECK(choose(LIST(EGL_MATCH_NATIVE_PIXMAP, pixmap)) && !choose(LIST(EGL_MATCH_NATIVE_PIXMAP, bitmap)));
  CHECK_ERROR(eglCreatePixmapSurface(egl, config, bitmap, NULL), EGL_BAD_MATCH);
  CHECK_ERROR(eglCreatePixmapSurface(egl, config, window, NULL), EGL_BAD_NATIVE_PIXMAP);
  CHECK(surface = eglCreatePlatformPixmapSurface(egl, config, &pixmap, NULL));
  CHECK(eglMakeCurrent(egl, surface, surface, context));
  glViewport(0, 0, 40, 30), clear_to(BLUE), draw_quarter(RED), glFinish();
  CHECK_SHOWN(pixmap, 40, 30, BLUE, RED);
  fill(pixmap, GREEN), glFinish(), eglWaitClient(), eglMakeCurrent(egl, NULL, NULL, NULL);
  CHECK(eglMakeCurrent(egl, surface, surface, context) && shown(pixmap, 0, 0) == GREEN);
  clear_to(WHITE), eglMakeCurrent(egl, NULL, NULL, NULL);
  CHECK(eglMakeCurrent(egl, surface, surface, context) && shown(pixmap, 0, 0) == WHITE);
  EGLint buffer;
  CHECK(eglQueryContext(egl, context, EGL_RENDER_BUFFER, &buffer) && buffer == EGL_SINGLE_BUFFER);
}

CASE(a_closed_window_is_an_error) {
  Window window = start_window(40, 30);
  XDestroyWindow(display, window), clear_to(RED);
  CHECK_ERROR(eglSwapBuffers(egl, surface), EGL_BAD_NATIVE_WINDOW);
  CHECK(eglDestroySurface(egl, surface));
  CHECK_ERROR(eglCreateWindowSurface(egl, config, window, NULL), EGL_BAD_NATIVE_WINDOW);
  XCloseDisplay(display);
  CHECK(eglMakeCurrent(egl, NULL, NULL, NULL) && eglTerminate(egl));
}

CASE(a_pbuffer_keeps_its_picture_over_a_swap) {
  start_pbuffer(8, 6);
  clear_to(BLUE), draw_quarter(RED), CHECK(eglSwapBuffers(egl, surface));
  CHECK(read_pixel(0, 0) == RED && read_pixel(7, 5) == BLUE && query(EGL_WIDTH) == 8);
}

CASE(the_default_display_needs_no_x_server) {
  start(eglGetDisplay(EGL_DEFAULT_DISPLAY), EGL_PBUFFER_BIT);
  CHECK(!choose(LIST(EGL_SURFACE_TYPE, EGL_WINDOW_BIT)));
  CHECK(egl == eglGetDisplay(EGL_DEFAULT_DISPLAY));
}

#define FIND(name) ((__typeof__(&name))eglGetProcAddress(#name))

CASE(a_device_is_found_and_opened) {
  const char *offered = eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
  CHECK(strstr(offered, "EGL_EXT_device_base") && strstr(offered, "EGL_EXT_platform_device"));
  CHECK(strstr(offered, "EGL_EXT_device_enumeration") && strstr(offered, "EGL_EXT_device_query"));
  EGLDeviceEXT devices[4];
  EGLint count, listed;
  EGLAttrib value;
  CHECK(FIND(eglQueryDevicesEXT)(0, NULL, &count) && FIND(eglQueryDevicesEXT)(4, devices, &listed));
  CHECK(count == 1 && listed == 1 && FIND(eglQueryDeviceStringEXT)(devices[0], EGL_EXTENSIONS));
  CHECK_ERROR(FIND(eglQueryDeviceStringEXT)(devices[0], EGL_DRM_DEVICE_FILE_EXT), EGL_BAD_PARAMETER);
  CHECK_ERROR(FIND(eglQueryDeviceAttribEXT)(devices[0], EGL_CUDA_DEVICE_NV, &value), EGL_BAD_ATTRIBUTE);
  CHECK_ERROR(FIND(eglQueryDeviceStringEXT)(&count, EGL_EXTENSIONS), EGL_BAD_DEVICE_EXT);
  CHECK_ERROR(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, &count, NULL), EGL_BAD_PARAMETER);

  EGLDisplay of_device = FIND(eglGetPlatformDisplayEXT)(EGL_PLATFORM_DEVICE_EXT, devices[0], NULL);
  CHECK_ERROR(FIND(eglQueryDisplayAttribEXT)(of_device, EGL_DEVICE_EXT, &value), EGL_NOT_INITIALIZED);
  start(of_device, EGL_PBUFFER_BIT);
  CHECK(FIND(eglQueryDisplayAttribEXT)(egl, EGL_DEVICE_EXT, &value) && value == (EGLAttrib)devices[0]);
  CHECK_ERROR(FIND(eglQueryDisplayAttribEXT)(egl, EGL_WIDTH, &value), EGL_BAD_ATTRIBUTE);
  CHECK(surface = eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, 4, EGL_HEIGHT, 4)));
  CHECK(eglMakeCurrent(egl, surface, surface, context));
  clear_to(BLUE), draw_quarter(RED);
  CHECK(read_pixel(0, 0) == RED && read_pixel(3, 3) == BLUE);
}

CASE(a_context_needs_no_surface) {
  start_pbuffer(4, 4);
  CHECK(eglMakeCurrent(egl, NULL, NULL, eglCreateContext(egl, config, context, NULL)));
  glNewList(1, GL_COMPILE), draw_quarter(RED), glEndList(), glFinish();
  CHECK(eglMakeCurrent(egl, surface, surface, context));
  glCallList(1);
  CHECK_EQ(read_pixel(0, 0), RED);
}

CASE(configs_are_matched_and_sorted) {
  start_pbuffer(1, 1);
  EGLint absent[] = {EGL_ALPHA_SIZE, EGL_DEPTH_SIZE, EGL_STENCIL_SIZE, EGL_SAMPLES}, count;
  for (int i = 0; i < 4; i++) {
    CHECK_EQ(attribute(config, absent[i]), 0);
    EGLConfig with = choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, absent[i], 1));
    CHECK(attribute(with, absent[i]) > 0 && choose(LIST(EGL_CONFIG_ID, attribute(with, EGL_CONFIG_ID))) == with);
  }
  CHECK_ERROR(eglChooseConfig(egl, LIST(0x7777, 1), NULL, 0, &count), EGL_BAD_ATTRIBUTE);
  CHECK_ERROR(eglGetConfigs(egl, NULL, 0, NULL), EGL_BAD_PARAMETER);
}

/* As xscreensaver's programs do. */
CASE(a_config_chosen_for_es_1_serves_desktop_gl) {
  start_pbuffer(1, 1);
  CHECK(config = choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT)));
  CHECK(eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 1, EGL_CONTEXT_MINOR_VERSION, 3)));
}

CASE(a_debug_context_says_so) {
  start_pbuffer(1, 1);
  EGLint *requests[] = {LIST(EGL_CONTEXT_OPENGL_DEBUG, EGL_FALSE), LIST(EGL_CONTEXT_OPENGL_DEBUG, EGL_TRUE),
                        LIST(EGL_CONTEXT_FLAGS_KHR, 0), LIST(EGL_CONTEXT_FLAGS_KHR, EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR)};
  for (int i = 0; i < 4; i++) {
    CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, requests[i])));
    check_debug_context(i % 2);
  }
}

CASE(a_fence_is_signalled) {
  start_pbuffer(4, 4);
  EGLAttrib status;
  clear_to(RED);
  EGLSync fence = eglCreateSync(egl, EGL_SYNC_FENCE, NULL);
  CHECK_EQ(eglClientWaitSync(egl, fence, EGL_SYNC_FLUSH_COMMANDS_BIT, EGL_FOREVER), EGL_CONDITION_SATISFIED);
  CHECK(eglGetSyncAttrib(egl, fence, EGL_SYNC_STATUS, &status) && status == EGL_SIGNALED);
  CHECK(eglWaitSync(egl, fence, 0) && eglDestroySync(egl, fence));
  CHECK_ERROR(eglDestroySync(egl, fence), EGL_BAD_PARAMETER);
}

static void *take_busy_objects(void *unused) {
  CHECK(eglBindAPI(EGL_OPENGL_API));
  CHECK_ERROR(eglMakeCurrent(egl, NULL, NULL, context), EGL_BAD_ACCESS);
  CHECK_ERROR(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)), EGL_BAD_ACCESS);
  CHECK_ERROR(eglSwapBuffers(egl, surface), EGL_BAD_SURFACE);
  return NULL;
}

CASE(mistakes_have_their_errors) {
  start_pbuffer(4, 4);
  CHECK_ERROR(eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, -1)), EGL_BAD_PARAMETER);
  CHECK_ERROR(eglCreatePbufferSurface(egl, config, LIST(EGL_WIDTH, 1 << 20)), EGL_BAD_ALLOC);
  CHECK_ERROR(eglCreatePbufferSurface(egl, &config, NULL), EGL_BAD_CONFIG);
  EGLint *pages = mmap(NULL, 2 << 16, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *end = pages + (1 << 14);
  CHECK(!mprotect(end, 1 << 16, PROT_NONE));
  end[-2] = 0x7777, end[-1] = EGL_NONE;
  CHECK_ERROR(eglCreateContext(egl, config, NULL, end - 2), EGL_BAD_ATTRIBUTE);
  CHECK_ERROR(eglMakeCurrent(egl, surface, NULL, context), EGL_BAD_MATCH);
  CHECK_ERROR(eglDestroyContext(egl, surface), EGL_BAD_CONTEXT);
  CHECK_ERROR(eglDestroySurface(egl, context), EGL_BAD_SURFACE);
  on_threads(1, take_busy_objects);
  CHECK(eglTerminate(egl));
  CHECK_ERROR(eglCreateContext(egl, config, NULL, NULL), EGL_NOT_INITIALIZED);
  clear_to(GREEN);
  CHECK_EQ(read_pixel(0, 0), GREEN);
}

static void one_session(void) {
  start_pbuffer(64, 64);
  clear_to(RED), CHECK(eglTerminate(egl) && eglReleaseThread());
}

CASE(terminating_leaves_nothing_behind) { check_no_leak(200, one_session); }

CASE(later_versions) {
  start_pbuffer(1, 1);
  CHECK(eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_MINOR_VERSION, 5)));
  CHECK_ERROR(eglCreateContext(egl, config, NULL, LIST(EGL_CONTEXT_MAJOR_VERSION, 3)), EGL_BAD_MATCH);
  CHECK_ERROR(eglBindAPI(EGL_OPENGL_ES_API), EGL_BAD_PARAMETER);
  CHECK(!choose(LIST(EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT)));
}

CASE(three_frames) {
  start_window(8, 6);
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), draw_quarter(RED), glFinish(), eglSwapBuffers(egl, surface);
  exit(3);
}

CASE(three_pbuffer_frames) {
  start_pbuffer(8, 6);
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), draw_quarter(RED), glFinish();
  exit(3);
}
