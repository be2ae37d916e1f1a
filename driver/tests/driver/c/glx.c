#include "glx.h"

CASE(a_swap_shows_the_frame) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  clear_to(0x123456), draw_quarter(RED), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 40, 30, 0x123456, RED);
  clear_to(GREEN), glFinish();
  CHECK_SHOWN(window, 40, 30, 0x123456, RED);
}

CASE(a_flush_shows_a_single_buffer) {
  Window window = start(LIST(GLX_RGBA), 40, 30);
  clear_to(BLUE), draw_quarter(RED), glFinish();
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
  draw_quarter(GREEN), glXWaitGL();
  CHECK_SHOWN(window, 40, 30, BLUE, GREEN);
}

/* A request has at most 16 MB. */
CASE(a_frame_larger_than_any_request_is_shown) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 2100, 2100);
  clear_to(BLUE), draw_quarter(RED), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 2100, 2100, BLUE, RED);
}

CASE(one_visual) {
  open_display();
  XVisualInfo *single = glXChooseVisual(display, 0, LIST(GLX_RGBA));
  XVisualInfo *twice = glXChooseVisual(display, 0, LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_SAMPLES, 4));
  CHECK(single && twice && single->visualid == twice->visualid);
  XVisualInfo copy = *twice;
  XVisualInfo *visuals[] = {single, twice, &copy};
  for (int i = 0; i < 3; i++) {
    Window window = open_window(visuals[i], 0, 40, 30);
    CHECK(glXMakeCurrent(display, window, glXCreateContext(display, visuals[i], NULL, True)));
    CHECK(integer(GL_DOUBLEBUFFER) == (i > 0) && integer(GL_SAMPLES) == (i > 0 ? 4 : 0));
    clear_to(BLUE), draw_quarter(RED), i > 0 ? glXSwapBuffers(display, window) : glFinish();
    CHECK_SHOWN(window, 40, 30, BLUE, RED);
  }
}

CASE(buffers_follow_the_window) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1), 40, 30);
  for (int side = 100; side > 0; side -= 40) {
    glViewport(0, 0, 1, 1);
    XResizeWindow(display, window, 2 * side, side);
    glViewport(0, 0, 2 * side, side);
    clear_to(BLUE), draw_quarter(RED), glXSwapBuffers(display, window);
    CHECK_SHOWN(window, 2 * side, side, BLUE, RED);
    CHECK(query(window, GLX_WIDTH) == 2 * side && query(window, GLX_HEIGHT) == side);
  }
  XResizeWindow(display, window, 300, 200);
  for (int frame = 0; frame < 2; frame++) clear_to(GREEN), glXSwapBuffers(display, window);
  CHECK_EQ(shown(window, 299, 199), GREEN);
}

/* Each draws BLUE with a RED quarter, and differs in which call comes first. */
static void clear_then_viewport(int side) { clear_to(BLUE), glViewport(0, 0, side, side), draw_quarter(RED); }
static void viewport_then_clear(int side) { glViewport(0, 0, side, side), clear_to(BLUE), draw_quarter(RED); }
static void list_then_viewport(int side) { glCallList(1), glViewport(0, 0, side, side), draw_quarter(RED); }

static void cover_without_clearing(int side) {
  glViewport(0, 0, side, side), glDisable(GL_DEPTH_TEST), glColor3f(0, 0, 1), glRectf(-1, -1, 1, 1), draw_quarter(RED);
}

static void check_first_frames(int *attributes) {
  void (*frames[])(int) = {clear_then_viewport, viewport_then_clear, list_then_viewport, cover_without_clearing};
  Window window = start(attributes, 40, 40);
  Display *manager = XOpenDisplay(NULL);
  int is_double = integer(GL_DOUBLEBUFFER);
  glEnable(GL_DEPTH_TEST), glNewList(1, GL_COMPILE), clear_to(BLUE), glEndList();
  for (int i = 0; i < 8; i++) {
    int side = i % 2 ? 20 + 2 * i : 100 + 2 * i;
    clear_to(GREEN), is_double ? glXSwapBuffers(display, window) : glFlush();
    XResizeWindow(manager, window, side, side), XSync(manager, False);
    frames[i / 2](side), is_double ? glXSwapBuffers(display, window) : glFinish();
    CHECK_SHOWN(window, side, side, BLUE, RED);
  }
  XResizeWindow(manager, window, 300, 200), XSync(manager, False);
  clear_to(GREEN), is_double ? glXSwapBuffers(display, window) : glFinish();
  CHECK(shown(window, 299, 199) == GREEN && shown(window, 0, 0) == GREEN);
}

CASE(the_first_frame_after_a_resize_is_whole) {
  check_first_frames(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1));
  XCloseDisplay(display);
  check_first_frames(LIST(GLX_RGBA, GLX_DEPTH_SIZE, 1));
}

/* As a program does that picks an object by its colour. */
CASE(a_resize_is_seen_after_drawing_that_was_never_shown) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 40);
  Display *manager = XOpenDisplay(NULL);
  XEvent event;
  XSelectInput(display, window, StructureNotifyMask), XSync(display, True);
  clear_to(GREEN), read_pixel(0, 0);
  XResizeWindow(manager, window, 100, 100), XSync(manager, False), XNextEvent(display, &event);
  clear_then_viewport(100), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 100, 100, BLUE, RED);
}

CASE(a_resize_that_the_program_has_not_seen_leaves_its_frame_alone) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 1), 40, 40);
  Display *manager = XOpenDisplay(NULL);
  clear_to(BLUE);
  XResizeWindow(manager, window, 60, 40), XSync(manager, False);
  glClear(GL_DEPTH_BUFFER_BIT), draw_quarter(RED), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 40, 40, BLUE, RED);
}

CASE(configs_are_matched_and_sorted) {
  open_display();
  GLXFBConfig least = choose(LIST(GLX_RED_SIZE, 1));
  int absent[] = {GLX_ALPHA_SIZE, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, GLX_STENCIL_SIZE, GLX_ACCUM_RED_SIZE, GLX_SAMPLES};
  for (int i = 0; i < 6; i++) {
    CHECK_EQ(attribute(least, absent[i]), 0);
    GLXFBConfig config = choose(LIST(GLX_RED_SIZE, 1, absent[i], 1));
    CHECK(attribute(config, absent[i]) > 0);
    CHECK(choose(LIST(GLX_FBCONFIG_ID, attribute(config, GLX_FBCONFIG_ID), GLX_STEREO, True)) == config);
    int of_visual = -1;
    CHECK_EQ(glXGetConfig(display, glXGetVisualFromFBConfig(display, config), absent[i], &of_visual), Success);
    CHECK_EQ(of_visual, attribute(config, absent[i]));
  }
  CHECK(!choose(LIST(GLX_STEREO, True)) && !choose(LIST(GLX_DEPTH_SIZE, 64)));
  CHECK_EQ(glXGetFBConfigAttrib(display, least, 0x7777, absent), GLX_BAD_ATTRIBUTE);
}

CASE(a_context_has_the_buffers_of_its_visual) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER, GLX_ALPHA_SIZE, 1, GLX_STENCIL_SIZE, 1, GLX_SAMPLES, 4), 40, 30);
  CHECK(integer(GL_ALPHA_BITS) == 8 && integer(GL_STENCIL_BITS) == 8 && integer(GL_SAMPLES) == 4);
  clear_to(BLUE), draw_quarter(RED), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}

CASE(a_glx_window_has_a_swap_interval) {
  open_display();
  GLXFBConfig config = choose(LIST(GLX_DOUBLEBUFFER, True, GLX_RED_SIZE, 8));
  Window native = open_window(glXGetVisualFromFBConfig(display, config), 0, 40, 30);
  GLXWindow window = glXCreateWindow(display, config, native, NULL);
  CHECK(glXMakeContextCurrent(display, window, window, glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True)));
  CHECK_EQ(query(window, GLX_FBCONFIG_ID), attribute(config, GLX_FBCONFIG_ID));
  FIND(glXSwapIntervalEXT)(display, window, 0);
  CHECK(query(window, GLX_SWAP_INTERVAL_EXT) == 0 && FIND(glXGetSwapIntervalMESA)() == 0);
  clear_to(BLUE), draw_quarter(RED), glXSwapBuffers(display, window);
  CHECK_SHOWN(native, 40, 30, BLUE, RED);
  CHECK(FIND(glXSwapIntervalSGI)(0) == GLX_BAD_VALUE && FIND(glXSwapIntervalSGI)(1) == 0);
  CHECK_EQ(query(window, GLX_SWAP_INTERVAL_EXT), 1);
}

CASE(one_pbuffer_is_read_while_another_is_drawn) {
  open_display();
  GLXPbuffer first = new_pbuffer(8), second = new_pbuffer(16);
  CHECK(glXMakeCurrent(display, first, context = new_context(NULL)));
  clear_to(RED);
  CHECK(FIND(glXMakeCurrentReadSGI)(display, second, first, context) && glXGetCurrentReadDrawable() == first);
  clear_to(GREEN);
  CHECK_EQ(read_pixel(7, 7), RED);
  CHECK(glXMakeContextCurrent(display, first, second, context));
  CHECK_EQ(query(second, GLX_WIDTH), 16);
  glXDestroyPbuffer(display, second), glXDestroyContext(display, context);
  CHECK_EQ(read_pixel(15, 15), GREEN);
}

CASE(a_pixmap_gets_the_picture) {
  open_display();
  GLXFBConfig config = FIND(glXGetFBConfigFromVisualSGIX)(display, glXChooseVisual(display, 0, LIST(GLX_RGBA)));
  Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 40, 30, 24);
  context = FIND(glXCreateContextWithConfigSGIX)(display, config, GLX_RGBA_TYPE, NULL, True);
  CHECK(glXMakeCurrent(display, glXCreatePixmap(display, config, pixmap, NULL), context));
  clear_to(0x123456), draw_quarter(RED), glXWaitGL();
  CHECK_SHOWN(pixmap, 40, 30, 0x123456, RED);
  draw_quarter(GREEN), glXMakeCurrent(display, None, NULL);
  CHECK_SHOWN(pixmap, 40, 30, 0x123456, GREEN);
}

CASE(a_pixmap_is_written_only_after_drawing) {
  open_display();
  CHECK(visual = glXChooseVisual(display, 0, LIST(GLX_RGBA)));
  Pixmap pixmap = XCreatePixmap(display, DefaultRootWindow(display), 40, 30, 24);
  GLXPixmap buffers = glXCreateGLXPixmap(display, visual, pixmap);
  fill(pixmap, WHITE);
  CHECK(glXMakeCurrent(display, buffers, context = glXCreateContext(display, visual, NULL, True)));
  glFinish();
  CHECK_EQ(shown(pixmap, 0, 0), WHITE);
  clear_to(BLUE), glXWaitGL(), fill(pixmap, GREEN);
  glFinish(), glXWaitGL(), glXMakeCurrent(display, None, NULL), glXMakeCurrent(display, buffers, context), glFlush();
  CHECK_EQ(shown(pixmap, 0, 0), GREEN);
  clear_to(BLUE), glFinish();
  CHECK_EQ(shown(pixmap, 0, 0), BLUE);
}

CASE(contexts_share_lists_and_copy_state) {
  open_display();
  GLXPbuffer pbuffer = new_pbuffer(8);
  GLXContext first = new_context(NULL), second = new_context(first);
  CHECK(glXMakeCurrent(display, pbuffer, first));
  glNewList(1, GL_COMPILE), draw_quarter(RED), glEndList();
  glFrontFace(GL_CW), glDepthFunc(GL_GREATER);
  glXCopyContext(display, first, second, GL_POLYGON_BIT);
  CHECK(glXMakeCurrent(display, pbuffer, second));
  CHECK(integer(GL_FRONT_FACE) == GL_CW && integer(GL_DEPTH_FUNC) == GL_LESS);
  clear_to(BLUE), glCallList(1);
  CHECK_EQ(read_pixel(0, 0), RED);
}

CASE(an_x_font_draws_as_x_draws_it) {
  Window window = start(LIST(GLX_RGBA), 40, 30);
  XFontStruct *font = XLoadQueryFont(display, "fixed");
  Pixmap expected = XCreatePixmap(display, window, 40, 30, 24);
  GC pen = XCreateGC(display, expected, GCFont, &(XGCValues){.font = font->fid});
  XFillRectangle(display, expected, pen, 0, 0, 40, 30);
  XSetForeground(display, pen, WHITE), XDrawString(display, expected, pen, 2, 19, "Fg j/", 5);
  glPixelStorei(GL_UNPACK_LSB_FIRST, 1), glPixelStorei(GL_UNPACK_SKIP_ROWS, 3);
  glXUseXFont(font->fid, 32, 96, 1032);
  CHECK_EQ(integer(GL_UNPACK_SKIP_ROWS), 3);
  /* The specification puts the origin at descent - 1, one row below the baseline. */
  glOrtho(0, 40, 0, 30, -1, 1), clear_to(0), glRasterPos2f(2.25, 10.25);
  glListBase(1000), glCallLists(5, GL_UNSIGNED_BYTE, "Fg j/"), glFinish();
  for (int i = 0; i < 40 * 30; i++) CHECK_EQ(shown(window, i % 40, i / 40), shown(expected, i % 40, i / 40));
}

static void *take_busy_context(void *unused) {
  CHECK_ERROR(CHECK(!glXMakeCurrent(display, new_pbuffer(1), context)), BadAccess);
  return NULL;
}

CASE(a_debug_context_says_so) {
  open_display();
  GLXPbuffer pbuffer = new_pbuffer(1);
  for (int is_debug = 0; is_debug < 2; is_debug++) {
    int *attributes = LIST(GLX_CONTEXT_FLAGS_ARB, is_debug * GLX_CONTEXT_DEBUG_BIT_ARB);
    context = FIND(glXCreateContextAttribsARB)(display, pbuffer_config(), NULL, True, attributes);
    CHECK(glXMakeCurrent(display, pbuffer, context));
    check_debug_context(is_debug);
  }
}

CASE(mistakes_are_x_errors) {
  Window window = start(LIST(GLX_RGBA), 40, 30);
  GLXFBConfig config = pbuffer_config();
  catch_errors();
  CHECK_ERROR(CHECK(!glXMakeCurrent(display, 0x7654321, context)), first_error + BAD_DRAWABLE);
  CHECK_ERROR(CHECK(!glXMakeCurrent(display, None, context)), BadMatch);
  CHECK_ERROR(glXDestroyPbuffer(display, window), first_error + BAD_PBUFFER);
  CHECK_ERROR(glXDestroyWindow(display, new_pbuffer(1)), first_error + BAD_WINDOW);
  Window doomed = open_window(visual, 0, 8, 8);
  GLXWindow orphan = glXCreateWindow(display, choose(LIST(GLX_DOUBLEBUFFER, True)), doomed, NULL);
  XDestroyWindow(display, doomed);
  CHECK_ERROR(glXDestroyWindow(display, orphan), first_error + BAD_WINDOW);
  CHECK_ERROR(CHECK(!new_pbuffer(1 << 20)), BadAlloc);
  CHECK_ERROR(CHECK(!glXCreatePixmap(display, config, window, NULL)), BadPixmap);
  CHECK_ERROR(CHECK(!glXCreateNewContext(display, config, GLX_COLOR_INDEX_TYPE, NULL, True)), BadMatch);
  CHECK_ERROR(CHECK(!glXCreateNewContext(display, config, 1, NULL, True)), BadValue);
  CHECK_ERROR(glXCopyContext(display, new_context(NULL), context, GL_ALL_ATTRIB_BITS), BadAccess);
  CHECK_ERROR(FIND(glXSwapIntervalEXT)(display, window, -1), BadValue);
  on_threads(1, take_busy_context);
  clear_to(BLUE), draw_quarter(RED), glFinish();
  CHECK_SHOWN(window, 40, 30, BLUE, RED);
}

CASE(later_versions) {
  open_display(), catch_errors();
#define CREATE(...) FIND(glXCreateContextAttribsARB)(display, pbuffer_config(), NULL, True, LIST(__VA_ARGS__))
#define VERSION(major, minor) GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_MINOR_VERSION_ARB, minor
  CHECK_ERROR(CHECK(CREATE(VERSION(1, 5))), 0);
  CHECK_ERROR(CHECK(!CREATE(VERSION(3, 3))), first_error + BAD_FB_CONFIG);
  CHECK_ERROR(CHECK(!CREATE(VERSION(3, 0))), first_error + BAD_FB_CONFIG);
  CHECK_ERROR(CHECK(!CREATE(VERSION(1, 6))), BadMatch);
  CHECK_ERROR(CHECK(!CREATE(GLX_CONTEXT_FLAGS_ARB, GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB)), BadMatch);
  CHECK_ERROR(CHECK(!CREATE(GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT)), first_error + BAD_PROFILE);
  CHECK_ERROR(CHECK(!CREATE(0x7777, 1)), BadValue);
}

/* Xlib's own handler is in place, so any X error would end the program. */
CASE(closed_window) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  XDestroyWindow(display, window);
  for (int frame = 0; frame < 3; frame++) glViewport(0, 0, 9, 9), clear_to(RED), glXSwapBuffers(display, window);
  glDrawBuffer(GL_FRONT), clear_to(RED), glFinish(), glDrawBuffer(GL_BACK);
  CHECK(glXMakeCurrent(display, window = open_window(visual, 0, 9, 9), context));
  clear_to(GREEN), glXSwapBuffers(display, window);
  CHECK_EQ(shown(window, 8, 8), GREEN);
}

static void one_display(void) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 200, 200);
  clear_to(RED), glXSwapBuffers(display, window);
  CHECK_EQ(shown(window, 0, 0), RED);
  draw_quarter(GREEN), XFree(visual), XCloseDisplay(display);
}

CASE(closing_a_display_frees_what_is_current) { check_no_leak(30, one_display); }

static void one_window(void) {
  Window window = open_window(visual, 0, 200, 200);
  GLXContext own = glXCreateContext(display, visual, context, True);
  CHECK(glXMakeCurrent(display, window, own));
  clear_to(RED), glXSwapBuffers(display, window);
  glXDestroyContext(display, own), XDestroyWindow(display, window);
}

CASE(destroyed_windows_leave_nothing_behind) {
  start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 1, 1);
  check_no_leak(100, one_window);
}

static void *draw_own_window(void *number) {
  Window window = open_window(visual, 50 + 50 * (long)number, 40, 30);
  CHECK(glXMakeCurrent(display, window, glXCreateContext(display, visual, context, True)));
  for (long frame = 0; frame < 10; frame++) {
    clear_to(frame), draw_quarter((long)number << 16), glXSwapBuffers(display, window);
    CHECK_SHOWN(window, 40, 30, frame, (long)number << 16);
  }
  return NULL;
}

CASE(each_thread_has_its_own_window) {
  XInitThreads();
  start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 1, 1);
  on_threads(4, draw_own_window);
}

static GLXPbuffer shared_pbuffer;

static void *end_while_current(void *unused) {
  CHECK(glXMakeCurrent(display, shared_pbuffer, context));
  clear_to(RED);
  return NULL;
}

CASE(a_thread_that_ends_gives_up_its_context) {
  open_display();
  shared_pbuffer = new_pbuffer(4), context = new_context(NULL);
  on_threads(1, end_while_current);
  CHECK(glXMakeCurrent(display, shared_pbuffer, context));
  CHECK_EQ(read_pixel(0, 0), RED);
}

CASE(exit_waits_for_a_shader_that_is_being_compiled) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  draw_quarter(RED), glXSwapBuffers(display, window);
  glEnable(GL_LIGHTING), glEnable(GL_FOG), glEnable(GL_BLEND), draw_quarter(RED), glFlush();
}

static void release(void) { glXMakeCurrent(display, None, NULL); }

CASE(an_exit_handler_can_release_a_context_with_drawing_left) {
  atexit(release);
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  draw_quarter(RED), glXSwapBuffers(display, window);
  glEnable(GL_LIGHTING), glEnable(GL_FOG), glEnable(GL_ALPHA_TEST), glAlphaFunc(GL_LESS, .7f), draw_quarter(RED);
}

CASE(three_frames) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 8, 6);
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), glFlush(), draw_quarter(RED), glXSwapBuffers(display, window);
  exit(3);
}

static void release_and_destroy(void) { puts("exits"), glXMakeCurrent(display, None, NULL), glXDestroyContext(display, context); }

CASE(exits_with_work_left) {
  atexit(release_and_destroy), start(LIST(GLX_RGBA), 8, 6);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL), glFinish();
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, "rgba");
}

CASE(three_single_buffered_frames) {
  start(LIST(GLX_RGBA), 8, 6);
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), draw_quarter(RED), glFlush();
  exit(3);
}

CASE(five_swaps) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  for (int frame = 0; frame < 5; frame++) clear_to(BLUE), glXSwapBuffers(display, window);
}

CASE(flushes_between_swaps) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 40, 30);
  for (int frame = 0; frame < 40; frame++) {
    glDrawBuffer(GL_BACK), clear_to(BLUE), glXSwapBuffers(display, window);
    if (frame < 5) glDrawBuffer(GL_FRONT), draw_quarter(RED), glFlush();
  }
}
