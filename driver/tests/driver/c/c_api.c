#include <gouraud.h>

#include "check.h"
#include "x11.h"

#define CHECK_REFUSED(call, words) (CHECK(!(call)), CHECK(strstr(gouraud_last_error(), words)))

CASE(an_offscreen_context_is_resized_and_shared) {
  GouraudContext *first = gouraud_create_offscreen(4, 4, GOURAUD_DEPTH | GOURAUD_STENCIL, NULL);
  CHECK(gouraud_make_current(first) && !*gouraud_last_error());
  CHECK(integer(GL_DEPTH_BITS) == 24 && integer(GL_STENCIL_BITS) == 8 && integer(GL_ALPHA_BITS) == 0);
  glNewList(1, GL_COMPILE), draw_quarter(RED), glEndList();
  GouraudContext *second = gouraud_create_offscreen(4, 4, 0, first);
  gouraud_destroy(first);
  CHECK(gouraud_make_current(second) && gouraud_resize(second, 32, 16));
  clear_to(BLUE);
  ((void (*)(GLuint))gouraud_get_proc_address("glCallList"))(1);
  CHECK(read_pixel(1, 1) == RED && read_pixel(2, 2) == BLUE && read_pixel(31, 15) == BLUE);
}

static GouraudContext *context;

static void *take_busy_context(void *unused) {
  CHECK_REFUSED(gouraud_make_current(context), "another thread");
  CHECK_REFUSED(gouraud_resize(context, 1, 1), "another thread");
  return NULL;
}

CASE(failures_are_explained) {
  CHECK_REFUSED(gouraud_create_offscreen(-1, 4, 0, NULL), "negative");
  CHECK_REFUSED(gouraud_create_offscreen(1 << 20, 4, 0, NULL), "8192");
  CHECK_REFUSED(gouraud_create_offscreen(4, 4, 1 << 20, NULL), "flags");
  CHECK_REFUSED(gouraud_create_xlib(NULL, 1, 0, NULL), "NULL");
  CHECK_REFUSED(gouraud_get_proc_address("glGenTransformFeedbacks"), "glGenTransformFeedbacks");
  CHECK(gouraud_make_current(context = gouraud_create_offscreen(4, 4, 0, NULL)));
  on_threads(1, take_busy_context);
  gouraud_destroy(context), gouraud_destroy(NULL);
  CHECK_REFUSED(gouraud_swap_buffers(context), "not a live");
}

CASE(a_window_shows_frames_until_it_is_closed) {
  open_display();
  Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 40, 30, 0, 0, 0);
  XMapWindow(display, window);
  CHECK(context = gouraud_create_xlib(display, window, GOURAUD_DOUBLE_BUFFER, NULL));
  CHECK(gouraud_make_current(context) && gouraud_set_vsync(context, 0));
  clear_to(BLUE), draw_quarter(RED), CHECK(gouraud_swap_buffers(context));
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
  XDestroyWindow(display, window);
  CHECK_REFUSED(gouraud_swap_buffers(context), "closed");
  XCloseDisplay(display), gouraud_destroy(context);
}
