#define _GNU_SOURCE
#include <EGL/egl.h>
#include <GL/osmesa.h>
#include <dirent.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "glx.h"

/* The child ends through `exit`, so that its exit handlers are tested too. */
static void in_child(void (*work)(void)) {
  int status;
  pid_t child = fork();
  if (!child) alarm(100), work(), exit(0);
  CHECK(waitpid(child, &status, 0) == child);
  CHECK_EQ(status, 0);
}

static void check_drawing(void) {
  clear_to(BLUE), draw_quarter(RED);
  CHECK(read_pixel(0, 0) == RED && read_pixel(3, 3) == BLUE);
}

static unsigned pixels[64 * 64];
static OSMesaContext osmesa;

static void start_osmesa(void) {
  CHECK(OSMesaMakeCurrent(osmesa = OSMesaCreateContext(OSMESA_RGBA, NULL), pixels, GL_UNSIGNED_BYTE, 4, 4));
}

static void use_osmesa(void) { start_osmesa(), check_drawing(), OSMesaMakeCurrent(NULL, NULL, 0, 0, 0); }

static void use_glx(void) {
  Window window = start(LIST(GLX_RGBA, GLX_DOUBLEBUFFER), 4, 4);
  check_drawing(), glXSwapBuffers(display, window);
  CHECK_SHOWN(window, 4, 4, BLUE, RED);
  glXMakeCurrent(display, None, NULL), glXDestroyContext(display, context), XCloseDisplay(display);
}

static EGLDisplay egl;

static void use_egl(void) {
  EGLConfig config;
  CHECK(eglChooseConfig(egl, (EGLint[]){EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_NONE}, &config, 1, &(EGLint){0}));
  EGLSurface surface = eglCreatePbufferSurface(egl, config, (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE});
  CHECK(eglBindAPI(EGL_OPENGL_API) && eglMakeCurrent(egl, surface, surface, eglCreateContext(egl, config, NULL, NULL)));
  check_drawing(), eglMakeCurrent(egl, NULL, NULL, NULL);
}

static void use_osmesa_and_fork_again(void) { use_osmesa(), in_child(use_osmesa); }

CASE(a_child_can_use_osmesa_once_it_is_released) { use_osmesa(), in_child(use_osmesa_and_fork_again), use_osmesa(); }

CASE(a_child_can_use_glx_once_it_is_released) { use_glx(), in_child(use_glx), use_glx(); }

CASE(a_child_can_use_its_parents_egl_display) {
  unsetenv("DISPLAY");
  CHECK(eglInitialize(egl = eglGetDisplay(EGL_DEFAULT_DISPLAY), NULL, NULL));
  use_egl(), in_child(use_egl), use_egl();
}

static void find_gl_refused(void) {
  clear_to(GREEN), glFinish();
  CHECK_EQ(glGetError(), GL_INVALID_OPERATION);
  CHECK(!OSMesaMakeCurrent(osmesa, pixels, GL_UNSIGNED_BYTE, 4, 4) && !OSMesaCreateContext(OSMESA_RGBA, NULL));
  OSMesaDestroyContext(osmesa);
}

CASE(forked_while_current) { start_osmesa(), check_drawing(), in_child(find_gl_refused), check_drawing(); }

/* Draws enough for the state to be compiled in the background. */
static void draw_a_lot(void) {
  glEnable(GL_LIGHTING), clear_to(BLUE);
  for (int i = 0; i < 2000; i++) glRectf(-1, -1, 1, 1);
  glFinish();
}

static void check_other_threads_block(int signal) {
  DIR *threads = opendir("/proc/self/task");
  for (struct dirent *thread; (thread = readdir(threads));) {
    char line[300];
    unsigned long long blocked;
    snprintf(line, sizeof line, "/proc/self/task/%s/status", thread->d_name);
    FILE *status = atoi(thread->d_name) && atoi(thread->d_name) != getpid() ? fopen(line, "r") : NULL;
    if (!status) continue;
    /* A thread that is ending shows no mask, and no count of threads either. */
    for (int count = 0; fgets(line, sizeof line, status);) {
      sscanf(line, "Threads: %d", &count);
      if (count && sscanf(line, "SigBlk: %llx", &blocked)) CHECK(blocked >> (signal - 1) & 1);
    }
    fclose(status);
  }
  closedir(threads);
}

CASE(other_threads_take_no_signals) {
  start_osmesa(), glEnable(GL_FOG);
  /* The first few states are compiled at once, and later ones on a thread of their own. */
  for (int frame = 0; frame < 200; frame++) {
    glFogi(GL_FOG_MODE, frame & 1 ? GL_EXP : GL_LINEAR), glEnable(GL_LIGHT0 + frame / 50);
    draw_a_lot(), check_other_threads_block(SIGUSR1);
  }
  sigset_t own;
  CHECK(!sigprocmask(SIG_BLOCK, NULL, &own) && !sigismember(&own, SIGUSR1));
}

static void clean_up(void) { glFinish(), OSMesaDestroyContext(osmesa), puts("cleaned up"); }

static void quit(int signal) { exit(0); }

/* The fault comes in the middle of the flush, while the driver holds the framebuffer. */
CASE(exit_from_a_handler) {
  atexit(clean_up), signal(SIGSEGV, quit);
  CHECK(OSMesaMakeCurrent(osmesa = OSMesaCreateContext(OSMESA_RGBA, NULL), (void *)16, GL_UNSIGNED_BYTE, 4, 4));
  clear_to(RED), glFinish();
  CHECK(!"the handler should have run");
}
