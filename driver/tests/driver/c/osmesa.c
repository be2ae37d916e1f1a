#include <GL/osmesa.h>
#include <stdint.h>
#include <sys/mman.h>

#include "check.h"

static OSMesaContext bind(GLenum format, void *buffer, GLenum type, int width, int height) {
  OSMesaContext context = OSMesaCreateContext(format, NULL);
  CHECK(context && OSMesaMakeCurrent(context, buffer, type, width, height));
  return context;
}

static int osmesa_integer(GLint name) {
  GLint value = -1;
  OSMesaGetIntegerv(name, &value);
  return value;
}

CASE(every_format_has_its_byte_order) {
  const struct { GLenum format; const char *bytes; } formats[] = {
      {OSMESA_RGBA, "\x11\x22\x33\xff"}, {OSMESA_BGRA, "\x33\x22\x11\xff"}, {OSMESA_ARGB, "\xff\x11\x22\x33"},
      {OSMESA_RGB, "\x11\x22\x33"},      {OSMESA_BGR, "\x33\x22\x11"}};
  for (int i = 0; i < 5; i++) {
    char buffer[3 * 3 * 4 + 1] = {0};
    int size = strlen(formats[i].bytes);
    OSMesaContext context = bind(formats[i].format, buffer, GL_UNSIGNED_BYTE, 3, 3);
    clear_to(0x112233);
    glFlush();
    for (int pixel = 0; pixel < 9; pixel++) CHECK(!memcmp(buffer + pixel * size, formats[i].bytes, size));
    CHECK_EQ(buffer[9 * size], 0);
    CHECK_EQ(osmesa_integer(OSMESA_FORMAT), formats[i].format);
    OSMesaDestroyContext(context);
  }
}

CASE(wide_and_packed_types) {
  uint16_t shorts[4];
  float floats[4];
  bind(OSMESA_RGB_565, shorts, GL_UNSIGNED_SHORT_5_6_5, 2, 2);
  clear_to(BLUE), draw_quarter(RED | GREEN), glFinish();
  CHECK(shorts[0] == 0xffe0 && shorts[3] == 0x001f);
  bind(OSMESA_RGBA, shorts, GL_UNSIGNED_SHORT, 1, 1);
  clear_to(0x33ff00), glFinish();
  CHECK(shorts[0] == 0x3333 && shorts[1] == 0xffff && shorts[2] == 0);
  bind(OSMESA_RGBA, floats, GL_FLOAT, 1, 1);
  clear_to(0x33ff00), glFinish();
  CHECK(floats[0] == 0.2f && floats[1] == 1 && floats[2] == 0);
}

CASE(color_index_is_one_byte_a_pixel) {
  unsigned char indexes[4];
  bind(OSMESA_COLOR_INDEX, indexes, GL_UNSIGNED_BYTE, 2, 2);
  glClearIndex(7), glClear(GL_COLOR_BUFFER_BIT);
  glIndexi(200), glRectf(-1, -1, 0, 0), glFinish();
  CHECK(!memcmp(indexes, "\xc8\7\7\7", 4));
}

CASE(pixel_store_sets_row_length_and_direction) {
  uint32_t pixels[2][3] = {{0}};
  bind(OSMESA_BGRA, pixels, GL_UNSIGNED_BYTE, 2, 2);
  OSMesaPixelStore(OSMESA_ROW_LENGTH, 3);
  OSMesaPixelStore(OSMESA_Y_UP, 0);
  OSMesaPixelStore(OSMESA_ROW_LENGTH, -1);
  CHECK_EQ(glGetError(), GL_INVALID_VALUE);
  OSMesaPixelStore(OSMESA_WIDTH, 1);
  CHECK_EQ(glGetError(), GL_INVALID_ENUM);
  clear_to(BLUE), draw_quarter(RED), glFinish();
  const uint32_t expected[2][3] = {{0xff0000ff, 0xff0000ff, 0}, {0xffff0000, 0xff0000ff, 0}};
  CHECK(!memcmp(pixels, expected, sizeof pixels));
  CHECK(osmesa_integer(OSMESA_ROW_LENGTH) == 3 && osmesa_integer(OSMESA_Y_UP) == 0);
}

CASE(depth_and_color_buffers_are_handed_out) {
  uint32_t pixels[4];
  GLint width, height, size;
  void *found;
  for (int bits = 16; bits <= 24; bits += 8) {
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, bits, 0, 0, NULL);
    CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2));
    glEnable(GL_DEPTH_TEST), clear_to(BLUE), draw_quarter(RED), glFinish();
    CHECK(OSMesaGetDepthBuffer(context, &width, &height, &size, &found));
    CHECK(width == 2 && height == 2 && size == (bits == 16 ? 2 : 4));
#define DEPTH(i) (bits == 16 ? ((uint16_t *)found)[i] : (long)((uint32_t *)found)[i] & 0xffffff)
    CHECK(labs(DEPTH(0) - (1L << (bits - 1))) <= 1);
    CHECK_EQ(DEPTH(3), (1L << bits) - 1);
    CHECK(OSMesaGetColorBuffer(context, &width, &height, &size, &found) && found == pixels && size == OSMESA_RGBA);
  }
  OSMesaContext flat = OSMesaCreateContextExt(OSMESA_RGBA, 0, 0, 0, NULL);
  CHECK(OSMesaMakeCurrent(flat, pixels, GL_UNSIGNED_BYTE, 2, 2));
  CHECK(!OSMesaGetDepthBuffer(flat, &width, &height, &size, &found) && !found);
}

CASE(a_freed_buffer_is_left_alone) {
  uint32_t larger[16];
  void *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  OSMesaContext context = bind(OSMESA_BGRA, page, GL_UNSIGNED_BYTE, 2, 2);
  clear_to(RED);
  CHECK(!mprotect(page, 4096, PROT_NONE));
  CHECK(OSMesaMakeCurrent(context, larger, GL_UNSIGNED_BYTE, 4, 4));
  clear_to(GREEN), glFinish();
  CHECK_EQ(larger[15], 0xff00ff00);
  CHECK(OSMesaMakeCurrent(context, page, GL_UNSIGNED_BYTE, 4, 4));
  clear_to(BLUE);
  OSMesaDestroyContext(context);
  CHECK(!OSMesaGetCurrentContext());
  glClear(GL_COLOR_BUFFER_BIT), glFinish();
}

CASE(the_buffer_is_written_only_after_drawing) {
  uint32_t *pixel = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), other;
  *pixel = 7;
  OSMesaContext context = bind(OSMESA_BGRA, pixel, GL_UNSIGNED_BYTE, 1, 1);
  glFinish();
  CHECK_EQ(*pixel, 7);
  clear_to(RED), glFinish();
  CHECK(*pixel == 0xffff0000 && !mprotect(pixel, 4096, PROT_NONE));
  glNewList(1, GL_COMPILE), draw_quarter(RED), glEndList(), glDeleteLists(1, 1), read_pixel(0, 0), glFlush(), glFinish();
  CHECK(OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1));
  bind(OSMESA_BGRA, &other, GL_UNSIGNED_BYTE, 1, 1);
  CHECK(OSMesaMakeCurrent(context, pixel, GL_UNSIGNED_BYTE, 1, 1) && OSMesaMakeCurrent(NULL, NULL, 0, 0, 0));
  OSMesaDestroyContext(context);
}

CASE(pending_drawing_arrives_when_the_context_is_left) {
  uint32_t first = 0, second = 0;
  bind(OSMESA_BGRA, &first, GL_UNSIGNED_BYTE, 1, 1), clear_to(RED);
  bind(OSMESA_BGRA, &second, GL_UNSIGNED_BYTE, 1, 1), clear_to(GREEN);
  CHECK(first == 0xffff0000 && second == 0);
  CHECK(OSMesaMakeCurrent(NULL, NULL, 0, 0, 0) && second == 0xff00ff00);
}

CASE(the_depth_buffer_has_rising_rows_and_the_stencil_on_top) {
  uint32_t pixels[4], *words;
  GLint width, height, size;
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 16, 8, 0, NULL);
  CHECK(OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 2, 2));
  OSMesaPixelStore(OSMESA_Y_UP, 0), glClearStencil(0x5a), glClear(GL_STENCIL_BUFFER_BIT), clear_to(BLUE), glFinish();
  CHECK(OSMesaGetDepthBuffer(context, &width, &height, &size, (void **)&words) && size == 4);
  CHECK_EQ(words[0], 0x5affffff);
  glEnable(GL_DEPTH_TEST), glDepthRange(0, 0), draw_quarter(RED), glFinish();
  CHECK(words[0] == 0x5a000000 && words[2] == 0x5affffff);
}

CASE(lists_are_shared_only_when_asked) {
  uint32_t pixel;
  OSMesaContext first = bind(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
  glNewList(5, GL_COMPILE), glEndList();
  CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1) && !glIsList(5));
  OSMesaContext sharer = OSMesaCreateContext(OSMESA_RGBA, first);
  OSMesaDestroyContext(first);
  CHECK(OSMesaMakeCurrent(sharer, &pixel, GL_UNSIGNED_BYTE, 1, 1) && glIsList(5));
  CHECK(OSMesaGetCurrentContext() == sharer);
}

CASE(functions_are_found_by_name) {
  CHECK(OSMesaGetProcAddress("glVertex3f") && OSMesaGetProcAddress("OSMesaPixelStore"));
  CHECK(!OSMesaGetProcAddress("glGenTransformFeedbacks") && !OSMesaGetProcAddress(""));
}

CASE(bad_arguments) {
  uint32_t pixel;
  OSMesaContext context = bind(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1), stale = OSMesaCreateContext(GL_RGB, NULL);
  OSMesaDestroyContext(stale);
  CHECK(!OSMesaMakeCurrent(stale, &pixel, GL_UNSIGNED_BYTE, 1, 1));
  CHECK(!OSMesaCreateContext(GL_LUMINANCE, NULL));
  CHECK(!OSMesaMakeCurrent(context, NULL, GL_UNSIGNED_BYTE, 1, 1));
  CHECK(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_SHORT_5_6_5, 1, 1));
  CHECK(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, -1, 1));
  CHECK(!OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, osmesa_integer(OSMESA_MAX_HEIGHT) + 1));
  clear_to(WHITE), glFinish();
  CHECK_EQ(pixel, 0xffffffff);
}

CASE(later_versions) {
  CHECK(OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MINOR_VERSION, 5, 0}, NULL));
  CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 3, 0}, NULL));
  CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_PROFILE, OSMESA_CORE_PROFILE, 0}, NULL));
}

static void *draw_own_color(void *number) {
  uint32_t pixels[64];
  OSMesaContext context = bind(OSMESA_BGRA, pixels, GL_UNSIGNED_BYTE, 8, 8);
  for (long frame = 0; frame < 20; frame++) {
    long color = (long)number << 16 | frame;
    clear_to(WHITE), draw_quarter(color), glFinish();
    CHECK_EQ(pixels[0] & WHITE, color);
  }
  OSMesaDestroyContext(context);
  return NULL;
}

CASE(each_thread_has_its_own_context) { on_threads(4, draw_own_color); }

static void *set_color(void *unused) { return glColor3f(0, 0, 0), unused; }

static void *leave_a_context_current(void *context) {
  static uint32_t pixel;
  *(OSMesaContext *)context = bind(OSMESA_RGBA, &pixel, GL_UNSIGNED_BYTE, 1, 1);
  return NULL;
}

CASE(a_thread_without_a_context_changes_no_other) {
  OSMesaContext context;
  pthread_t thread;
  CHECK(!pthread_create(&thread, NULL, leave_a_context_current, &context) && !pthread_join(thread, NULL));
  /* This thread gets the stack, and so the address, of the one that has ended. */
  on_threads(1, set_color);
  uint32_t pixel;
  CHECK(OSMesaMakeCurrent(context, &pixel, GL_UNSIGNED_BYTE, 1, 1));
  on_threads(1, set_color);
  CHECK_EQ(integer(GL_CURRENT_COLOR), INT32_MAX);
}

static void one_context(void) {
  static uint32_t pixels[32 * 32];
  OSMesaContext context = bind(OSMESA_BGRA, pixels, GL_UNSIGNED_BYTE, 32, 32);
  clear_to(BLUE), draw_quarter(RED), glFinish();
  CHECK_EQ(pixels[0] & WHITE, RED);
  OSMesaDestroyContext(context);
}

CASE(a_thousand_contexts_leave_nothing_behind) { check_no_leak(1000, one_context); }

static uint32_t last_pixel;

static void draw_at_exit(void) {
  clear_to(GREEN), glFinish();
  printf("%x", last_pixel);
}

CASE(exit_while_current) {
  bind(OSMESA_BGRA, &last_pixel, GL_UNSIGNED_BYTE, 1, 1);
  atexit(draw_at_exit);
  draw_quarter(RED);
}

CASE(three_frames) {
  uint32_t pixels[8 * 6];
  bind(OSMESA_RGBA, pixels, GL_UNSIGNED_BYTE, 8, 6);
  for (int frame = 1; frame <= 3; frame++) clear_to(frame), draw_quarter(RED), glFinish();
  exit(3);
}

CASE(a_gl_error) {
  bind(OSMESA_RGBA, &last_pixel, GL_UNSIGNED_BYTE, 1, 1);
  glLineWidth(-1);
  CHECK_EQ(glGetError(), GL_INVALID_VALUE);
}
