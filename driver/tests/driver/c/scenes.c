/* Draws seeded random lit scenes through OSMesa. Usage: scenes FIRST_SEED COUNT FILE
 * Prints the renderer, and writes each scene's RGBA bytes to FILE. */
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 128 };
static uint64_t state;

static float between(float low, float high) {
  state = state * 6364136223846793005u + 1442695040888963407u;
  return low + (high - low) * (state >> 40) / (1 << 24);
}

static int below(int count) { return (int)between(0, count) % count; }

static float *values(float low, float high) {
  static float four[4];
  for (int i = 0; i < 4; i++) four[i] = between(low, high);
  return four;
}

static void maybe(GLenum cap, int one_in) { (below(one_in) ? glDisable : glEnable)(cap); }

static void lights(void) {
  glEnable(GL_LIGHTING);
  for (GLenum light = GL_LIGHT0; light <= GL_LIGHT7; light++) {
    maybe(light, light == GL_LIGHT0 ? 1 : 3);
    glLightfv(light, GL_AMBIENT, values(0, .1f));
    glLightfv(light, GL_DIFFUSE, values(0, .8f));
    glLightfv(light, GL_SPECULAR, values(0, .8f));
    float *position = values(-4, 4);
    position[3] = below(3) != 0;
    glLightfv(light, GL_POSITION, position);
    glLightfv(light, GL_SPOT_DIRECTION, (float[]){-position[0], -position[1], -position[2]});
    glLightf(light, GL_SPOT_CUTOFF, position[3] && below(2) ? between(10, 90) : 180);
    glLightf(light, GL_SPOT_EXPONENT, between(0, 12));
    for (int i = 0; i < 3; i++) glLightf(light, GL_CONSTANT_ATTENUATION + i, i ? between(0, .04f) : between(.6f, 1.2f));
  }
  glLightModelfv(GL_LIGHT_MODEL_AMBIENT, values(0, .4f));
  glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, below(2));
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, below(2));
  glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SINGLE_COLOR + below(2));
  maybe(GL_NORMALIZE, 2);
}

static void materials(void) {
  static const GLenum faces[] = {GL_FRONT, GL_BACK, GL_FRONT_AND_BACK};
  static const GLenum modes[] = {GL_EMISSION, GL_AMBIENT, GL_DIFFUSE, GL_SPECULAR, GL_AMBIENT_AND_DIFFUSE};
  glDisable(GL_COLOR_MATERIAL);
  for (int side = 0; side < 2; side++) {
    for (int i = 0; i < 4; i++) glMaterialfv(faces[side], modes[i], values(0, i ? 1 : .15f));
    glMaterialf(faces[side], GL_SHININESS, between(1, 60));
  }
  /* Without a query here, Mesa 22.3 applies the calls above after colour material has written. */
  float shininess;
  glGetMaterialfv(GL_FRONT, GL_SHININESS, &shininess);
  GLenum face = faces[below(3)];
  glColorMaterial(face, modes[below(5)]);
  maybe(GL_COLOR_MATERIAL, 3);
}

static void surroundings(void) {
  static GLubyte texels[8 * 8 * 4];
  for (size_t i = 0; i < sizeof texels; i++) texels[i] = 140 + below(116);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 8, 8, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  maybe(GL_TEXTURE_2D, 3);
  glFogi(GL_FOG_MODE, (GLenum[]){GL_LINEAR, GL_EXP, GL_EXP2}[below(3)]);
  glFogf(GL_FOG_DENSITY, between(0, .15f));
  glFogf(GL_FOG_END, between(8, 20));
  glFogfv(GL_FOG_COLOR, values(0, 1));
  maybe(GL_FOG, 3);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  maybe(GL_BLEND, 5);
  maybe(GL_CULL_FACE, 5);
  glFrontFace(below(2) ? GL_CW : GL_CCW);
  glShadeModel(below(4) ? GL_SMOOTH : GL_FLAT);
}

/* An open shell, so that both sides show. */
static void shell(GLenum mode) {
  for (int band = 0; band < 8; band++) {
    glBegin(mode);
    for (int i = 0; i < 26; i++) {
      float u = i / 2 * .4f, v = (band + i % 2) * .3f - 1.2f, point[] = {cosf(v) * cosf(u), cosf(v) * sinf(u), sinf(v)};
      glColor4f(u / 5, v / 3 + .5f, .4f, .8f);
      glTexCoord2f(u / 5, v / 3);
      glNormal3fv(point);
      glVertex3fv(point);
    }
    glEnd();
  }
}

static void scene(int seed) {
  state = seed * 0x9e3779b97f4a7c15u;
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glLoadIdentity();
  glTranslatef(0, 0, -5);
  lights();
  surroundings();
  for (int object = 0; object < 3; object++) {
    materials();
    glPushMatrix();
    float *random = values(-1, 1);
    glTranslatef(random[0], random[1], random[2]);
    random = values(-1, 1);
    glRotatef(180 * random[3], random[0], random[1], random[2]);
    random = values(.9f, 1.5f);
    glScalef(random[0], random[1], random[2]);
    if (object) shell(object == 1 ? GL_QUAD_STRIP : GL_TRIANGLE_STRIP); else glCallList(1);
    glPopMatrix();
  }
  glFinish();
}

int main(int argc, char **argv) {
  static GLubyte pixels[SIZE * SIZE * 4];
  FILE *file = argc == 4 ? fopen(argv[3], "wb") : NULL;
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
  if (!file || !context || !OSMesaMakeCurrent(context, pixels, GL_UNSIGNED_BYTE, SIZE, SIZE)) return 2;
  puts((const char *)glGetString(GL_RENDERER));
  glMatrixMode(GL_PROJECTION);
  glFrustum(-.4, .4, -.4, .4, 1, 12);
  glMatrixMode(GL_MODELVIEW);
  glEnable(GL_DEPTH_TEST);
  glNewList(1, GL_COMPILE);
  shell(GL_TRIANGLE_STRIP);
  glEndList();
  for (int i = 0; i < atoi(argv[2]); i++) {
    scene(atoi(argv[1]) + i);
    fwrite(pixels, sizeof pixels, 1, file);
  }
  return fclose(file) || glGetError();
}
