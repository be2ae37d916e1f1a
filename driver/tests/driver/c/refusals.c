#include <GL/osmesa.h>
#include <sys/resource.h>

#include "check.h"

static unsigned pixel;

static void ask_for_too_much(void) { CHECK(!OSMesaCreateContextAttribs((int[]){OSMESA_CONTEXT_MAJOR_VERSION, 3, 0}, NULL)); }

static void start(void) { CHECK(OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1)); }

CASE(falls_back) { ask_for_too_much(), start(); }

CASE(keeps_its_first_context) { start(), ask_for_too_much(), clear_to(RED), glFinish(); }

/* SDL starts with a context that it only asks about extensions. */
CASE(gives_up) { start(), ask_for_too_much(); }

CASE(aborts) { setrlimit(RLIMIT_CORE, &(struct rlimit){0}), ask_for_too_much(), abort(); }

CASE(waits) { ask_for_too_much(), getchar(); }

/* VTK takes whatever context it can get, and only then finds that it is not enough. */
CASE(falls_back_and_fails) { ask_for_too_much(), start(), exit(1); }

CASE(falls_back_and_aborts) { setrlimit(RLIMIT_CORE, &(struct rlimit){0}), ask_for_too_much(), start(), abort(); }

CASE(fails_for_another_reason) { ask_for_too_much(), start(), clear_to(RED), exit(1); }
