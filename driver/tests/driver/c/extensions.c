#include "drawing.h"

static const GLuint CORNERS[] = {RED, GREEN, BLUE, WHITE};

static void use_corners(GLenum target) {
  new_texture(target);
  define(target, 0, 2, CORNERS);
  glEnable(target);
}

CASE(generated_levels_outlast_images_without_pixels) {
  start(2);
  new_texture(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
  define(GL_TEXTURE_2D, 0, 2, (GLuint[]){GREEN, GREEN, GREEN, GREEN});
  define(GL_TEXTURE_2D, 1, 1, NULL);
  CHECK_EQ(texel(GL_TEXTURE_2D, 1, 0), GREEN);
}

CASE(a_sprite_shows_the_texture_from_its_top) {
  start(8);
  use_corners(GL_TEXTURE_2D);
  glEnable(GL_POINT_SPRITE);
  glTexEnvi(GL_POINT_SPRITE, GL_COORD_REPLACE, GL_TRUE);
  glPointSize(4);
  glBegin(GL_POINTS);
  glVertex2f(4, 4);
  glEnd();
  CHECK_EQ(read_pixel(2, 5), RED);
  CHECK_EQ(read_pixel(5, 2), WHITE);
  CHECK_EQ(count_pixels(GREEN), 4);
}

CASE(a_rectangle_takes_texels_for_coordinates) {
  start(2);
  use_corners(GL_TEXTURE_RECTANGLE);
  glTexCoord2f(1.5, 0.5);
  glRectf(0, 0, 2, 2);
  CHECK_EQ(read_pixel(0, 0), GREEN);
  FAILS(define(GL_TEXTURE_RECTANGLE, 1, 1, CORNERS), GL_INVALID_VALUE);
  FAILS(glTexParameteri(GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_S, GL_REPEAT), GL_INVALID_ENUM);
}

CASE(anisotropy_keeps_stripes_that_a_steep_view_would_blur) {
  start(8);
  static GLuint stripes[64];
  for (int i = 0; i < 64; i++) stripes[i] = i % 8 < 4 ? 0 : WHITE;
  new_texture(GL_TEXTURE_2D);
  define(GL_TEXTURE_2D, 0, 8, stripes);
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glEnable(GL_TEXTURE_2D);
  glMatrixMode(GL_TEXTURE);
  glScalef(1, 8, 1);
  square(0, 0, 8, 0);
  CHECK_PIXEL(5, 4, 0x808080);
  FAILS(glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 0.5), GL_INVALID_VALUE);
  glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 16);
  square(0, 0, 8, 0);
  CHECK((read_pixel(5, 4) & 255) > 200);
}

CASE(compressed_blocks_are_drawn_kept_and_measured) {
  start(4);
  /* Red and blue, then a row each of the four colours that they span. */
  GLubyte block[8] = {0x00, 0xf8, 0x1f, 0x00, 0x00, 0x55, 0xaa, 0xff}, kept[8];
  GLenum format = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
  new_texture(GL_TEXTURE_2D);
  glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 4, 4, 0, 8, block);
  FAILS(glCompressedTexImage2D(GL_TEXTURE_2D, 0, format, 8, 4, 0, 8, block), GL_INVALID_VALUE);
  FAILS(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 4, 4, format, 7, block), GL_INVALID_VALUE);
  FAILS(glCompressedTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 2, 4, format, 8, block), GL_INVALID_OPERATION);
  glEnable(GL_TEXTURE_2D);
  square(0, 0, 4, 0);
  long rows[] = {RED, BLUE, 0xaa0055, 0x5500aa};
  for (int y = 0; y < 4; y++) CHECK_PIXEL(0, y, rows[y]);
  glGetCompressedTexImage(GL_TEXTURE_2D, 0, kept);
  CHECK(!memcmp(kept, block, 8));

  GLuint greens[] = {GREEN, GREEN, GREEN, GREEN};
  glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, 2, 2, 0, GL_BGRA, GL_UNSIGNED_BYTE, greens);
  square(0, 0, 4, 0);
  CHECK_EQ(count_pixels(GREEN), 16);
}

CASE(pixel_buffers_carry_images_within_their_bounds) {
  start(2);
  GLuint read[4];
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
  glBufferData(GL_PIXEL_PACK_BUFFER, 20, NULL, GL_STREAM_COPY);
  clear_to(BLUE);
  FAILS(glReadPixels(0, 0, 2, 2, GL_BGRA, GL_UNSIGNED_BYTE, (void *)8), GL_INVALID_OPERATION);
  glReadPixels(0, 0, 2, 2, GL_BGRA, GL_UNSIGNED_BYTE, (void *)4);
  glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 4, 16, read);
  CHECK_EQ(read[3] & WHITE, BLUE);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 1);
  FAILS(define(GL_TEXTURE_2D, 0, 2, (void *)8), GL_INVALID_OPERATION);
  FAILS(define(GL_TEXTURE_2D, 0, 2, (void *)-4), GL_INVALID_OPERATION);
  FAILS(define(GL_TEXTURE_2D, 0, 2, (void *)4), GL_NO_ERROR);
  CHECK_EQ(texel(GL_TEXTURE_2D, 0, 3), BLUE);
  glMapBuffer(GL_PIXEL_UNPACK_BUFFER, GL_READ_ONLY);
  FAILS(glDrawPixels(1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL), GL_INVALID_OPERATION);
}

CASE(colour_and_alpha_blend_by_their_own_equations) {
  start(2);
  GLubyte pixel[4];
  glClearColor(0.2, 0.2, 0.2, 0.6);
  glClear(GL_COLOR_BUFFER_BIT);
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE);
  glBlendEquationSeparate(GL_FUNC_ADD, GL_FUNC_REVERSE_SUBTRACT);
  glColor4f(0.2, 0.2, 0.2, 0.2);
  square(0, 0, 2, 0);
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
  CHECK(pixel[0] == 102 && pixel[3] == 102);
}

CASE(each_face_has_its_stencil_state) {
  start(2);
  GLubyte values[2];
  glClear(GL_STENCIL_BUFFER_BIT);
  glEnable(GL_STENCIL_TEST);
  glEnable(GL_STENCIL_TEST_TWO_SIDE_EXT);
  for (int back = 0; back < 2; back++) {
    ((PFNGLACTIVESTENCILFACEEXTPROC)OSMesaGetProcAddress("glActiveStencilFaceEXT"))(back ? GL_BACK : GL_FRONT);
    glStencilFunc(GL_ALWAYS, back ? 9 : 5, 255);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
  }
  glRectf(0, 0, 1, 1);
  glRectf(2, 0, 1, 1);
  glReadPixels(0, 0, 2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, values);
  CHECK(values[0] == 5 && values[1] == 9);
}

CASE(the_extensions_dot_product_is_that_of_the_core) {
  start(2);
  use_corners(GL_TEXTURE_2D);
  glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
  glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_DOT3_RGB_EXT);
  glTexEnvi(GL_TEXTURE_ENV, GL_RGB_SCALE, 2);
  glColor3f(0.6, 0.5, 0.5);
  square(0, 0, 2, 0);
  CHECK_PIXEL(0, 0, 0x333333);
}

CASE(fog_can_go_by_the_distance_from_the_eye) {
  start(8);
  glEnable(GL_FOG);
  glFogi(GL_FOG_MODE, GL_LINEAR);
  glFogf(GL_FOG_END, 10 * 1.25);
  glFogi(GL_FOG_DISTANCE_MODE_NV, GL_EYE_RADIAL_NV);
  glPointSize(2);
  glBegin(GL_POINTS);
  glVertex2f(3, 4);
  glEnd();
  CHECK_PIXEL(3, 4, 0x999999);
  CHECK(integer(GL_MAX_SHININESS_NV) >= 128 && integer(GL_MAX_SPOT_EXPONENT_NV) >= 128);
}

static struct { GLenum type; char text[256]; int count; } heard;

static void hear(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length, const char *text, const void *user) {
  CHECK(user == &heard && length == (int)strlen(text));
  heard.type = type, heard.count++;
  snprintf(heard.text, sizeof heard.text, "%s", text);
}

CASE(errors_reach_the_callback_or_the_log) {
  start(2);
  char text[4096];
  GLenum type;
  FAILS(glEnable(GL_DEBUG_OUTPUT), GL_NO_ERROR);
  FAILS(glLineWidth(-1), GL_INVALID_VALUE);
  CHECK_EQ(glGetDebugMessageLog(9, sizeof text, NULL, &type, NULL, NULL, NULL, text), 1);
  CHECK(type == GL_DEBUG_TYPE_ERROR && strstr(text, "glLineWidth"));
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageCallback(hear, &heard);
  glPointSize(-1);
  CHECK(heard.count == 1 && strstr(heard.text, "glPointSize"));
  glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 1, -1, "quiet");
  glDebugMessageControl(GL_DONT_CARE, GL_DEBUG_TYPE_ERROR, GL_DONT_CARE, 0, NULL, GL_FALSE);
  glMatrixMode(0);
  CHECK(heard.count == 2 && heard.type == GL_DEBUG_TYPE_PUSH_GROUP);
  glPopDebugGroup();
  glCullFace(0);
  CHECK(heard.count == 4 && heard.type == GL_DEBUG_TYPE_ERROR);
}

CASE(pointers_need_not_be_aligned) {
  start(2);
  _Alignas(8) char bytes[1 + 16 * sizeof(double)];
  double matrix[16] = {1, 2, 3, 4, [15] = 7};
  GLuint name;
  glLoadMatrixd(memcpy(bytes + 1, matrix, sizeof matrix));
  glGetDoublev(GL_MODELVIEW_MATRIX, memset(bytes + 1, 0, sizeof matrix));
  CHECK(!memcmp(bytes + 1, matrix, sizeof matrix));
  glColor3dv(memcpy(bytes + 1, (double[]){0, 1, 0}, 24));
  glLoadIdentity();
  square(0, 0, 2, 0);
  CHECK_EQ(read_pixel(0, 0), GREEN);
  glGenLists(1);
  glGenTextures(1, (GLuint *)(bytes + 1));
  CHECK(*(GLuint *)memcpy(&name, bytes + 1, 4) != 0);
}
