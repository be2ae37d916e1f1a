/* The shapes, lights and view that the workloads share. */
#include "context.h"
#include <math.h>

enum { SIZE = 512, GRID = 256 };
static float position[GRID + 1][GRID + 1][3], normal[GRID + 1][GRID + 1][3], color[GRID + 1][GRID + 1][3];
static GLuint indices[GRID * GRID * 6], cube_list, torus_list;
static int frame;

static void make_torus(void) {
  GLuint *index = indices;
  for (int i = 0; i <= GRID; i++)
    for (int j = 0; j <= GRID; j++) {
      float u = i * 2 * M_PI / GRID, v = j * 2 * M_PI / GRID, r = 1.2f + .5f * cosf(v);
      memcpy(position[i][j], (float[]){r * cosf(u), r * sinf(u), .5f * sinf(v)}, 12);
      memcpy(normal[i][j], (float[]){cosf(v) * cosf(u), cosf(v) * sinf(u), sinf(v)}, 12);
      memcpy(color[i][j], (float[]){(float)i / GRID, (float)j / GRID, .5f}, 12);
      if (i == GRID || j == GRID) continue;
      GLuint a = i * (GRID + 1) + j, b = a + GRID + 1;
      memcpy(index, (GLuint[]){a, b, b + 1, a, b + 1, a + 1}, 24);
      index += 6;
    }
}

static void torus(void) {
  for (int i = 0; i < GRID; i++) {
    gl.Begin(GL_QUAD_STRIP);
    for (int j = 0; j <= GRID; j++)
      for (int k = 0; k < 2; k++) { gl.Normal3fv(normal[i + k][j]); gl.Vertex3fv(position[i + k][j]); }
    gl.End();
  }
}

static void cube(void) {
  gl.Begin(GL_QUADS);
  for (int face = 0; face < 6; face++) {
    int axis = face % 3;
    float sign = face < 3 ? 1 : -1, n[3] = {0}, p[3];
    n[axis] = p[axis] = sign;
    gl.Normal3fv(n);
    for (int c = 0; c < 4; c++) {
      p[(axis + 1) % 3] = (c == 1 || c == 2 ? 1 : -1) * sign;
      p[(axis + 2) % 3] = c > 1 ? 1 : -1;
      gl.Vertex3fv(p);
    }
  }
  gl.End();
}

static void place(int i, int side) {
  gl.Translatef((i % side + .5f) * 4 / side - 2, (i / side + .5f) * 4 / side - 2, 0);
  gl.Rotatef(i + frame, 1, 1, 0);
  gl.Scalef(1.f / side, 1.f / side, 1.f / side);
}

static void set(GLenum cap, int on) { (on ? gl.Enable : gl.Disable)(cap); }

static void lighting_combination(int bits) {
  for (int i = 0; i < 3; i++) set(GL_LIGHT1 + i, bits >> i & 1);
  gl.LightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, bits >> 3 & 1);
  gl.LightModeli(GL_LIGHT_MODEL_TWO_SIDE, bits >> 4 & 1);
  gl.LightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, bits & 32 ? GL_SEPARATE_SPECULAR_COLOR : GL_SINGLE_COLOR);
  set(GL_COLOR_MATERIAL, bits & 64);
}

static void cubes(int side, int combinations) {
  for (int i = 0; i < side * side; i++) {
    if (combinations) lighting_combination(i % combinations);
    gl.PushMatrix();
    place(i, side);
    gl.Materialfv(GL_FRONT, GL_DIFFUSE, (float[]){i % 7 / 6.f, i % 5 / 4.f, i % 3 / 2.f, 1});
    gl.CallList(cube_list);
    gl.PopMatrix();
  }
}

static void set_up(int needs_torus) {
  static GLubyte texels[64 * 64 * 4];
  for (size_t i = 0; i < sizeof texels; i++) texels[i] = i * 37;
  gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  gl.MatrixMode(GL_PROJECTION); gl.Frustum(-.45, .45, -.45, .45, 1, 20); gl.MatrixMode(GL_MODELVIEW);
  for (int i = 1; i < 8; i++) {
    float tint[] = {i & 1 ? .3f : .1f, i & 2 ? .3f : .1f, i & 4 ? .3f : .1f, 1};
    gl.Lightfv(GL_LIGHT0 + i, GL_POSITION, (float[]){2 * cosf(i), 2 * sinf(i), 0, 1});
    gl.Lightfv(GL_LIGHT0 + i, GL_DIFFUSE, tint);
    gl.Lightfv(GL_LIGHT0 + i, GL_SPECULAR, tint);
    gl.Lightf(GL_LIGHT0 + i, GL_LINEAR_ATTENUATION, .05f);
    if (i % 2) { gl.Lightf(GL_LIGHT0 + i, GL_SPOT_CUTOFF, 40); gl.Lightf(GL_LIGHT0 + i, GL_SPOT_EXPONENT, 4); }
  }
  gl.Materialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (float[]){.5f, .5f, .5f, 1});
  gl.Materialf(GL_FRONT_AND_BACK, GL_SHININESS, 30);
  gl.Enable(GL_LIGHTING); gl.Enable(GL_LIGHT0); gl.Enable(GL_DEPTH_TEST); gl.Enable(GL_NORMALIZE);
  gl.NewList(cube_list = gl.GenLists(1), GL_COMPILE); cube(); gl.EndList();
  if (!needs_torus) return;
  make_torus();
  gl.NewList(torus_list = gl.GenLists(1), GL_COMPILE); torus(); gl.EndList();
}
