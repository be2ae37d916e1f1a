/* What the C test programs share. A program is a set of cases, and its first argument picks one. */
#include <GL/gl.h>
#include <GL/glext.h>
#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) \
  ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#define CHECK_EQ(actual, expected) check_equal((long)(actual), (long)(expected), #actual, __FILE__, __LINE__)

static inline void check_equal(long actual, long expected, const char *what, const char *file, int line) {
  if (actual == expected) return;
  fprintf(stderr, "%s:%d: %s is %ld (%#lx), not %ld (%#lx)\n", file, line, what, actual, actual, expected, expected);
  exit(1);
}

static struct { const char *name; void (*run)(void); } cases[64];
static int case_count;

#define CASE(function) \
  static void function(void); \
  __attribute__((constructor)) static void add_##function(void) { \
    cases[case_count].name = #function; \
    cases[case_count++].run = function; \
  } \
  static void function(void)

int main(int argc, char **argv) {
  for (int i = 0; argc > 1 && i < case_count; i++) {
    if (strcmp(argv[1], cases[i].name)) continue;
    cases[i].run();
    return 0;
  }
  fprintf(stderr, "no such case\n");
  return 2;
}

enum { RED = 0xff0000, GREEN = 0x00ff00, BLUE = 0x0000ff, WHITE = 0xffffff };

static inline void clear_to(long rgb) {
  glClearColor((rgb >> 16) / 255.0f, (rgb >> 8 & 255) / 255.0f, (rgb & 255) / 255.0f, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

/* Fills the lower left quarter of the viewport. */
static inline void draw_quarter(long rgb) {
  glColor3ub(rgb >> 16, rgb >> 8 & 255, rgb & 255);
  glRectf(-1, -1, 0, 0);
}

static inline long read_pixel(int x, int y) {
  unsigned char rgba[4] = {1, 2, 3, 4};
  glReadPixels(x, y, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
  return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

static inline int integer(GLenum name) {
  GLint values[4] = {-1};
  glGetIntegerv(name, values);
  return values[0];
}

/* KHR_debug: a debug context has the flag, and starts with its output on. */
static inline void check_debug_context(int is_debug) {
  CHECK_EQ(integer(GL_CONTEXT_FLAGS), is_debug ? GL_CONTEXT_FLAG_DEBUG_BIT : 0);
  CHECK_EQ(glIsEnabled(GL_DEBUG_OUTPUT), is_debug);
}

/* Runs `work` on `count` threads at once, each with its number, and waits for them. */
static inline void on_threads(int count, void *(*work)(void *)) {
  pthread_t threads[count];
  for (size_t i = 0; i < count; i++) CHECK(!pthread_create(&threads[i], NULL, work, (void *)i));
  for (int i = 0; i < count; i++) CHECK(!pthread_join(threads[i], NULL));
}

#ifndef _WIN32
static inline long heap_in_use(void) {
  struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

/* Calls `cycle` `count` times after a warm-up. The heap may grow by 1 MB, far less than a context or buffer each. */
static inline void check_no_leak(int count, void (*cycle)(void)) {
  for (int i = 0; i < 20; i++) cycle();
  long before = heap_in_use();
  for (int i = 0; i < count; i++) cycle();
  long grown = heap_in_use() - before;
  CHECK_EQ(grown > 1 << 20 ? grown : 0, 0);
}
#endif
