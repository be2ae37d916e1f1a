/* An offscreen or window GL context, for programs that must run unchanged on any GL.
 *
 * GLCTX picks the window system: osmesa (default), egl (surfaceless pbuffer) or glx.
 * Every GL call goes through the table `gl`, filled by that system's GetProcAddress. */
#define GL_GLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <GL/glx.h>
#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define GL_CALLS(X) \
  X(Begin) X(CallList) X(Clear) X(ColorPointer) X(Disable) X(DrawElements) \
  X(Enable) X(EnableClientState) X(End) X(EndList) X(Fogf) X(Frustum) \
  X(GenLists) X(GetError) X(GetString) X(LightModeli) X(Lightf) X(Lightfv) \
  X(LoadIdentity) X(Materialf) X(Materialfv) X(MatrixMode) X(NewList) X(Normal3f) \
  X(Normal3fv) X(NormalPointer) X(PopMatrix) X(PushMatrix) X(ReadPixels) X(Rotatef) \
  X(Scalef) X(TexCoord2f) X(TexImage2D) X(TexParameteri) X(Translatef) X(Vertex3f) \
  X(Vertex3fv) X(VertexPointer) X(Viewport) X(BindBuffer) X(BindTexture) X(BlendFunc) \
  X(BufferData) X(BufferSubData) X(Color3f) X(CopyPixels) X(CopyTexSubImage2D) X(DeleteBuffers) \
  X(DeleteTextures) X(DrawArrays) X(Flush) X(GenBuffers) X(GenTextures) X(LoadName) \
  X(BindFramebuffer) X(BindRenderbuffer) X(BlitFramebuffer) X(ClearStencil) X(FramebufferRenderbuffer) \
  X(RenderbufferStorageMultisample) X(LogicOp) X(PushName) X(RenderMode) X(SelectBuffer) X(TexSubImage2D) X(Vertex2f) X(WindowPos2i) \
  X(DepthFunc) X(PolygonOffset) X(TexCoordPointer) X(BeginQuery) X(EndQuery) X(GetQueryObjectuiv)

static struct {
#define FIELD(name) __typeof__(&gl##name) name;
  GL_CALLS(FIELD)
} gl;

typedef void *(*GetProc)(const char *);

static void *must(void *p, const char *what) {
  if (!p) { fprintf(stderr, "cannot get %s\n", what); exit(2); }
  return p;
}
#define LIB(name) must(dlopen(name, RTLD_NOW | RTLD_GLOBAL), name)
#define SYM(lib, name) ((__typeof__(&name))must(dlsym(lib, #name), #name))

static GetProc open_osmesa(int w, int h) {
  void *lib = LIB("libOSMesa.so.8");
  OSMesaContext c = must(SYM(lib, OSMesaCreateContextExt)(OSMESA_RGBA, 24, 8, 0, NULL), "a context");
  if (!SYM(lib, OSMesaMakeCurrent)(c, calloc(w * h, 4), GL_UNSIGNED_BYTE, w, h)) must(NULL, "current");
  return (GetProc)SYM(lib, OSMesaGetProcAddress);
}

static GetProc open_egl(int w, int h) {
  void *lib = LIB("libEGL.so.1");
  EGLDisplay d = SYM(lib, eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  EGLint want[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                   EGL_RED_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24, EGL_NONE};
  EGLint size[] = {EGL_WIDTH, w, EGL_HEIGHT, h, EGL_NONE}, n = 0;
  EGLConfig config;
  SYM(lib, eglInitialize)(d, NULL, NULL);
  SYM(lib, eglBindAPI)(EGL_OPENGL_API);
  SYM(lib, eglChooseConfig)(d, want, &config, 1, &n);
  if (!n) must(NULL, "an EGL config");
  EGLSurface s = must(SYM(lib, eglCreatePbufferSurface)(d, config, size), "a pbuffer");
  SYM(lib, eglMakeCurrent)(d, s, s, must(SYM(lib, eglCreateContext)(d, config, NULL, NULL), "a context"));
  return (GetProc)SYM(lib, eglGetProcAddress);
}

static GetProc open_glx(int w, int h) {
  void *lib = LIB("libGL.so.1");
  Display *d = must(XOpenDisplay(NULL), "a display");
  int want[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_ALPHA_SIZE, 8, GLX_DEPTH_SIZE, 24, None};
  XVisualInfo *v = must(SYM(lib, glXChooseVisual)(d, DefaultScreen(d), want), "a visual");
  XSetWindowAttributes a = {.colormap = XCreateColormap(d, DefaultRootWindow(d), v->visual, AllocNone)};
  Window win = XCreateWindow(d, DefaultRootWindow(d), 0, 0, w, h, 0, v->depth, InputOutput, v->visual,
                             CWColormap | CWBorderPixel, &a);
  XMapWindow(d, win);
  XSync(d, False);
  SYM(lib, glXMakeCurrent)(d, win, must(SYM(lib, glXCreateContext)(d, v, NULL, True), "a context"));
  return (GetProc)SYM(lib, glXGetProcAddressARB);
}

static void glctx_open(int w, int h) {
  const char *kind = getenv("GLCTX") ? getenv("GLCTX") : "osmesa";
  GetProc get = !strcmp(kind, "glx") ? open_glx(w, h) : !strcmp(kind, "egl") ? open_egl(w, h) : open_osmesa(w, h);
#define LOAD(name) gl.name = must(get("gl" #name), "gl" #name);
  GL_CALLS(LOAD)
  gl.Viewport(0, 0, w, h);
  printf("renderer: %s\n", gl.GetString(GL_RENDERER));
}
