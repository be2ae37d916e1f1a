/* Gouraud: OpenGL 1.5 and 2.1, with the fixed-function pipeline, on wgpu.
 *
 * This is the whole window-system interface for a program ported from source, on any platform. Link with the driver
 * library (gouraud_driver) in place of the system's GL. It exports the gl* functions too, so include any <GL/gl.h>
 * and call them as before. The environment variable GOURAUD_GL chooses the version: 1.5 or 2.1.
 *
 * A function that fails returns NULL or 0, and gouraud_last_error() says why. Sizes are in pixels.
 */
#ifndef GOURAUD_H
#define GOURAUD_H

#ifdef __cplusplus
extern "C" {
#endif

/* GL's state together with the buffers it draws to. */
typedef struct GouraudContext GouraudContext;

/* The buffers that a context has besides 8-bit red, green and blue. Combine them with |. */
enum {
  GOURAUD_ALPHA = 1,          /* 8 bits */
  GOURAUD_DEPTH = 2,          /* 24 bits */
  GOURAUD_STENCIL = 4,        /* 8 bits */
  GOURAUD_ACCUM = 8,          /* 16 bits a component */
  GOURAUD_DOUBLE_BUFFER = 16, /* without it, glFlush shows the picture */
  GOURAUD_MULTISAMPLE = 32,   /* 4 samples */
  GOURAUD_COLOR_INDEX = 64    /* 8-bit indexes in place of colours, for offscreen contexts */
};

/* Each of these creates a context. `share` is NULL, or a context whose lists, textures and buffers it will share. */

/* Needs no display. Fetch the picture with glReadPixels. */
GouraudContext *gouraud_create_offscreen(int width, int height, unsigned flags, GouraudContext *share);

#if defined(_WIN32)
/* Takes an HINSTANCE and an HWND. The window must outlive the context. */
GouraudContext *gouraud_create_win32(void *hinstance, void *hwnd, int width, int height, unsigned flags,
                                     GouraudContext *share);
#elif defined(__APPLE__)
/* Takes an NSView, which must outlive the context. Call it on the main thread. */
GouraudContext *gouraud_create_appkit(void *ns_view, int width, int height, unsigned flags, GouraudContext *share);
#elif defined(__linux__)
/* Takes an open Display and a TrueColor or DirectColor Window. The context follows the window's size by itself. */
GouraudContext *gouraud_create_xlib(void *display, unsigned long window, unsigned flags, GouraudContext *share);
#endif

/* Sends this thread's GL calls to `context`, or to none if it is NULL. A context can be current on only one thread,
 * and should be released before that thread ends. The first call sets the viewport to the whole buffer. */
int gouraud_make_current(GouraudContext *context);

/* Gives the buffers a new size. Their contents become undefined, and the viewport stays as it was. */
int gouraud_resize(GouraudContext *context, int width, int height);

/* Flushes the thread's context, and shows the back buffer of `context`. Fails if the window has been closed. */
int gouraud_swap_buffers(GouraudContext *context);

/* Whether swaps wait for the display's refresh. They do at first. */
int gouraud_set_vsync(GouraudContext *context, int on);

/* The address of a GL function such as "glActiveTexture". It serves every context. */
typedef void (*GouraudProc)(void);
GouraudProc gouraud_get_proc_address(const char *name);

/* Destroys a context. If another thread has it current, it lasts until released there. NULL is ignored. */
void gouraud_destroy(GouraudContext *context);

/* Why this thread's last failed gouraud_* call failed, or "". The text lasts until the next one fails. */
const char *gouraud_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
