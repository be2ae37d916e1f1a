/* Windows and contexts for the WGL test programs, and a look at what the screen shows. */
#define WGL_WGLEXT_PROTOTYPES
#include <windows.h>

#include "../driver/c/check.h"
#include <GL/wglext.h>

#define CHECK_ERROR(call, code) (SetLastError(0), CHECK(!(call)), CHECK_EQ(GetLastError(), code))
#define LIST(...) ((int[]){__VA_ARGS__, 0})
/* A function of an extension. */
#define WGL(name) ((__typeof__(&name))(void *)wglGetProcAddress(#name))

enum { TWO_BUFFERS = PFD_DRAW_TO_WINDOW | PFD_DOUBLEBUFFER, ONE_BUFFER = PFD_DRAW_TO_WINDOW };

static HWND window;
static HDC dc;
static HGLRC context;

static inline void pump(void) {
  for (MSG message; PeekMessage(&message, NULL, 0, 0, PM_REMOVE);) DispatchMessage(&message);
}

static inline HWND open_window(int left, int width, int height) {
  RegisterClass(&(WNDCLASS){.lpfnWndProc = DefWindowProc, .lpszClassName = "test"});
  HWND made = CreateWindow("test", "test", WS_POPUP | WS_VISIBLE, left, 0, width, height, NULL, NULL, NULL, NULL);
  CHECK(made), pump();
  return made;
}

static inline PIXELFORMATDESCRIPTOR describe(HDC of, int format) {
  PIXELFORMATDESCRIPTOR found;
  CHECK(DescribePixelFormat(of, format, sizeof found, &found) >= format);
  return found;
}

static inline int choose(HDC on, DWORD flags, int type, int bits) {
  PIXELFORMATDESCRIPTOR wanted = {sizeof wanted, 1, flags | PFD_SUPPORT_OPENGL, type, bits, .cDepthBits = 16};
  return ChoosePixelFormat(on, &wanted);
}

static inline void set_format(HDC on, int format) {
  PIXELFORMATDESCRIPTOR found = describe(on, format);
  CHECK(SetPixelFormat(on, format, &found));
}

static inline void start_on(HDC on, DWORD flags, int type, int bits) {
  dc = on, set_format(dc, choose(dc, flags, type, bits));
  CHECK((context = wglCreateContext(dc)) && wglMakeCurrent(dc, context));
  CHECK(strstr((const char *)glGetString(GL_RENDERER), "Gouraud"));
}

/* A window of 40 by 30. */
static inline void start(DWORD flags) { start_on(GetDC(window = open_window(0, 40, 30)), flags, PFD_TYPE_RGBA, 24); }

/* In a bitmap, or where a window is on the screen. Rows count from the top. */
static inline long shown(HDC on, int x, int y) {
  POINT at = {x, y};
  HDC screen = WindowFromDC(on) && ClientToScreen(WindowFromDC(on), &at) ? GetDC(NULL) : NULL;
  COLORREF color = GetPixel(screen ? screen : on, at.x, at.y);
  if (screen) ReleaseDC(NULL, screen);
  return GetRValue(color) << 16 | GetGValue(color) << 8 | GetBValue(color);
}

/* Waits for the picture that clear_to(back) and draw_quarter(front) make: a swap chain shows it in its own time. */
static inline void check_shown(HDC on, int width, int height, long back, long front) {
  for (int i = 0; i < 200 && shown(on, 0, height - 1) != front; i++) pump(), Sleep(10);
  CHECK_EQ(shown(on, width / 2 - 1, height / 2), front), CHECK_EQ(shown(on, 0, height - 1), front);
  CHECK_EQ(shown(on, width / 2, height / 2), back), CHECK_EQ(shown(on, 0, height / 2 - 1), back);
  CHECK_EQ(shown(on, width - 1, 0), back);
}
