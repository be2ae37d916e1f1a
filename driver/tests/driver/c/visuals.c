#include "glx.h"

CASE(requests_that_mesa_satisfies_are_satisfied) {
  open_display();
  int *requests[] = {
      LIST(GLX_DEPTH_SIZE, 32),
      LIST(GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR),
      LIST(GLX_Y_INVERTED_EXT, GLX_DONT_CARE),
      LIST(GLX_PBUFFER_WIDTH, 64),
      LIST(GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True),
      LIST(GLX_TRANSPARENT_TYPE, 0),
      LIST(GLX_RGBA, True),
      LIST(0x7777, 1),
      LIST(None),
  };
  for (int i = 0; i < sizeof requests / sizeof *requests; i++) {
    CHECK_EQ(choose(requests[i]) && glXChooseVisual(display, 0, requests[i]) ? -1 : i, -1);
  }
  CHECK(!choose(LIST(GLX_DEPTH_SIZE, 33)) && !choose(LIST(GLX_X_VISUAL_TYPE, GLX_PSEUDO_COLOR)));
  CHECK_EQ(glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_X_VISUAL_TYPE, GLX_DIRECT_COLOR))->class, DirectColor);
  visual = glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_ALPHA_SIZE, 8));
  CHECK(visual->depth == 24 && visual->class == TrueColor);
}

static unsigned long pixel_value(Drawable drawable, int x, int y) {
  return XGetPixel(XGetImage(display, drawable, x, y, 1, 1, AllPlanes, ZPixmap), 0, 0);
}

CASE(a_translucent_window_gets_its_alpha) {
  open_display();
  int count;
  GLXFBConfig *config = glXChooseFBConfig(display, 0, LIST(GLX_DOUBLEBUFFER, True, GLX_ALPHA_SIZE, 8), &count);
  while (count-- && (visual = glXGetVisualFromFBConfig(display, *config))->depth != 32) config++;
  CHECK_EQ(visual->depth, 32);
  Window window = open_window(visual, 0, 40, 30);
  CHECK(glXMakeCurrent(display, window, glXCreateNewContext(display, *config, GLX_RGBA_TYPE, NULL, True)));
  glClearColor(0.2f, 0, 0, 0.4f), glClear(GL_COLOR_BUFFER_BIT), glXSwapBuffers(display, window);
  CHECK_EQ(pixel_value(window, 5, 5), 0x66330000);
}

/* The width is odd, so that rows of 16-bit pixels are padded. */
CASE(the_screens_own_depth_shows_the_picture) {
  Window window = start(LIST(GLX_RGBA), 41, 30);
  CHECK_EQ(visual->depth, DefaultDepth(display, 0));
  Pixmap pixmap = XCreatePixmap(display, window, 41, 30, visual->depth);
  GLXDrawable buffers[] = {window, glXCreateGLXPixmap(display, visual, pixmap)}, natives[] = {window, pixmap};
  unsigned long third_of_blue = (visual->blue_mask + 1) / 3;
  for (int i = 0; i < 2; i++) {
    CHECK(glXMakeCurrent(display, buffers[i], context));
    glDisable(GL_DITHER), clear_to(0x00ff55), draw_quarter(RED), glXWaitGL();
    CHECK_EQ(pixel_value(natives[i], 40, 29), visual->green_mask | third_of_blue);
    CHECK_EQ(pixel_value(natives[i], 0, 29), visual->red_mask);
  }
}

CASE(a_window_with_a_colour_map) {
  open_display();
  context = glXCreateContext(display, glXChooseVisual(display, 0, LIST(GLX_RGBA)), NULL, True);
  CHECK(!glXMakeCurrent(display, XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 8, 8, 0, 0, 0), context));
}
