/* Programs whose frames are not plain swaps, and one that shows its input. */
#define GL_GLEXT_PROTOTYPES
#include <time.h>
#include <unistd.h>

#include "glx.h"

static void start_pbuffer(int side) {
  if (!display) open_display();
  GLXPbuffer pbuffer = new_pbuffer(side);
  CHECK(glXMakeContextCurrent(display, pbuffer, pbuffer, new_context(NULL)));
}

static void bind_object(void) {
  GLuint object, color;
  glGenFramebuffers(1, &object), glBindFramebuffer(GL_FRAMEBUFFER, object);
  glGenRenderbuffers(1, &color), glBindRenderbuffer(GL_RENDERBUFFER, color);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color);
  glViewport(0, 0, 8, 8);
}

/* Of the 6 by 4 pixels that are read, the 2 by 1 at the lower left are red. */
static void read_back(int blue) {
  float pixels[6 * 4 * 3];
  clear_to(blue), draw_quarter(RED), glFinish();
  glReadPixels(2, 3, 6, 4, GL_BGR, GL_FLOAT, pixels);
}

static void three_swaps(Window window) {
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), draw_quarter(RED), glXSwapBuffers(display, window);
}

CASE(only_reads_back) {
  start_pbuffer(4);
  glNewList(1, GL_COMPILE), draw_quarter(RED), glEndList();
  bind_object();
  for (int frame = 1; frame <= 3; frame++) read_back(frame);
  exit(3);
}

CASE(reads_back_for_ever) {
  start_pbuffer(4), bind_object();
  for (;;) read_back(clock() * 60LL / CLOCKS_PER_SEC);
}

CASE(reads_back_and_sleeps) { start_pbuffer(4), bind_object(), read_back(1), pause(); }

CASE(reads_back_before_it_draws) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 8, 6);
  bind_object(), read_back(7), read_back(8), glBindFramebuffer(GL_FRAMEBUFFER, 0), glViewport(0, 0, 8, 6);
  three_swaps(window);
}

CASE(has_a_loader) {
  start_pbuffer(1), glFinish();
  three_swaps(start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 8, 6));
}

CASE(finishes_before_it_draws) {
  start_pbuffer(8), glFinish();
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), glFinish();
}

/* Prints each event with the frame before which it came. It never waits for one. */
CASE(prints_its_input) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  XMoveWindow(display, window, 100, 50);
  XSelectInput(display, window, KeyPressMask | KeyReleaseMask | ButtonPressMask | ButtonReleaseMask);
  for (int frame = 1;; frame++) {
    for (XEvent event; XPending(display);) {
      KeySym key;
      XNextEvent(display, &event);
      if (event.type == KeyPress || event.type == KeyRelease) {
        XLookupString(&event.xkey, NULL, 0, &key, NULL);
        printf("%d%c%s ", frame, event.type == KeyPress ? '+' : '-', XKeysymToString(key));
      } else if (event.type == ButtonPress || event.type == ButtonRelease) {
        printf("%d%c%d@%d,%d ", frame, event.type == ButtonPress ? '+' : '-', event.xbutton.button, event.xbutton.x, event.xbutton.y);
      }
    }
    clear_to(frame), draw_quarter(RED), glXSwapBuffers(display, window);
  }
}
