/* LD_PRELOAD shim that times the frames of an unmodified program, and ends it after FRAMES of them.
 * The program's own clock advances 1/30 s a frame, so that every GL draws the same frames.
 * Prints "frames FIRST_MS FRAMES_A_SECOND SLOWEST_MS RENDERER". The last two figures leave out the first frame.
 * If PICTURE is set, the last frame goes to that file as a PPM, bottom row first. */
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <GL/gl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static long swaps, readings;
static double started, first, last, slowest;

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e3 + t.tv_nsec / 1e6;
}

__attribute__((constructor)) static void start(void) { started = now(); }

/* A driver's readings must not move the program's clock. */
static int from_program(void *caller) {
  Dl_info info;
  return dladdr(caller, &info) && !strstr(info.dli_fname, ".so");
}

int gettimeofday(struct timeval *time, void *zone) {
  if (!from_program(__builtin_return_address(0))) return syscall(SYS_gettimeofday, time, zone);
  long microseconds = swaps * 33333 + readings++ * 10;
  *time = (struct timeval){1500000000 + microseconds / 1000000, microseconds % 1000000};
  return 0;
}

/* It seeds the program's random numbers. */
pid_t getpid(void) { return from_program(__builtin_return_address(0)) ? 4242 : syscall(SYS_getpid); }

static void save_if_last(int width, int height) {
  if (!getenv("PICTURE") || swaps + 1 != atoi(getenv("FRAMES"))) return;
  void *pixels = malloc(width * height * 3);
  FILE *file = fopen(getenv("PICTURE"), "wb");
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
  fprintf(file, "P6 %d %d 255\n", width, height);
  fwrite(pixels, 3, width * height, file);
  fclose(file);
}

static void count_swap(void) {
  int is_last = ++swaps == atoi(getenv("FRAMES"));
  /* A GL that works behind the program's back must not pass its debts on. */
  if (swaps == 1 || is_last) glFinish();
  double time = now();
  if (swaps == 1) first = time;
  else if (time - last > slowest) slowest = time - last;
  last = time;
  if (!is_last) return;
  printf("frames %.1f %.1f %.1f %s\n", first - started, (swaps - 1) * 1e3 / (last - first), slowest, glGetString(GL_RENDERER));
  fflush(stdout);
  _exit(0);
}

EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
  EGLint width, height;
  if (getenv("PICTURE") && eglQuerySurface(display, surface, EGL_WIDTH, &width) &&
      eglQuerySurface(display, surface, EGL_HEIGHT, &height))
    save_if_last(width, height);
  EGLBoolean swapped = ((__typeof__(&eglSwapBuffers))dlsym(RTLD_NEXT, "eglSwapBuffers"))(display, surface);
  count_swap();
  return swapped;
}

void glXSwapBuffers(Display *display, GLXDrawable drawable) {
  Window root;
  int x, y;
  unsigned width, height, border, depth;
  if (getenv("PICTURE") && XGetGeometry(display, drawable, &root, &x, &y, &width, &height, &border, &depth))
    save_if_last(width, height);
  ((__typeof__(&glXSwapBuffers))dlsym(RTLD_NEXT, "glXSwapBuffers"))(display, drawable);
  count_swap();
}
