/* Fonts, the system's GLU, and OSMesa. */
#include "windows_gl.h"
#include <GL/glu.h>

/* Rows from the bottom, in pixels. */
static void start_with_font(int height) {
  start(TWO_BUFFERS), glOrtho(0, 40, 0, 30, -100, 100), clear_to(0);
  SelectObject(dc, CreateFont(height, 0, 0, 0, FW_BOLD, 0, 0, 0, ANSI_CHARSET, OUT_TT_ONLY_PRECIS, 0,
                              NONANTIALIASED_QUALITY, 0, "Tahoma"));
}

CASE(bitmap_fonts_draw_what_gdi_draws) {
  start_with_font(16);
  CHECK(wglUseFontBitmapsA(dc, 0, 128, 1000) && wglUseFontBitmapsW(dc, 0xe9, 1, 2000));
  glRasterPos2i(3, 10), glListBase(1000), glCallLists(2, GL_UNSIGNED_BYTE, "Fg"), glCallList(2000);
  SIZE size;
  CHECK(GetTextExtentPoint32W(dc, L"Fg\xe9", 3, &size)), CHECK_EQ(integer(GL_CURRENT_RASTER_POSITION), 3 + size.cx);

  HDC memory = CreateCompatibleDC(dc);
  SelectObject(memory, CreateCompatibleBitmap(dc, 40, 30)), SelectObject(memory, GetCurrentObject(dc, OBJ_FONT));
  PatBlt(memory, 0, 0, 40, 30, BLACKNESS), SetTextColor(memory, WHITE), SetBkMode(memory, TRANSPARENT);
  SetTextAlign(memory, TA_BASELINE);
  for (int i = 0; i < 3; i++) GetTextExtentPoint32W(dc, L"Fg\xe9", i, &size), TextOutW(memory, 3 + size.cx, 20, &L"Fg\xe9"[i], 1);
  static unsigned drawn[30][40];
  int inked = 0;
  glReadPixels(0, 0, 40, 30, GL_RGBA, GL_UNSIGNED_BYTE, drawn);
  for (int y = 0; y < 30; y++)
    for (int x = 0; x < 40; x++) CHECK_EQ(drawn[y][x] & WHITE, shown(memory, x, 29 - y)), inked += drawn[y][x] & 1;
  CHECK(inked > 40);
}

CASE(outline_fonts_are_solid_and_have_their_holes) {
  start_with_font(16);
  GLYPHMETRICSFLOAT it;
  CHECK(wglUseFontOutlinesA(dc, 'O', 1, 1, 0, 0.5, WGL_FONT_POLYGONS, &it));
  CHECK(wglUseFontOutlinesW(dc, 'O', 1, 2, 0.01, 0, WGL_FONT_LINES, NULL));
  CHECK(it.gmfBlackBoxY > 0.6 && it.gmfBlackBoxY < 0.9 && it.gmfCellIncX > it.gmfBlackBoxX);
  int left = 30 * it.gmfptGlyphOrigin.x, middle = 30 * (it.gmfptGlyphOrigin.y - it.gmfBlackBoxY / 2);
  int centre = left + 15 * it.gmfBlackBoxX;
  glMatrixMode(GL_MODELVIEW), glEnable(GL_CULL_FACE), glEnable(GL_DEPTH_TEST), glScalef(30, 30, 30);
  glPushMatrix(), glCallList(1), glRasterPos2i(0, 0), glPopMatrix();
  CHECK(read_pixel(left + 2, middle) == WHITE && read_pixel(centre, middle) == 0);
  CHECK(abs(integer(GL_CURRENT_RASTER_POSITION) - (int)(30 * it.gmfCellIncX)) <= 1);
  /* From the side, it is as wide as it is extruded. */
  clear_to(0), glPushMatrix(), glRotatef(-90, 0, 1, 0), glCallList(1), glPopMatrix();
  CHECK(read_pixel(14, middle) == WHITE && read_pixel(15, middle) == 0);
  clear_to(0), glCallList(2);
  CHECK(read_pixel(left + 2, middle) == 0 && (read_pixel(left, middle) || read_pixel(left + 1, middle)));
  CHECK_ERROR(wglUseFontOutlinesA(dc, 'O', 1, 1, 0, -1, WGL_FONT_POLYGONS, NULL), ERROR_INVALID_PARAMETER);
}

CASE(the_systems_glu_draws) {
  start(TWO_BUFFERS), clear_to(BLUE);
  static const GLubyte green[3 * 3][4] = {[0 ... 8] = {0, 255, 0, 255}};
  CHECK_EQ(gluBuild2DMipmaps(GL_TEXTURE_2D, 3, 3, 3, GL_RGBA, GL_UNSIGNED_BYTE, green), 0), glEnable(GL_TEXTURE_2D);
  glMatrixMode(GL_PROJECTION), gluPerspective(60, 4. / 3, 1, 10);
  glMatrixMode(GL_MODELVIEW), gluLookAt(0, 0, 4, 0, 0, 0, 0, 1, 0), gluSphere(gluNewQuadric(), 1, 12, 12);
  CHECK(read_pixel(20, 15) == GREEN && read_pixel(20, 25) == BLUE && glGetError() == GL_NO_ERROR);
}

CASE(osmesa_has_the_systems_calling_convention) {
  HMODULE gl = GetModuleHandle("opengl32");
  void *(WINAPI *create)(GLenum, void *) = (void *)GetProcAddress(gl, "OSMesaCreateContext");
  GLboolean (WINAPI *bind)(void *, void *, GLenum, int, int) = (void *)GetProcAddress(gl, "OSMesaMakeCurrent");
  unsigned pixel = 0;
  CHECK(bind(create(GL_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1));
  clear_to(0x123456), glFinish(), CHECK_EQ(pixel, 0xff563412);
}
