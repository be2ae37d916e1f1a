#define SDL_MAIN_HANDLED
#include <GL/freeglut.h>
#include <SDL2/SDL.h>

#include "check.h"
#include "x11.h"

/* A white ball on blue, in a window of 60 by 60 at the screen's corner. */
static void draw_ball(void) {
  CHECK(strstr((const char *)glGetString(GL_RENDERER), "Gouraud"));
  clear_to(BLUE);
  GLUquadric *quadric = gluNewQuadric();
  gluSphere(quadric, 0.5, 12, 12);
  gluDeleteQuadric(quadric);
}

static void check_ball(void) {
  open_display();
  CHECK_EQ(shown(DefaultRootWindow(display), 30, 30), WHITE);
  CHECK_EQ(shown(DefaultRootWindow(display), 30, 5), BLUE);
}

static void glut_frame(void) { draw_ball(), glutSwapBuffers(), check_ball(), glutLeaveMainLoop(); }

CASE(freeglut_draws_with_glu) {
  glutInit(&(int){1}, (char *[]){"ball", NULL});
  glutInitDisplayMode(GLUT_RGBA | GLUT_DOUBLE | GLUT_DEPTH);
  glutInitWindowPosition(0, 0), glutInitWindowSize(60, 60), glutCreateWindow("ball");
  glutSetOption(GLUT_ACTION_ON_WINDOW_CLOSE, GLUT_ACTION_GLUTMAINLOOP_RETURNS);
  glutDisplayFunc(glut_frame), glutMainLoop();
  CHECK(display);
}

/* SDL unloads libGL or libEGL with its last window, so the second round loads it again. */
static void sdl_twice(void) {
  for (int round = 0; round < 2; round++) {
    CHECK(!SDL_VideoInit("x11"));
    SDL_Window *window = SDL_CreateWindow("ball", 0, 0, 60, 60, SDL_WINDOW_OPENGL);
    SDL_GLContext context = SDL_GL_CreateContext(window);
    if (!context) puts(SDL_GetError());
    CHECK(context && !SDL_GL_SetSwapInterval(0));
    draw_ball(), SDL_GL_SwapWindow(window), check_ball();
    SDL_GL_DeleteContext(context), SDL_DestroyWindow(window), SDL_VideoQuit();
  }
}

CASE(sdl_draws_through_glx) { sdl_twice(); }

CASE(sdl_draws_through_egl) {
  setenv("SDL_VIDEO_X11_FORCE_EGL", "1", 1);
  sdl_twice();
}
