/* What the programs that check pictures share. They run on Mesa too. */
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include "check.h"

#define FAILS(call, error) (call, CHECK_EQ(glGetError(), error))

static int side;

/* Object coordinates become pixels of a target this large, with z from -`nearest` to -`farthest`. */
static inline void use_pixels(int size, double nearest, double farthest) {
  glViewport(0, 0, size, size);
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glOrtho(0, size, 0, size, nearest, farthest);
  glMatrixMode(GL_MODELVIEW);
}

static inline void start(int size) {
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
  CHECK(context && OSMesaMakeCurrent(context, calloc(size * size, 4), GL_UNSIGNED_BYTE, size, size));
  use_pixels(side = size, -1, 1);
  clear_to(0);
}

static inline void color(long rgb) { glColor3ub(rgb >> 16, rgb >> 8 & 255, rgb & 255); }

/* With s and t from 0 to 1. */
static inline void square(float x, float y, float size, float z) {
  glBegin(GL_QUADS);
  for (int corner = 0; corner < 4; corner++) {
    float s = corner == 1 || corner == 2, t = corner > 1;
    glTexCoord2f(s, t);
    glVertex3f(x + s * size, y + t * size, z);
  }
  glEnd();
}

static inline int count_pixels(long rgb) {
  GLubyte(*pixels)[4] = malloc(side * side * 4);
  int count = 0;
  glReadPixels(0, 0, side, side, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  for (int i = 0; i < side * side; i++) count += (pixels[i][0] << 16 | pixels[i][1] << 8 | pixels[i][2]) == rgb;
  free(pixels);
  return count;
}

/* `expected` if no component is more than 1 from it. */
static inline long about(long actual, long expected) {
  for (int shift = 0; shift < 24; shift += 8)
    if (labs((actual >> shift & 255) - (expected >> shift & 255)) > 1) return actual;
  return expected;
}

#define CHECK_PIXEL(x, y, rgb) CHECK_EQ(about(read_pixel(x, y), rgb), rgb)

static inline float read_depth(int x, int y) {
  float depth = -1;
  glReadPixels(x, y, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
  return depth;
}

/* A new bound texture with nearest filtering. */
static inline GLuint new_texture(GLenum target) {
  GLuint name;
  glGenTextures(1, &name);
  glBindTexture(target, name);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(target, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  return name;
}

/* A texel is 0xRRGGBB, and opaque. */
static inline void define(GLenum target, int level, int size, const GLuint *texels) {
  glTexImage2D(target, level, GL_RGB8, size, size, 0, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, texels);
}

static inline long texel(GLenum target, int level, int place) {
  static GLuint texels[1024];
  glGetTexImage(target, level, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, texels);
  return texels[place] & WHITE;
}

static inline int is_gouraud(void) { return !!strstr((const char *)glGetString(GL_RENDERER), "Gouraud"); }
