/* A lit, turning cube in an X window, with gouraud.h in place of GLX. A key ends it.
 *
 *   cargo build --release
 *   cc examples/c/cube.c -Iinclude -Ltarget/release -Wl,-rpath,"$PWD/target/release" -lgouraud_driver -lX11 -o cube
 *   ./cube [FRAMES]
 */
#include <GL/gl.h>
#include <X11/Xlib.h>
#include <gouraud.h>
#include <stdio.h>
#include <stdlib.h>

static void set_up(void) {
  const GLfloat orange[] = {1.0f, 0.5f, 0.0f, 1.0f};
  glClearColor(0.0f, 0.0f, 0.2f, 1.0f);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, orange);
}

static void set_view(int width, int height) {
  const double aspect = (double)width / height;
  glViewport(0, 0, width, height);
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glFrustum(-aspect, aspect, -1.0, 1.0, 3.0, 10.0);
  glMatrixMode(GL_MODELVIEW);
}

static void draw(int frame) {
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glLoadIdentity();
  glTranslatef(0.0f, 0.0f, -6.0f);
  glRotatef((GLfloat)frame, 1.0f, 1.0f, 0.0f);
  for (int side = 0; side < 6; side++) {
    glNormal3f(0.0f, 0.0f, 1.0f);
    glBegin(GL_QUADS);
    glVertex3f(-1.0f, -1.0f, 1.0f);
    glVertex3f(1.0f, -1.0f, 1.0f);
    glVertex3f(1.0f, 1.0f, 1.0f);
    glVertex3f(-1.0f, 1.0f, 1.0f);
    glEnd();
    /* Quarter turns about y and x in turn visit all six sides. */
    glRotatef(90.0f, (GLfloat)(side % 2), (GLfloat)(1 - side % 2), 0.0f);
  }
}

static int fail(const char *reason) {
  fprintf(stderr, "cube: %s\n", reason);
  return 1;
}

int main(int argc, char **argv) {
  const int frames = argc > 1 ? atoi(argv[1]) : -1;
  Display *display = XOpenDisplay(NULL);
  if (!display) return fail("cannot open the X display");
  Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 320, 240, 0, 0, 0);
  XSelectInput(display, window, StructureNotifyMask | KeyPressMask);
  XMapWindow(display, window);

  GouraudContext *context = gouraud_create_xlib(display, window, GOURAUD_DEPTH | GOURAUD_DOUBLE_BUFFER, NULL);
  if (!context || !gouraud_make_current(context)) return fail(gouraud_last_error());
  set_up();
  set_view(320, 240);

  for (int frame = 0, running = 1; running && frame != frames; frame++) {
    while (XPending(display)) {
      XEvent event;
      XNextEvent(display, &event);
      if (event.type == ConfigureNotify) set_view(event.xconfigure.width, event.xconfigure.height);
      if (event.type == KeyPress) running = 0;
    }
    draw(frame);
    if (!gouraud_swap_buffers(context)) return fail(gouraud_last_error());
  }
  gouraud_destroy(context);
  XCloseDisplay(display);
  return 0;
}
