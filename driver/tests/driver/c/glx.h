/* What the programs that test GLX share. */
#define GLX_GLXEXT_PROTOTYPES
#include <GL/glx.h>

#include "check.h"
#include "x11.h"

#define LIST(...) ((int[]){__VA_ARGS__, None})
#define FIND(name) ((__typeof__(&name))glXGetProcAddressARB((const GLubyte *)#name))

/* From the GLX protocol, counted from the extension's first error. */
enum { BAD_DRAWABLE = 2, BAD_FB_CONFIG = 9, BAD_PBUFFER = 10, BAD_WINDOW = 12, BAD_PROFILE = 13 };
static int first_error, last_error;

static inline int note_error(Display *from, XErrorEvent *event) { return last_error = event->error_code; }

static inline void catch_errors(void) {
  CHECK(glXQueryExtension(display, &first_error, NULL));
  XSetErrorHandler(note_error);
}

#define CHECK_ERROR(call, code) (last_error = 0, (void)(call), XSync(display, False), CHECK_EQ(last_error, code))

static XVisualInfo *visual;
static GLXContext context;

static inline Window start(int *attributes, int width, int height) {
  open_display();
  CHECK(visual = glXChooseVisual(display, 0, attributes));
  Window window = open_window(visual, 0, width, height);
  CHECK(context = glXCreateContext(display, visual, NULL, True));
  CHECK(glXMakeCurrent(display, window, context));
  return window;
}

static inline GLXFBConfig choose(int *attributes) {
  int count;
  GLXFBConfig *configs = glXChooseFBConfig(display, 0, attributes, &count), best = count ? configs[0] : NULL;
  XFree(configs);
  return best;
}

static inline int attribute(GLXFBConfig config, int name) {
  int value = -1;
  CHECK_EQ(glXGetFBConfigAttrib(display, config, name, &value), Success);
  return value;
}

static inline unsigned query(GLXDrawable drawable, int name) {
  unsigned value = -1;
  glXQueryDrawable(display, drawable, name, &value);
  return value;
}

static inline GLXFBConfig pbuffer_config(void) { return choose(LIST(GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, GLX_RED_SIZE, 8)); }

static inline GLXPbuffer new_pbuffer(int side) {
  return glXCreatePbuffer(display, pbuffer_config(), LIST(GLX_PBUFFER_WIDTH, side, GLX_PBUFFER_HEIGHT, side));
}

static inline GLXContext new_context(GLXContext share) {
  return glXCreateNewContext(display, pbuffer_config(), GLX_RGBA_TYPE, share, True);
}
