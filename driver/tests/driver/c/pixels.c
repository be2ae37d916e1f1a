#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <sys/mman.h>
#include <unistd.h>

#include "check.h"

#define COUNT(array) (int)(sizeof(array) / sizeof(*(array)))

static void start(void) {
  static GLuint pixels[8 * 8];
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
  CHECK(context && OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 8, 8));
}

/* `count` bytes of 255, with an unreadable page after them. */
static GLubyte *guarded(int count) {
  long page = sysconf(_SC_PAGESIZE);
  GLubyte *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  CHECK(pages != MAP_FAILED && !mprotect(pages + page, page, PROT_NONE));
  return memset(pages + page - count, 255, count);
}

CASE(calls_end_at_their_last_pixel) {
  start();
  /* The last row has no padding. */
  GLubyte *rgb = guarded(4 + 3), *bits = guarded(4 + 2);
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, rgb);
  glBitmap(9, 2, 0, 0, 0, 4, bits);
  glEndList();
  glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, 0, 0, 0, GL_RGB, GL_FLOAT, guarded(0));
  CHECK_EQ(glGetError(), GL_INVALID_OPERATION);
  glDrawPixels(1, 2, GL_RGB, GL_UNSIGNED_BYTE, rgb);
  CHECK_EQ(read_pixel(7, 1), WHITE);
  CHECK_EQ(read_pixel(0, 5), WHITE);
  glReadPixels(0, 1, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, rgb);
  CHECK(!memcmp(rgb, "\377\377\377\377\0\0\0", 7));
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, rgb);
  CHECK_EQ(rgb[6], 255);
  glPolygonStipple(guarded(128));
  glGetPolygonStipple(guarded(128));
  glGetPixelMapusv(GL_PIXEL_MAP_I_TO_I, (GLushort *)guarded(2));
  CHECK_EQ(glGetError(), GL_NO_ERROR);
}

#define FAILS(call, error) (call, CHECK_EQ(glGetError(), error))

CASE(refused_calls_touch_nothing) {
  start();
  void *none = guarded(0);
  FAILS(glTexImage2D(GL_PROXY_TEXTURE_2D, 0, 4, 8, 8, 0, GL_RGBA, GL_FLOAT, none), GL_NO_ERROR);
  FAILS(glTexImage2D(GL_TEXTURE_2D, 0, 4, 1 << 20, 8, 0, GL_RGBA, GL_FLOAT, none), GL_INVALID_VALUE);
  FAILS(glTexImage2D(GL_TEXTURE_2D, 0, 5, 8, 8, 0, GL_RGBA, GL_FLOAT, none), GL_INVALID_VALUE);
  FAILS(glTexImage2D(GL_TEXTURE_2D, 0, 4, 8, 8, 0, GL_RGBA, GL_FLOAT, NULL), GL_NO_ERROR);
  FAILS(glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 8, 8, GL_RGBA, GL_FLOAT, none), GL_INVALID_VALUE);
  FAILS(glGetTexImage(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, GL_FLOAT, none), GL_INVALID_OPERATION);
  FAILS(glDrawPixels(8, 8, GL_RG_INTEGER, GL_FLOAT, none), GL_INVALID_ENUM);
  FAILS(glDrawPixels(8, 8, GL_RG, GL_UNSIGNED_SHORT_5_6_5, none), GL_INVALID_OPERATION);
  FAILS(glDrawPixels(8, 8, GL_RGBA, GL_FLOAT, NULL), GL_INVALID_VALUE);
  FAILS(glReadPixels(0, 0, 8, 8, GL_COLOR_INDEX, GL_FLOAT, none), GL_INVALID_OPERATION);
  FAILS(glPixelMapfv(GL_PIXEL_MAP_I_TO_I, 3, none), GL_INVALID_VALUE);
  FAILS(glPixelMapfv(GL_PIXEL_MAP_I_TO_I, -4, none), GL_INVALID_VALUE);
  FAILS(glBitmap(8, 8, 0, 0, 1, 1, NULL), GL_NO_ERROR);
}

static const GLenum FORMATS[] = {GL_RED,  GL_GREEN, GL_BLUE,      GL_ALPHA,    GL_RGB,            GL_BGR,
                                 GL_RGBA, GL_BGRA,  GL_LUMINANCE, GL_ABGR_EXT, GL_LUMINANCE_ALPHA};
static const GLenum PLAIN_TYPES[] = {GL_UNSIGNED_BYTE, GL_BYTE, GL_UNSIGNED_SHORT, GL_SHORT, GL_UNSIGNED_INT, GL_INT};
static const GLenum PACKED[][2] = {
    {GL_RGB, GL_UNSIGNED_BYTE_3_3_2},      {GL_RGB, GL_UNSIGNED_BYTE_2_3_3_REV},
    {GL_RGB, GL_UNSIGNED_SHORT_5_6_5},     {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV},
    {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},  {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV},
    {GL_BGRA, GL_UNSIGNED_SHORT_5_5_5_1},  {GL_RGBA, GL_UNSIGNED_SHORT_1_5_5_5_REV},
    {GL_BGRA, GL_UNSIGNED_INT_8_8_8_8},    {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV},
    {GL_RGBA, GL_UNSIGNED_INT_10_10_10_2}, {GL_BGRA, GL_UNSIGNED_INT_2_10_10_10_REV},
};

/* Prints a line with the format, the type and the texels that random bytes become under random storage. */
static void print_conversion(GLenum format, GLenum type) {
  GLubyte bytes[4096], texels[3 * 2 * 2 * 4];
  for (int i = 0; i < COUNT(bytes); i++) bytes[i] = lrand48();
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1 << lrand48() % 4);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 5 + lrand48() % 3);
  glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 4 + lrand48() % 2);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, lrand48() % 3);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, lrand48() % 3);
  glPixelStorei(GL_UNPACK_SKIP_IMAGES, lrand48() % 3);
  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA8, 3, 2, 2, 0, format, type, bytes);
  glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  CHECK_EQ(glGetError(), GL_NO_ERROR);
  printf("%d %d", format, type);
  for (int i = 0; i < COUNT(texels); i++) printf(" %d", texels[i]);
  puts("");
}

CASE(print_conversions) {
  start();
  puts((const char *)glGetString(GL_RENDERER));
  srand48(1);
  for (int i = 0; i < COUNT(PACKED); i++) print_conversion(PACKED[i][0], PACKED[i][1]);
  for (int i = 0; i < COUNT(FORMATS); i++)
    for (int j = 0; j < COUNT(PLAIN_TYPES); j++) print_conversion(FORMATS[i], PLAIN_TYPES[j]);
}
