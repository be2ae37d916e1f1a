/* Prints three things that the options for a better picture change: the middle of a spot light's beam, a pixel that is
 * half covered, and a white stripe seen at a slant. Each is a red from 0 to 255. */
#include "glx.h"

static void report(int x, int y) {
  printf("%ld\n", read_pixel(x, y) >> 16);
  clear_to(0);
}

CASE(in_a_window) {
  start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 8, 8);
  CHECK_EQ(integer(GL_SAMPLE_BUFFERS), 0);
  clear_to(0);
  glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
  glLightfv(GL_LIGHT0, GL_POSITION, (float[]){0.125, 0.125, 1, 1});
  glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 20);
  glRectf(-1, -1, 1, 1);
  report(4, 4);

  glDisable(GL_LIGHTING);
  glRectf(-1, -1, 0.12, 1);
  report(4, 4);

  GLubyte stripes[64];
  for (int i = 0; i < 64; i++) stripes[i] = i % 8 < 4 ? 0 : 255;
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 8, 8, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, stripes);
  glEnable(GL_TEXTURE_2D);
  glBegin(GL_TRIANGLE_STRIP);
  for (int i = 0; i < 4; i++) glTexCoord2f(i % 2, i / 2 * 8), glVertex2f(i % 2 * 2 - 1, i / 2 * 2 - 1);
  glEnd();
  report(5, 4);
}
