/* X windows for the C test programs, and a look at what the server shows. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>

static Display *display;

static inline void open_display(void) { CHECK(display = XOpenDisplay(NULL)); }

/* The requests stay in Xlib's buffer, as they do in many programs. */
static inline Window open_window(XVisualInfo *visual, int left, int width, int height) {
  Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
  Window window = XCreateWindow(display, root, left, 0, width, height, 0, visual->depth, InputOutput, visual->visual,
                                CWColormap | CWBorderPixel, &attributes);
  XMapWindow(display, window);
  return window;
}

static inline void fill(Drawable drawable, long pixel) {
  GC pen = XCreateGC(display, drawable, GCForeground, &(XGCValues){.foreground = pixel});
  XFillRectangle(display, drawable, pen, 0, 0, 1000, 1000), XFreeGC(display, pen);
}

/* Rows count from the top. */
static inline long shown(Drawable drawable, int x, int y) {
  XImage *image = XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap);
  long pixel = XGetPixel(image, 0, 0) & WHITE;
  XDestroyImage(image);
  return pixel;
}

/* Checks for the picture that clear_to(back) and draw_quarter(front) make. */
#define CHECK_SHOWN(drawable, width, height, back, front) \
  (CHECK_EQ(shown(drawable, (width) / 2 - 1, (height) / 2), front), CHECK_EQ(shown(drawable, 0, (height) - 1), front), \
   CHECK_EQ(shown(drawable, (width) / 2, (height) / 2), back), CHECK_EQ(shown(drawable, 0, (height) / 2 - 1), back), \
   CHECK_EQ(shown(drawable, (width) - 1, 0), back))
