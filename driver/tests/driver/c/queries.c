#include <GL/glu.h>
#include <GL/osmesa.h>

#include "check.h"

static OSMesaContext start(void) {
  static GLuint pixels[8 * 8];
  OSMesaContext context = OSMesaCreateContext(OSMESA_RGBA, NULL);
  CHECK(context && OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, 8, 8));
  return context;
}

CASE(strings_outlive_their_context) {
  OSMesaContext context = start();
  const GLubyte *renderer = glGetString(GL_RENDERER);
  CHECK(!glGetString(GL_LIGHTING));
  CHECK_EQ(glGetError(), GL_INVALID_ENUM);
  OSMesaDestroyContext(context);
  CHECK(!strncmp((const char *)renderer, "Gouraud on ", 11));
  start();
  CHECK(glGetString(GL_RENDERER) == renderer);
}

CASE(enable_also_switches_arrays) {
  start();
  glEnable(GL_COLOR_ARRAY);
  CHECK(glIsEnabled(GL_COLOR_ARRAY));
  glDisable(GL_COLOR_ARRAY);
  CHECK(!glIsEnabled(GL_COLOR_ARRAY));
  CHECK_EQ(glGetError(), GL_NO_ERROR);
  glEnable(GL_RGBA);
  CHECK_EQ(glGetError(), GL_INVALID_ENUM);
}

CASE(get_writes_only_its_values) {
  start();
  GLboolean flags[5] = {7, 7, 7, 7, 7};
  glGetBooleanv(GL_DITHER, flags);
  CHECK(!memcmp(flags, "\1\7\7\7\7", 5));
  glGetBooleanv(GL_VIEWPORT, flags);
  CHECK(!memcmp(flags, "\0\0\1\1\7", 5));
  GLint formats[64] = {0}, count = integer(GL_NUM_COMPRESSED_TEXTURE_FORMATS);
  glGetIntegerv(GL_COMPRESSED_TEXTURE_FORMATS, formats);
  CHECK(formats[count - 1] && !formats[count]);
  CHECK_EQ(glGetError(), GL_NO_ERROR);
  CHECK_EQ(integer(GL_AMBIENT), -1);
  CHECK_EQ(glGetError(), GL_INVALID_ENUM);
}

CASE(records_reach_the_programs_buffers) {
  start();
  GLuint hits[6] = {9, 9, 9, 9, 9, 9};
  GLfloat values[3] = {9, 9, 9};
  void *pointer = NULL;
  glSelectBuffer(5, hits);
  glFeedbackBuffer(2, GL_2D, values);
  glSelectBuffer(5, NULL);
  CHECK_EQ(glGetError(), GL_INVALID_VALUE);
  glGetPointerv(GL_SELECTION_BUFFER_POINTER, &pointer);
  CHECK(pointer == hits);

  glRenderMode(GL_SELECT);
  glPushName(3), glRecti(0, 0, 1, 1), glLoadName(4), glRecti(0, 0, 1, 1);
  CHECK_EQ(glRenderMode(GL_FEEDBACK), -1);
  CHECK(hits[0] == 1 && hits[3] == 3 && hits[4] == 1 && hits[5] == 9);
  glPassThrough(5);
  CHECK_EQ(glRenderMode(GL_RENDER), 2);
  CHECK(values[0] == GL_PASS_THROUGH_TOKEN && values[1] == 5 && values[2] == 9);
}

CASE(glu_draws_a_nurbs_surface) {
  start();
  GLfloat knots[] = {0, 0, 0, 1, 1, 1}, points[3][3][3];
  for (int u = 0; u < 3; u++)
    for (int v = 0; v < 3; v++) points[u][v][0] = u * 0.5f - 1, points[u][v][1] = v * 0.5f - 1, points[u][v][2] = 0;
  GLUnurbs *nurbs = gluNewNurbsRenderer();
  glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_AUTO_NORMAL);
  glNormal3f(1, 0, 0);
  gluBeginSurface(nurbs);
  gluNurbsSurface(nurbs, 6, knots, 6, knots, 9, 3, &points[0][0][0], 3, 3, GL_MAP2_VERTEX_3);
  gluEndSurface(nurbs);
  /* 0.2 * 0.2 of ambient light and 0.8 of diffuse. */
  CHECK_EQ(read_pixel(1, 2), 0xd6d6d6);
  CHECK_EQ(read_pixel(5, 5), 0);
  CHECK_EQ(glGetError(), GL_NO_ERROR);
}
