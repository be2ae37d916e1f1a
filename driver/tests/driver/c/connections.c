#define GL_GLEXT_PROTOTYPES
#include <setjmp.h>
#include <unistd.h>

#include "glx.h"

#define DOUBLE LIST(GLX_RGBA, GLX_DOUBLEBUFFER)

static Window window;

/* Shows a frame in `window` over a connection, with a context of that connection's, and releases it. */
static void visit(Display *own, long rgb) {
  GLXContext visitor = glXCreateContext(own, glXChooseVisual(own, 0, DOUBLE), NULL, True);
  CHECK(glXMakeCurrent(own, window, visitor));
  clear_to(rgb), glXSwapBuffers(own, window), glXMakeCurrent(own, None, NULL), glXDestroyContext(own, visitor);
}

CASE(a_window_outlives_the_display_that_first_drew_to_it) {
  open_display();
  window = open_window(visual = glXChooseVisual(display, 0, DOUBLE), 0, 40, 30), XSync(display, False);
  for (long round = 1; round <= 2; round++) {
    Display *helper = XOpenDisplay(NULL);
    visit(helper, round);
    CHECK_EQ(shown(window, 0, 0), round);
    CHECK(glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True)));
    clear_to(BLUE), XCloseDisplay(helper), draw_quarter(RED), glXSwapBuffers(display, window);
    CHECK_SHOWN(window, 40, 30, BLUE, RED);
  }
}

CASE(a_reused_window_identifier_gets_new_buffers) {
  Display *lasting = XOpenDisplay(NULL);
  XFree(glXChooseVisual(lasting, 0, DOUBLE));
  Window first = start(DOUBLE, 40, 30);
  XCloseDisplay(display), XSync(lasting, False), XSync(lasting, False);
  CHECK_EQ(start(LIST(GLX_RGBA), 40, 30), first);
  clear_to(BLUE), draw_quarter(RED), glFinish();
  CHECK(!integer(GL_DOUBLEBUFFER));
  CHECK_SHOWN(first, 40, 30, BLUE, RED);
}

CASE(any_display_of_the_server_can_ask_about_a_drawable) {
  window = start(DOUBLE, 40, 30);
  GLXFBConfig config = choose(LIST(GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PIXMAP_BIT, GLX_RED_SIZE, 8));
  XVisualInfo *own = glXGetVisualFromFBConfig(display, config);
  GLXDrawable pbuffer = new_pbuffer(7), drawables[] = {
      window, pbuffer, glXCreateWindow(display, config, open_window(own, 0, 12, 9), NULL),
      glXCreatePixmap(display, config, XCreatePixmap(display, window, 21, 5, own->depth), NULL)};
  Display *first = display;
  XSync(first, False);
  for (int i = 0; i < 4; i++) {
    /* One that no GLX call has seen. */
    CHECK(display = XOpenDisplay(NULL));
    CHECK_EQ(query(drawables[i], GLX_WIDTH), ((int[]){40, 7, 12, 21})[i]);
  }
  catch_errors();
  CHECK_ERROR(glXDestroyPbuffer(display, pbuffer), 0);
  CHECK_ERROR(query(pbuffer, GLX_WIDTH), first_error + BAD_DRAWABLE);
  display = first;
  CHECK_ERROR(query(pbuffer, GLX_WIDTH), first_error + BAD_DRAWABLE);
}

static int messages;

static void meddle(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *text, const void *user) {
  messages++;
  glColor3f(1, 0, 0), glLineWidth(7), glVertex2f(0, 0);
  glXSwapBuffers(display, window), glXWaitGL();
  CHECK(!glXMakeCurrent(display, None, NULL));
}

CASE(calls_from_a_debug_callback_are_ignored) {
  window = start(DOUBLE, 40, 30);
  clear_to(GREEN), glXSwapBuffers(display, window), clear_to(BLUE);
  glEnable(GL_DEBUG_OUTPUT), FIND(glDebugMessageCallback)(meddle, NULL);
  /* From a call that marks the thread as busy, and from one that takes the short cut. */
  glPointSize(-1), glMultiTexCoord2f(0, 0, 0);
  float color[4];
  glGetFloatv(GL_CURRENT_COLOR, color);
  CHECK(messages == 2 && color[1] == 1 && integer(GL_LINE_WIDTH) == 1);
  CHECK_EQ(shown(window, 0, 0), GREEN);
  glColor3f(0, 0, 1), glGetFloatv(GL_CURRENT_COLOR, color);
  CHECK(color[1] == 0);
}

static void *visit_over_own_display(void *unused) { return visit(XOpenDisplay(NULL), GREEN), unused; }

CASE(a_thread_with_its_own_display_does_not_wait_for_another) {
  XInitThreads();
  window = start(DOUBLE, 40, 30);
  clear_to(RED), glXSwapBuffers(display, window), glXMakeCurrent(display, None, NULL);
  XLockDisplay(display), on_threads(1, visit_over_own_display), XUnlockDisplay(display);
  CHECK_EQ(shown(window, 0, 0), GREEN);
}

static jmp_buf cut_off;

static int leave(Display *lost) { longjmp(cut_off, 1); }

static void draw_until_cut_off(int *attributes) {
  window = start(attributes, 40, 30);
  Display *manager = XOpenDisplay(NULL);
  XSetIOErrorHandler(leave);
  if (setjmp(cut_off)) _exit(0);
  for (int frame = 0; frame < 5; frame++) {
    clear_to(frame), integer(GL_DOUBLEBUFFER) ? glXSwapBuffers(display, window) : glFlush();
    if (frame == 1) XKillClient(manager, window), XSync(manager, False);
  }
  CHECK(!"the loop should have ended");
}

CASE(killed_while_swapping) { draw_until_cut_off(DOUBLE); }

CASE(killed_while_flushing) { draw_until_cut_off(LIST(GLX_RGBA)); }

CASE(a_program_can_draw_while_it_holds_the_server) {
  open_display();
  CHECK(visual = glXChooseVisual(display, 0, DOUBLE));
  context = glXCreateContext(display, visual, NULL, True);
  XGrabServer(display), XSync(display, False);
  CHECK(glXMakeCurrent(display, window = open_window(visual, 0, 20, 20), context));
  clear_to(GREEN), glXSwapBuffers(display, window), XResizeWindow(display, window, 40, 30);
  glViewport(0, 0, 40, 30), clear_to(BLUE), draw_quarter(RED), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}

CASE(a_flush_does_not_overtake_the_map_request) {
  window = start(LIST(GLX_RGBA), 40, 30);
  XUnmapWindow(display, window), XSync(display, False), clear_to(BLUE), draw_quarter(RED);
  XMapWindow(display, window), glFinish();
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}

CASE(after_finish_another_client_sees_the_front_buffer) {
  window = start(DOUBLE, 300, 300);
  glDrawBuffer(GL_FRONT), open_display();
  for (long frame = 0; frame < 100; frame++) {
    clear_to(frame), glFinish();
    CHECK_EQ(shown(window, 299, 299), frame);
  }
}

static int is_inside_gl, handled;

static int draw_in_handler(Display *from, XErrorEvent *event) {
  CHECK(!is_inside_gl);
  return draw_quarter(RED), handled++;
}

CASE(an_error_handler_does_not_run_inside_a_gl_call) {
  window = start(LIST(GLX_RGBA), 40, 30);
  XSetErrorHandler(draw_in_handler), clear_to(GREEN), XMapWindow(display, 0x7654321);
  is_inside_gl = 1, glViewport(0, 0, 40, 30), clear_to(BLUE), glFinish(), is_inside_gl = 0;
  XSync(display, False), glFinish();
  CHECK_EQ(handled, 1);
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}
