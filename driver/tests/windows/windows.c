/* Drawing to windows and bitmaps. */
#include "windows_gl.h"

CASE(a_swap_shows_the_back_buffer) {
  start(TWO_BUFFERS), clear_to(0x123456), draw_quarter(RED), CHECK(SwapBuffers(dc));
  check_shown(dc, 40, 30, 0x123456, RED);
  clear_to(BLUE), draw_quarter(GREEN), glFinish(), check_shown(dc, 40, 30, 0x123456, RED);
  CHECK(wglSwapLayerBuffers(dc, WGL_SWAP_MAIN_PLANE)), check_shown(dc, 40, 30, BLUE, GREEN);
  clear_to(RED), draw_quarter(WHITE);
  CHECK_EQ(wglSwapMultipleBuffers(1, &(WGLSWAP){dc, WGL_SWAP_MAIN_PLANE}), 1), check_shown(dc, 40, 30, RED, WHITE);
}

CASE(a_flush_shows_a_single_buffer) {
  start(ONE_BUFFER), CHECK_EQ(integer(GL_DOUBLEBUFFER), 0);
  clear_to(BLUE), glFlush(), draw_quarter(RED), glFlush(), check_shown(dc, 40, 30, BLUE, RED);
}

CASE(a_window_is_resized_with_no_call_to_gl) {
  start(TWO_BUFFERS), clear_to(GREEN), CHECK(SwapBuffers(dc));
  MoveWindow(window, 0, 0, 100, 60, FALSE), pump();
  clear_to(BLUE), CHECK_EQ(read_pixel(99, 59), BLUE);
  glViewport(0, 0, 100, 60), draw_quarter(RED), CHECK(SwapBuffers(dc)), check_shown(dc, 100, 60, BLUE, RED);
  MoveWindow(window, 0, 0, 0, 0, FALSE), clear_to(RED), CHECK(SwapBuffers(dc));
  MoveWindow(window, 0, 0, 100, 60, FALSE), pump(), clear_to(RED), draw_quarter(GREEN), CHECK(SwapBuffers(dc));
  check_shown(dc, 100, 60, RED, GREEN), CHECK_EQ(glGetError(), GL_NO_ERROR);
}

CASE(a_format_and_a_picture_belong_to_the_window_whichever_dc_is_used) {
  start(TWO_BUFFERS);
  HDC second = GetDC(window);
  CHECK_EQ(GetPixelFormat(second), GetPixelFormat(dc));
  ReleaseDC(window, dc), clear_to(BLUE), draw_quarter(RED), CHECK(SwapBuffers(second));
  check_shown(second, 40, 30, BLUE, RED);
}

CASE(one_context_draws_to_two_windows) {
  start(TWO_BUFFERS);
  HDC second = GetDC(open_window(100, 40, 30));
  set_format(second, GetPixelFormat(dc)), clear_to(BLUE), draw_quarter(RED);
  CHECK(wglMakeCurrent(second, context)), clear_to(GREEN), draw_quarter(WHITE);
  CHECK(SwapBuffers(second) && SwapBuffers(dc));
  check_shown(dc, 40, 30, BLUE, RED), check_shown(second, 40, 30, GREEN, WHITE);
}

CASE(indexes_are_shown_through_the_palette) {
  start_on(GetDC(window = open_window(0, 40, 30)), TWO_BUFFERS, PFD_TYPE_COLORINDEX, 8);
  CHECK(integer(GL_INDEX_MODE) && describe(dc, GetPixelFormat(dc)).dwFlags & PFD_NEED_PALETTE);
  struct { WORD version, count; PALETTEENTRY entries[256]; } colors = {0x300, 256, {[7] = {255, 0, 0}, [200] = {1, 2, 3}}};
  HPALETTE palette = CreatePalette((LOGPALETTE *)&colors);
  SelectPalette(dc, palette, FALSE), RealizePalette(dc);
  glClearIndex(200), glClear(GL_COLOR_BUFFER_BIT), glIndexi(7), glRectf(-1, -1, 0, 0);
  CHECK(SwapBuffers(dc)), check_shown(dc, 40, 30, 0x010203, RED);
  SetPaletteEntries(palette, 7, 1, &(PALETTEENTRY){0, 255, 0});
  CHECK(SwapBuffers(dc)), check_shown(dc, 40, 30, 0x010203, GREEN);
}

/* 6 by 4, so that rows are padded. Returns the pixels. */
static BYTE *start_bitmap(int type, int bits, int height) {
  struct { BITMAPINFOHEADER header; RGBQUAD colors[256]; } info = {{sizeof info.header, 6, height, 1, bits}};
  void *pixels;
  for (int i = 0; i < 256; i++) info.colors[i].rgbRed = i / 2;
  HDC memory = CreateCompatibleDC(NULL);
  CHECK(SelectObject(memory, CreateDIBSection(memory, (BITMAPINFO *)&info, DIB_RGB_COLORS, &pixels, NULL, 0)));
  start_on(memory, PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI, type, bits);
  CHECK_EQ(describe(dc, GetPixelFormat(dc)).cColorBits, bits);
  return pixels;
}

CASE(a_dib_of_any_depth_gets_the_picture) {
  for (int bits = 16; bits <= 32; bits += 8)
    for (int height = -4; height <= 4; height += 8)
      start_bitmap(PFD_TYPE_RGBA, bits, height), clear_to(BLUE), draw_quarter(RED), glFinish(), check_shown(dc, 6, 4, BLUE, RED);
  BYTE *pixels = start_bitmap(PFD_TYPE_RGBA, 24, 4);
  clear_to(0x123456), draw_quarter(RED), glFinish();
  CHECK(!memcmp(pixels, "\0\0\xff", 3) && !memcmp(pixels + 3 * 20, "\x56\x34\x12", 3));
}

CASE(gl_draws_over_what_gdi_has_put_in_a_dib) {
  start_bitmap(PFD_TYPE_RGBA, 32, 4);
  PatBlt(dc, 0, 0, 6, 4, WHITENESS), GdiFlush(), draw_quarter(RED), glFinish(), check_shown(dc, 6, 4, WHITE, RED);
  SetPixel(dc, 5, 3, RGB(0, 255, 0)), draw_quarter(BLUE), glFinish(), check_shown(dc, 6, 4, WHITE, BLUE);
  CHECK_EQ(shown(dc, 5, 3), GREEN);
}

CASE(a_dib_of_indexes_gets_them_as_they_are) {
  BYTE *pixels = start_bitmap(PFD_TYPE_COLORINDEX, 8, 4);
  memset(pixels, 201, 4 * 8), glIndexi(7), glRectf(-1, -1, 0, 0), glFinish();
  CHECK(pixels[0] == 7 && pixels[8 + 2] == 7 && pixels[3] == 201 && pixels[2 * 8] == 201);
}
