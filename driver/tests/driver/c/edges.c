#include "drawing.h"

static void use_frustum(double farthest) {
  glMatrixMode(GL_PROJECTION);
  glLoadIdentity();
  glFrustum(-1, 1, -1, 1, 1, farthest);
  glMatrixMode(GL_MODELVIEW);
}

static void line(float x0, float y0, float z0, float x1, float y1, float z1) {
  glBegin(GL_LINES);
  glVertex3f(x0, y0, z0);
  glVertex3f(x1, y1, z1);
  glEnd();
}

/* Fills the view of `use_frustum`, at a slant. */
static void slanted_wall(void) {
  glBegin(GL_QUADS);
  glVertex3f(-3, -3, -2), glVertex3f(9, -9, -7), glVertex3f(13, 13, -10), glVertex3f(-7, 7, -5);
  glEnd();
}

CASE(an_alpha_equals_the_same_reference) {
  start(64);
  use_frustum(20);
  glEnable(GL_ALPHA_TEST);
  for (int i = 0; i <= 20; i++) {
    glColor4f(1, 0, 0, i / 20.0f);
    for (GLenum func = GL_LESS; func <= GL_GEQUAL; func++) {
      glAlphaFunc(func, i / 20.0f);
      clear_to(0);
      slanted_wall();
      CHECK_EQ(count_pixels(RED), func & 2 ? 64 * 64 : 0);
    }
  }
}

CASE(offset_comes_after_clipping_and_is_clamped) {
  start(32);
  use_pixels(32, 0, 1);
  glEnable(GL_POLYGON_OFFSET_FILL), glEnable(GL_POLYGON_OFFSET_LINE), glEnable(GL_POLYGON_OFFSET_POINT);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);
  struct { GLenum mode; int pixels; } modes[] = {{GL_FILL, 400}, {GL_LINE, 80}, {GL_POINT, 4}};
  for (int i = 0; i < 6; i++) {
    int at_far_plane = i / 3;
    glPolygonMode(GL_FRONT_AND_BACK, modes[i % 3].mode);
    glPolygonOffset(at_far_plane ? 1 : -1, at_far_plane ? 9 : -9);
    clear_to(0);
    square(5.5, 5.5, 20, -at_far_plane);
    CHECK_EQ(count_pixels(WHITE), modes[i % 3].pixels);
    CHECK_EQ(read_depth(5, 5) * 1e6 + 0.5, at_far_plane * 1e6);
  }
}

CASE(the_clip_volume_includes_its_planes) {
  start(32);
  float nears[] = {1, 0.1, 0.5, 3, -7, 100}, spans[] = {1, 2, 9, 99, 999.9, 5000};
  for (int i = 0; i < 72; i++) {
    float near = nears[i % 6], far = near + spans[i / 6 % 6], z = i < 36 ? -near : -far;
    use_pixels(32, near, far);
    clear_to(0);
    square(0, 0, 20, z);
    line(0, 30.5, z, 10, 30.5, z);
    glBegin(GL_POINTS);
    glVertex3f(25.5, 25.5, z);
    glEnd();
    glRasterPos3f(1, 1, z);
    /* Mesa's rounding loses some of these too. */
    if (!is_gouraud() && (near != 1 || i >= 36)) continue;
    CHECK_EQ(count_pixels(WHITE), 411);
    CHECK(integer(GL_CURRENT_RASTER_POSITION_VALID));
    clear_to(0);
    square(0, 0, 20, z + (i < 36 ? 1e-3 : -1e-3) * (far - near));
    CHECK_EQ(count_pixels(WHITE), 0);
  }
}

CASE(depth_survives_a_round_trip) {
  start(64);
  use_frustum(12);
  static GLuint saved[64 * 64];
  GLenum types[] = {GL_FLOAT, GL_UNSIGNED_INT};
  glEnable(GL_DEPTH_TEST);
  for (int i = 0; i < 3; i++) {
    glDepthFunc(GL_ALWAYS);
    slanted_wall();
    glWindowPos2i(0, 0);
    if (i < 2) {
      glReadPixels(0, 0, 64, 64, GL_DEPTH_COMPONENT, types[i], saved);
      clear_to(0);
      glDrawPixels(64, 64, GL_DEPTH_COMPONENT, types[i], saved);
    } else {
      glCopyPixels(0, 0, 64, 64, GL_DEPTH);
    }
    glClear(GL_COLOR_BUFFER_BIT);
    glDepthFunc(GL_EQUAL);
    slanted_wall();
    /* Mesa keeps only floats whole. */
    if (i == 0 || is_gouraud()) CHECK_EQ(count_pixels(WHITE), 64 * 64);
  }
}

CASE(clipping_interpolates_lit_colours) {
  start(512);
  use_frustum(200);
  glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
  glLightfv(GL_LIGHT0, GL_POSITION, (float[]){0, 0, -3, 1});
  glNormal3f(0, 1, 0);
  glLineWidth(3);
  line(0, -3, 97, 0, -3, -103);
  CHECK_PIXEL(256, 2, 0x101010);

  glDisable(GL_LIGHTING);
  glBegin(GL_LINES);
  glColor3f(3, 0, 0), glVertex3f(-30, 0, -10);
  glColor3f(0, 0, 1), glVertex3f(10, 0, -10);
  glEnd();
  CHECK_PIXEL(0, 256, 0x800080);
}

CASE(lines_reach_far_beyond_the_window) {
  start(512);
  for (float reach = 2e2; reach < 1e8; reach *= 10) {
    clear_to(0);
    line(-reach, -reach, 0, 512 + reach, 512 + reach, 0);
    CHECK_EQ(count_pixels(WHITE), 512);
  }
}

CASE(the_viewport_clips_geometry_rather_than_pixels) {
  start(64);
  use_pixels(32, -1, 1);
  glViewport(16, 16, 32, 32);
  for (int width = 1; width <= 3; width += 2) {
    glLineWidth(width);
    clear_to(0);
    line(0, -100, 0, 0, 100, 0);
    CHECK_EQ(count_pixels(WHITE), 32 * width);
    clear_to(0);
    line(-100, 32, 0, 100, 32, 0);
    CHECK_EQ(count_pixels(WHITE), 32 * width);
  }
}

/* In these two Mesa 22.3 is wrong, and with it xscreensaver's extrusion and handsy. */

/* Section 2.14.3: the back diffuse colour follows the current colour, and the ambient one stays. Mesa gives 0x9effff. */
CASE(a_back_face_tracks_the_colours_of_its_vertices) {
  start(8);
  glEnable(GL_LIGHTING), glEnable(GL_LIGHT0), glEnable(GL_COLOR_MATERIAL);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glColorMaterial(GL_BACK, GL_DIFFUSE);
  glMaterialfv(GL_FRONT_AND_BACK, GL_AMBIENT, (float[]){0.6, 0.6, 0.4, 1});
  glBegin(GL_TRIANGLE_STRIP);
  for (int i = 0; i < 4; i++) glColor3f(0.5, 0.25, 0), glNormal3f(0, 0, -1), glVertex2f(i / 2 * 8, i % 2 * 8);
  glEnd();
  if (is_gouraud()) CHECK_PIXEL(4, 4, 0x9e5e14);
}

/* Section 3.4.3: coverage is a share of the pixel's area in the window. Mesa interpolates it in perspective. */
CASE(a_smooth_line_that_recedes_keeps_its_width) {
  start(64);
  use_frustum(50);
  glEnable(GL_LINE_SMOOTH), glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ZERO);
  glLineWidth(3);
  line(0, -1.8, -2, 0, 18, -20);
  long across[] = {0, 0x808080, WHITE, WHITE, 0x808080, 0};
  for (int i = 0; i < 6 * 5 && is_gouraud(); i++) CHECK_PIXEL(29 + i % 6, 10 + i / 6 * 11, across[i % 6]);
}
