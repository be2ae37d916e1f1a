#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/osmesa.h>

#include "glx.h"

static void print_version(int has_context) { printf("%.3s\n", has_context ? (const char *)glGetString(GL_VERSION) : "no"); }

static unsigned pixel;

static int make_osmesa(int major, int minor) {
  OSMesaContext made = OSMesaCreateContextAttribs(LIST(OSMESA_CONTEXT_MAJOR_VERSION, major, OSMESA_CONTEXT_MINOR_VERSION, minor), NULL);
  return made && OSMesaMakeCurrent(made, &pixel, GL_UNSIGNED_BYTE, 1, 1);
}

CASE(osmesa) { print_version(make_osmesa(2, 1)); }

CASE(glx) {
  open_display(), catch_errors();
  int *wanted = LIST(GLX_CONTEXT_MAJOR_VERSION_ARB, 2, GLX_CONTEXT_MINOR_VERSION_ARB, 1);
  context = FIND(glXCreateContextAttribsARB)(display, pbuffer_config(), NULL, True, wanted);
  print_version(context && glXMakeCurrent(display, new_pbuffer(1), context));
}

CASE(egl) {
  EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  EGLConfig config;
  CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglGetConfigs(egl, &config, 1, &(EGLint){0}));
  EGLContext made = eglCreateContext(egl, config, NULL, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 2, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE});
  print_version(made && eglMakeCurrent(egl, NULL, NULL, made));
}

/* Draws green if it sees GLSL, and red otherwise. */
CASE(adapts) {
  CHECK(make_osmesa(1, 0));
  clear_to(glGetString(GL_SHADING_LANGUAGE_VERSION) ? GREEN : RED), glFinish();
}

CASE(calls_shader_functions) {
  CHECK(make_osmesa(1, 0));
  CHECK(!glCreateShader(GL_VERTEX_SHADER) && glGetError() == GL_INVALID_OPERATION);
  CHECK(!glCreateProgram() && glGetError() == GL_INVALID_OPERATION);
  glActiveTexture(GL_TEXTURE4);
  CHECK(glGetError() == GL_INVALID_ENUM && !OSMesaGetProcAddress("glUseProgram"));
}
