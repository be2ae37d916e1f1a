/* A program that swaps continually goes on while its frame is shown. It must not be able to tell. */
#include <sys/wait.h>
#include <unistd.h>

#include "glx.h"

static Window window;
static Display *onlooker;

static void open_both(void) {
  window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 400, 300);
  CHECK(onlooker = XOpenDisplay(NULL));
}

/* The last frame has this colour, and takes the device a while. */
static void animate(long last) {
  for (int frame = 0; frame < 30; frame++) clear_to(frame), glXSwapBuffers(display, window), XSync(display, False);
  clear_to(last), glEnable(GL_BLEND), glBlendFunc(GL_ZERO, GL_ONE);
  for (int layer = 0; layer < 200; layer++) draw_quarter(WHITE);
  glDisable(GL_BLEND), glXSwapBuffers(display, window);
}

/* Over a connection that GL has never seen. */
static long seen_by_others(void) {
  Display *own = display;
  display = onlooker;
  long pixel = shown(window, 0, 0);
  return display = own, pixel;
}

static int has_frame_thread(void) {
  return !system("grep -qx 'gouraud frames' /proc/$PPID/task/*/comm");
}

CASE(only_continual_swaps_get_a_thread) {
  open_both();
  for (int frame = 0; frame < 30; frame++) {
    clear_to(frame), glXSwapBuffers(display, window);
    CHECK_EQ(seen_by_others(), frame);
    CHECK_EQ(shown(window, 0, 0), frame);
  }
  CHECK(!has_frame_thread());
  animate(RED);
  CHECK(has_frame_thread());
}

CASE(the_last_frame_arrives_by_itself) {
  open_both(), animate(RED);
  while (seen_by_others() != RED) usleep(1000);
}

CASE(waiting_calls_wait_for_the_frame) {
  open_both();
  animate(RED), glFinish();
  CHECK_EQ(seen_by_others(), RED);
  animate(GREEN), glXWaitGL();
  CHECK_EQ(seen_by_others(), GREEN);
  animate(BLUE), glReadBuffer(GL_FRONT);
  CHECK_EQ(read_pixel(0, 0), BLUE);
  animate(WHITE);
  if (!fork()) _exit(0);
  CHECK_EQ(seen_by_others(), WHITE);
}

CASE(the_programs_own_requests_follow_the_frame) {
  open_both(), animate(RED);
  CHECK_EQ(shown(window, 0, 0), RED);
  animate(GREEN), fill(window, BLUE), XSync(display, False), glFinish();
  CHECK_EQ(seen_by_others(), BLUE);
  animate(RED), glDrawBuffer(GL_FRONT), clear_to(GREEN), glFlush(), glFinish();
  CHECK_EQ(seen_by_others(), GREEN);
}

CASE(frames_go_on_under_a_grab) {
  open_both(), animate(RED), XGrabServer(display), animate(GREEN);
  CHECK_EQ(shown(window, 0, 0), GREEN);
}

CASE(frames_follow_a_resize) {
  open_both(), animate(RED), XResizeWindow(onlooker, window, 500, 400), XSync(onlooker, False), animate(GREEN);
  CHECK_EQ(shown(window, 499, 399), GREEN);
}

CASE(the_window_is_closed_by_another) {
  open_both(), animate(RED), XDestroyWindow(onlooker, window), XSync(onlooker, False), animate(GREEN);
  glXMakeCurrent(display, None, NULL), XCloseDisplay(display);
}

CASE(the_end_of_the_program_waits_for_the_frame) {
  CHECK(onlooker = display = XOpenDisplay(NULL));
  window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 400, 300, 0, 0, 0);
  XMapWindow(display, window), XSync(display, False);
  if (!fork()) {
    open_display();
    XVisualInfo wanted = {.visualid = XVisualIDFromVisual(DefaultVisual(display, 0))};
    CHECK(visual = XGetVisualInfo(display, VisualIDMask, &wanted, &(int){0}));
    CHECK(glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True)));
    animate(RED), exit(0);
  }
  int status;
  CHECK(wait(&status) > 0 && status == 0);
  CHECK_EQ(seen_by_others(), RED);
}
