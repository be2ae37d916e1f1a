/* The fixed clock, as a program sees it. */
#define _GNU_SOURCE
#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>
#include <errno.h>
#include <linux/futex.h>
#include <poll.h>
#include <semaphore.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

#include "check.h"

enum { NOON_OF_2020 = 1577880000, YEAR = 365 * 86400 };

static void start(void) {
  static unsigned pixel;
  CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1));
}

static void frame(void) { draw_quarter(RED), glFinish(); }

static long long microseconds_of(struct timespec time) { return time.tv_sec * 1000000LL + time.tv_nsec / 1000; }

static long long microseconds(clockid_t clock) {
  struct timespec now;
  CHECK(!clock_gettime(clock, &now));
  return microseconds_of(now);
}

static long long true_microseconds(void) {
  struct timespec now;
  syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &now);
  return microseconds_of(now);
}

static struct timespec in_20_ms(clockid_t clock) {
  long long then = microseconds(clock) + 20000;
  return (struct timespec){then / 1000000, then % 1000000 * 1000};
}

CASE(sixty_frames_are_a_second_on_every_clock) {
  CHECK_EQ(time(NULL), NOON_OF_2020);
  CHECK_EQ(localtime(&(time_t){NOON_OF_2020})->tm_hour, 12);
  long long before = microseconds(CLOCK_MONOTONIC);
  start();
  for (int i = 0; i < 3; i++) frame();
  struct timeval day;
  gettimeofday(&day, NULL);
  CHECK(day.tv_sec == NOON_OF_2020 && day.tv_usec == 50000);
  for (int i = 3; i < 60; i++) frame();
  CHECK_EQ(microseconds(CLOCK_MONOTONIC) - before, 1000000);
  CHECK_EQ(microseconds(CLOCK_MONOTONIC_RAW) - before, 1000000);
  CHECK_EQ(time(NULL), NOON_OF_2020 + 1);
  CHECK_EQ(clock(), CLOCKS_PER_SEC);
}

#define CHECK_WAITS_20_MS(wait) \
  do { \
    long long seen = microseconds(CLOCK_MONOTONIC), truly = true_microseconds(); \
    CHECK(wait); \
    CHECK_EQ(microseconds(CLOCK_MONOTONIC) - seen, 20000); \
    CHECK(true_microseconds() - truly >= 20000); \
  } while (0)

CASE(a_wait_moves_the_clock_by_its_length_and_takes_that_long) {
  struct timespec length = {0, 20000000}, end;
  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  sem_t semaphore;
  sem_init(&semaphore, 0, 0), pthread_mutex_lock(&mutex);
  CHECK_WAITS_20_MS(!usleep(20000));
  CHECK_WAITS_20_MS(!nanosleep(&length, NULL));
  CHECK_WAITS_20_MS(!poll(NULL, 0, 20));
  CHECK_WAITS_20_MS(!select(0, NULL, NULL, NULL, &(struct timeval){0, 20000}));
  CHECK_WAITS_20_MS(!pselect(0, NULL, NULL, NULL, &length, NULL));
  end = in_20_ms(CLOCK_MONOTONIC);
  CHECK_WAITS_20_MS(!clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL));
  end = in_20_ms(CLOCK_REALTIME);
  CHECK_WAITS_20_MS(pthread_cond_timedwait(&condition, &mutex, &end) == ETIMEDOUT);
  end = in_20_ms(CLOCK_REALTIME);
  CHECK_WAITS_20_MS(sem_timedwait(&semaphore, &end) && errno == ETIMEDOUT);

  long long before = microseconds(CLOCK_MONOTONIC);
  CHECK_EQ(poll(&(struct pollfd){STDOUT_FILENO, POLLOUT}, 1, 5000), 1);
  CHECK(nanosleep(&(struct timespec){0, -1}, NULL) && errno == EINVAL);
  CHECK_EQ(microseconds(CLOCK_MONOTONIC), before);
}

CASE(a_frame_lasts_a_sixtieth_or_as_long_as_its_waits) {
  start();
  long long before = microseconds(CLOCK_MONOTONIC);
  for (int i = 0; i < 3; i++) usleep(10000), frame();
  CHECK_EQ(microseconds(CLOCK_MONOTONIC) - before, 50000);
  for (int i = 0; i < 3; i++) frame(), usleep(40000);
  CHECK_EQ(microseconds(CLOCK_MONOTONIC) - before, 50000 + 16666 + 120000);
  frame();
  CHECK_EQ(microseconds(CLOCK_MONOTONIC) - before, 50000 + 33333 + 120000);
}

CASE(a_program_that_waits_by_reading_the_clock_goes_on) {
  long long end = microseconds(CLOCK_MONOTONIC) + 250000;
  while (microseconds(CLOCK_MONOTONIC) < end) continue;
  CHECK_EQ(microseconds(CLOCK_MONOTONIC), end);
}

static void *wait_for_30_ms(void *unused) {
  for (long long end = microseconds(CLOCK_MONOTONIC) + 30000; microseconds(CLOCK_MONOTONIC) < end;) usleep(1000);
  return unused;
}

static void *wait_for_ever(void *unused) { return poll(NULL, 0, -1), unused; }

CASE(other_threads_wait_without_moving_it) {
  start();
  long long before = microseconds(CLOCK_MONOTONIC);
  on_threads(3, wait_for_30_ms);
  pthread_t cancelled;
  CHECK(!pthread_create(&cancelled, NULL, wait_for_ever, NULL) && !pthread_cancel(cancelled));
  CHECK(!pthread_join(cancelled, NULL));
  CHECK_EQ(microseconds(CLOCK_MONOTONIC), before);
}

static void *read_lock(void *lock) { return pthread_rwlock_rdlock(lock), NULL; }

#define CHECK_DEADLINE(clock, wait) (end = in_20_ms(clock)); CHECK_WAITS_20_MS(wait)

CASE(every_deadline_is_on_the_fixed_clock) {
  struct timespec end;
  pthread_t thread;
  pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
  mtx_t mutex;
  cnd_t condition;
  int word = 0;
  mtx_init(&mutex, mtx_timed), mtx_lock(&mutex), cnd_init(&condition);
  CHECK(!pthread_create(&thread, NULL, read_lock, &lock) && !pthread_join(thread, NULL));
  CHECK(!pthread_create(&thread, NULL, wait_for_ever, NULL));
  CHECK_DEADLINE(CLOCK_REALTIME, cnd_timedwait(&condition, &mutex, &end) == thrd_timedout);
  CHECK_DEADLINE(CLOCK_REALTIME, mtx_timedlock(&mutex, &end) == thrd_timedout);
  CHECK_DEADLINE(CLOCK_REALTIME, pthread_timedjoin_np(thread, NULL, &end) == ETIMEDOUT);
  CHECK_DEADLINE(CLOCK_MONOTONIC, pthread_clockjoin_np(thread, NULL, CLOCK_MONOTONIC, &end) == ETIMEDOUT);
  CHECK_DEADLINE(CLOCK_REALTIME, pthread_rwlock_timedwrlock(&lock, &end) == ETIMEDOUT);
  CHECK_DEADLINE(CLOCK_MONOTONIC, pthread_rwlock_clockwrlock(&lock, CLOCK_MONOTONIC, &end) == ETIMEDOUT);
  /* As std::future waits. */
  CHECK_DEADLINE(CLOCK_MONOTONIC, syscall(SYS_futex, &word, FUTEX_WAIT_BITSET_PRIVATE, 0, &end, NULL, ~0) && errno == ETIMEDOUT);
  CHECK_DEADLINE(CLOCK_REALTIME, syscall(SYS_futex, &word, FUTEX_WAIT_BITSET | FUTEX_CLOCK_REALTIME, 0, &end, NULL, ~0) && errno == ETIMEDOUT);
  end = (struct timespec){0, 20000000};
  CHECK_WAITS_20_MS(syscall(SYS_futex, &word, FUTEX_WAIT, 0, &end) && errno == ETIMEDOUT);
  CHECK_WAITS_20_MS(!thrd_sleep(&end, NULL));
  CHECK(syscall(SYS_futex, &word, FUTEX_WAIT, 1, &end) == -1 && errno == EAGAIN);
}

static int real_readings;
static void *count_real_reading(void *unused) { return real_readings += time(NULL) > NOON_OF_2020 + YEAR, unused; }

static void on_message(GLenum source, GLenum type, GLuint id, GLenum level, GLsizei n, const char *text, const void *own) {
  count_real_reading(NULL), on_threads(1, count_real_reading);
}

CASE(the_drivers_calls_and_their_threads_keep_the_real_clock) {
  start();
  ((PFNGLDEBUGMESSAGECALLBACKPROC)OSMesaGetProcAddress("glDebugMessageCallback"))(on_message, NULL);
  glEnable(GL_DEBUG_OUTPUT), glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS), glLineWidth(-1);
  CHECK_EQ(real_readings, 2);
  count_real_reading(NULL), on_threads(1, count_real_reading);
  CHECK_EQ(real_readings, 2);
}

CASE(print_a_seed) {
  unsigned seed = time(NULL);
  seed ^= getpid();
  CHECK_EQ(getpid(), syscall(SYS_getpid));
  printf("%u\n", seed);
}
