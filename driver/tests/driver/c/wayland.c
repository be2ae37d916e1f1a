#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <signal.h>
#include <unistd.h>
#include <wayland-client.h>
#include <wayland-egl.h>

#include "check.h"
#include "xdg-shell.h"

#define LIST(...) ((EGLint[]){__VA_ARGS__, EGL_NONE})
#define CHECK_ERROR(call, code) (CHECK(!(call)), CHECK_EQ(eglGetError(), code))

static struct wl_display *display;
static struct wl_compositor *compositor;
static struct xdg_wm_base *shell;
static struct wl_surface *native;
static struct wl_egl_window *window;
static EGLDisplay egl;
static EGLConfig config;
static EGLSurface surface;

static void on_global(void *unused, struct wl_registry *registry, uint32_t name, const char *kind, uint32_t version) {
  if (!strcmp(kind, "wl_compositor")) compositor = wl_registry_bind(registry, name, &wl_compositor_interface, 4);
  if (!strcmp(kind, "xdg_wm_base")) shell = wl_registry_bind(registry, name, &xdg_wm_base_interface, 1);
}

static void open_window(void) {
  static const struct wl_registry_listener listener = {on_global};
  CHECK(display = wl_display_connect(NULL));
  wl_registry_add_listener(wl_display_get_registry(display), &listener, NULL), wl_display_roundtrip(display);
  window = wl_egl_window_create(native = wl_compositor_create_surface(compositor), 40, 30);
  CHECK(eglInitialize(egl = eglGetDisplay((EGLNativeDisplayType)display), NULL, NULL) && eglBindAPI(EGL_OPENGL_API));
  CHECK(eglChooseConfig(egl, LIST(EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT), &config, 1, &(EGLint){0}));
  CHECK(surface = eglCreatePlatformWindowSurface(egl, config, window, NULL));
  CHECK(eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
}

/* The window has no role, so it is never shown, and no swap may wait for that. */
static void start(void) { open_window(), CHECK(eglSwapInterval(egl, 0)), clear_to(BLUE), CHECK(eglSwapBuffers(egl, surface)); }

CASE(a_window_takes_its_new_size_at_the_next_frame) {
  int width, height;
  start(), wl_egl_window_resize(window, 100, 60, 0, 0), wl_egl_window_get_attached_size(window, &width, &height);
  CHECK(width == 40 && height == 30);
  clear_to(GREEN), CHECK_EQ(read_pixel(99, 59), GREEN), CHECK(eglSwapBuffers(egl, surface));
  wl_egl_window_get_attached_size(window, &width, &height);
  CHECK(width == 100 && height == 60 && eglQuerySurface(egl, surface, EGL_WIDTH, &width) && width == 100);
  CHECK(wl_display_roundtrip(display) >= 0);
}

CASE(mistakes_on_wayland_have_their_errors) {
  start();
  CHECK_ERROR(eglCreatePlatformWindowSurface(egl, config, NULL, NULL), EGL_BAD_NATIVE_WINDOW);
  CHECK_ERROR(eglCreateWindowSurface(egl, config, (EGLNativeWindowType)window, NULL), EGL_BAD_ALLOC);
  CHECK_ERROR(eglCreatePlatformPixmapSurface(egl, config, window, NULL), EGL_BAD_PARAMETER);
  wl_egl_window_destroy(window), wl_surface_destroy(native), clear_to(RED);
  CHECK_ERROR(eglSwapBuffers(egl, surface), EGL_BAD_NATIVE_WINDOW);
  CHECK(eglDestroySurface(egl, surface) && wl_display_roundtrip(display) >= 0);
}

CASE(a_surface_may_stay_current_after_its_display_is_gone) {
  start(), CHECK(eglTerminate(egl));
  wl_egl_window_destroy(window), wl_surface_destroy(native), wl_display_disconnect(display);
  clear_to(RED), CHECK_EQ(read_pixel(0, 0), RED), CHECK(eglReleaseThread());
}

static void end(int signal) { _exit(0); }

CASE(a_signal_reaches_a_swap_that_waits_for_a_hidden_window) {
  open_window(), clear_to(BLUE), CHECK(eglSwapBuffers(egl, surface)), signal(SIGALRM, end), alarm(1);
  for (;;) clear_to(RED), CHECK(eglSwapBuffers(egl, surface));
}

CASE(the_default_wayland_display_is_opened) {
  CHECK(strstr(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), "EGL_KHR_platform_wayland"));
  CHECK(eglInitialize(egl = eglGetPlatformDisplay(EGL_PLATFORM_WAYLAND_KHR, NULL, NULL), NULL, NULL));
  EGLint count;
  CHECK(eglChooseConfig(egl, LIST(EGL_SURFACE_TYPE, EGL_WINDOW_BIT), NULL, 0, &count) && count > 0);
  CHECK(eglChooseConfig(egl, LIST(EGL_SURFACE_TYPE, EGL_PIXMAP_BIT), NULL, 0, &count) && count == 0);
  CHECK(eglTerminate(egl));
}

static int screen_width, screen_height;

static void on_size(void *unused, struct xdg_toplevel *toplevel, int32_t width, int32_t height, struct wl_array *states) {
  screen_width = width, screen_height = height;
}

static void on_configure(void *unused, struct xdg_surface *role, uint32_t serial) { xdg_surface_ack_configure(role, serial); }

/* The compositor makes the window as large as the screen, and saves a picture of that. */
CASE(fill_the_screen) {
  open_window();
  struct xdg_surface *role = xdg_wm_base_get_xdg_surface(shell, native);
  xdg_surface_add_listener(role, &(struct xdg_surface_listener){on_configure}, NULL);
  struct xdg_toplevel *toplevel = xdg_surface_get_toplevel(role);
  xdg_toplevel_add_listener(toplevel, &(struct xdg_toplevel_listener){on_size}, NULL), xdg_toplevel_set_fullscreen(toplevel, NULL);
  for (wl_surface_commit(native); !screen_width;) CHECK(wl_display_dispatch(display) >= 0);
  wl_egl_window_resize(window, screen_width, screen_height, 0, 0);
  for (int frame = 0; frame < 5; frame++) {
    glViewport(0, 0, screen_width, screen_height), clear_to(BLUE), draw_quarter(RED), CHECK(eglSwapBuffers(egl, surface));
  }
  CHECK(wl_display_roundtrip(display) >= 0 && !system("weston-screenshooter && mv wayland-screenshot*.png screen.png"));
}
