#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <GL/osmesa.h>

#include "glx.h"

#define CHECK_REFUSED(call) (CHECK(!(call)), CHECK_EQ(glGetError(), GL_INVALID_OPERATION))

CASE(linked) {
  unsigned pixel;
  CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1));
  CHECK_REFUSED(glIsTransformFeedback(1));
  CHECK_REFUSED(glGetStringi(GL_EXTENSIONS, 0));
  CHECK_REFUSED((glResetHistogram(GL_HISTOGRAM), 0));
}

static void check_found(__GLXextFuncPtr (*find)(const char *)) {
  CHECK_REFUSED(((PFNGLISTRANSFORMFEEDBACKPROC)find("glIsTransformFeedback"))(1));
  CHECK_REFUSED(((PFNGLGETSTRINGIPROC)find("glGetStringi"))(GL_EXTENSIONS, 0));
  CHECK_REFUSED(((PFNGLGENPATHSNVPROC)find("glGenPathsNV"))(1));
}

CASE(found_through_glx) { start(LIST(GLX_RGBA), 1, 1), check_found((void *)glXGetProcAddress); }

CASE(found_through_egl) {
  EGLDisplay egl = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  EGLConfig config;
  CHECK(eglInitialize(egl, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) && eglGetConfigs(egl, &config, 1, &(EGLint){0}));
  CHECK(eglMakeCurrent(egl, NULL, NULL, eglCreateContext(egl, config, NULL, NULL)));
  check_found(eglGetProcAddress);
}
