/* Programs that move by their toolkit's timers. Each frame is one colour, which as a number is the time in ms. */
#define SDL_MAIN_HANDLED
#include <GL/freeglut.h>
#include <SDL2/SDL.h>

#include "check.h"

static void glut_frame(void) { clear_to(glutGet(GLUT_ELAPSED_TIME)), glutSwapBuffers(); }

static void glut_start(void) {
  glutInit(&(int){1}, (char *[]){"animation", NULL});
  glutInitDisplayMode(GLUT_RGBA | GLUT_DOUBLE), glutInitWindowSize(16, 16), glutCreateWindow("animation");
  glutDisplayFunc(glut_frame);
}

static void glut_tick(int interval) { glutPostRedisplay(), glutTimerFunc(interval, glut_tick, interval); }

CASE(glut_idle) { glut_start(), glutIdleFunc(glutPostRedisplay), glutMainLoop(); }

CASE(glut_timer) { glut_start(), glutTimerFunc(40, glut_tick, 40), glutMainLoop(); }

static SDL_Window *window;
static Uint32 first_tick;

static void sdl_start(void) {
  CHECK(!SDL_Init(SDL_INIT_VIDEO | SDL_INIT_TIMER));
  CHECK(SDL_GL_CreateContext(window = SDL_CreateWindow("animation", 0, 0, 16, 16, SDL_WINDOW_OPENGL)));
  first_tick = SDL_GetTicks();
}

static void sdl_frame(Uint32 time) { clear_to(time), SDL_GL_SwapWindow(window); }

CASE(sdl_delay) {
  for (sdl_start();; SDL_Delay(5)) SDL_PumpEvents(), sdl_frame(SDL_GetTicks() - first_tick);
}

static SDL_atomic_t counted;

static Uint32 sdl_tick(Uint32 interval, void *unused) {
  SDL_AtomicAdd(&counted, interval), SDL_PushEvent(&(SDL_Event){SDL_USEREVENT});
  return interval;
}

CASE(sdl_timer_beside_frames) {
  for (sdl_start(), SDL_AddTimer(7, sdl_tick, NULL);;) sdl_frame(SDL_AtomicGet(&counted));
}

CASE(sdl_timer_that_wakes) {
  sdl_start(), SDL_AddTimer(40, sdl_tick, NULL);
  for (SDL_Event event; SDL_WaitEvent(&event);)
    if (event.type == SDL_USEREVENT) sdl_frame(SDL_GetTicks() - first_tick);
}
