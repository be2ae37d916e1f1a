/* The start of every generated program. Build one with `cc FILE -lEGL -lGL`.
 * It prints its renderer, and writes all that it looks at to the file that its argument names. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static EGLDisplay display;
static EGLSurface surfaces[2];
static EGLContext contexts[2];
static FILE *results;
/* Where in its pixel a vertex of a point or a line lies. NUDGE="X Y" moves it by that many 64ths. */
static float shift[2];
static unsigned char client[2][1 << 21], seen[1 << 21];
/* Each context has a framebuffer object to draw to and one to blit from, and depth and stencil of 4 to 64 pixels. */
static GLuint framebuffers[2][2], depth_stencil[2][5], renderbuffer;

static void use_context(int number) { eglMakeCurrent(display, surfaces[number], surfaces[number], contexts[number]); }

static void look(int bytes) {
  GLenum error = glGetError();
  if (error) fprintf(stderr, "GL error %#x\n", error), exit(1);
  fwrite(seen, 1, bytes, results);
}

/* Bytes that differ from their neighbours. As multiples of 17, they stay so under sums and logic operations. */
static unsigned char *noise(unsigned seed) {
  static unsigned char bytes[4 * 64 * 64];
  for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = 17 * ((seed = seed * 1664525 + 1013904223) >> 28);
  return bytes;
}

static void write_mapped(GLenum target, GLenum access, int offset, const void *bytes, int count) {
  memcpy((char *)glMapBuffer(target, access) + offset, bytes, count);
  glUnmapBuffer(target);
}

static void set_up_context(int number) {
  use_context(number);
  glClearDepth(19 / 32.); /* So that every comparison passes for some draws. */
  glGenFramebuffers(2, framebuffers[number]);
  glGenRenderbuffers(5, depth_stencil[number]);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[number][0]);
  for (int i = 0; i < 5; i++) {
    glBindRenderbuffer(GL_RENDERBUFFER, depth_stencil[number][i]);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 4 << i, 4 << i);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER, depth_stencil[number][i]);
    glDrawBuffer(GL_NONE), glReadBuffer(GL_NONE);
    glClear(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  }
  glDrawBuffer(GL_COLOR_ATTACHMENT0), glReadBuffer(GL_COLOR_ATTACHMENT0);
  if (!number) {
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 64, 64);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
    glClear(GL_COLOR_BUFFER_BIT);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glDisable(GL_DITHER);
  glPixelStorei(GL_PACK_ALIGNMENT, 1), glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glMatrixMode(GL_PROJECTION), glOrtho(0, 64, 0, 64, -8, 8), glMatrixMode(GL_MODELVIEW);
  glEnable(GL_LIGHT0), glLightfv(GL_LIGHT0, GL_POSITION, (float[]){1, 2, 3, 0}), glEnable(GL_COLOR_MATERIAL);
  glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD), glFogi(GL_FOG_MODE, GL_LINEAR), glFogfv(GL_FOG_COLOR, (float[]){0, 1, 1, 1});
  glFinish();
}

static void start(const char *file, int context_count) {
  EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_RED_SIZE, 8,
                     EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_STENCIL_SIZE, 8, EGL_NONE};
  EGLint size[] = {EGL_WIDTH, 64, EGL_HEIGHT, 64, EGL_NONE}, count, red;
  EGLConfig configs[64], *config = configs;
  display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  eglInitialize(display, NULL, NULL), eglBindAPI(EGL_OPENGL_API);
  if (!eglChooseConfig(display, wanted, configs, 64, &count) || !count) fputs("no EGL config\n", stderr), exit(1);
  while (eglGetConfigAttrib(display, *config, EGL_RED_SIZE, &red) && red != 8) config++;
  for (int i = 0; i < context_count; i++) {
    surfaces[i] = eglCreatePbufferSurface(display, *config, size);
    contexts[i] = eglCreateContext(display, *config, contexts[0], NULL);
    set_up_context(i);
  }
  use_context(0);
  if (getenv("NUDGE")) sscanf(getenv("NUDGE"), "%f %f", shift, shift + 1);
  for (int i = 0; i < 2; i++) shift[i] = (34 + shift[i]) / 64;
  puts((const char *)glGetString(GL_RENDERER));
  results = fopen(file ? file : "/dev/null", "wb");
}
