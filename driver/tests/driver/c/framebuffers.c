#include "drawing.h"

static GLuint new_framebuffer(void) {
  GLuint name;
  glGenFramebuffers(1, &name);
  glBindFramebuffer(GL_FRAMEBUFFER, name);
  return name;
}

static GLuint attach_renderbuffer(GLenum point, GLenum format, int size, int samples) {
  GLuint name;
  glGenRenderbuffers(1, &name);
  glBindRenderbuffer(GL_RENDERBUFFER, name);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size, size);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, point, GL_RENDERBUFFER, name);
  return name;
}

static GLuint attach_texture(GLenum point, int size) {
  GLuint name = new_texture(GL_TEXTURE_2D);
  define(GL_TEXTURE_2D, 0, size, NULL);
  glFramebufferTexture2D(GL_FRAMEBUFFER, point, GL_TEXTURE_2D, name, 0);
  return name;
}

#define CHECK_STATUS(status) CHECK_EQ(glCheckFramebufferStatus(GL_FRAMEBUFFER), status)

CASE(each_draw_samples_what_was_drawn_before_it) {
  start(8);
  GLuint framebuffer = new_framebuffer();
  attach_texture(GL_COLOR_ATTACHMENT0, 8);
  for (int i = 0; i < 2; i++) {
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glDisable(GL_TEXTURE_2D);
    clear_to(i ? BLUE : RED);
    color(GREEN);
    square(0, 0, 4, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glEnable(GL_TEXTURE_2D);
    color(WHITE);
    square(4 * i, 0, 4, 0);
  }
  CHECK_EQ(read_pixel(0, 0), GREEN);
  CHECK_EQ(read_pixel(0, 3), RED);
  CHECK_EQ(read_pixel(4, 3), BLUE);
}

CASE(any_level_face_or_slice_is_a_target) {
  start(4);
  static GLuint black[4 * 4 * 4];
  new_framebuffer();
  GLuint cube = new_texture(GL_TEXTURE_CUBE_MAP), volume = new_texture(GL_TEXTURE_3D);
  for (int i = 0; i < 18; i++) define(GL_TEXTURE_CUBE_MAP_POSITIVE_X + i % 6, i / 6, 4 >> i / 6, black);
  glTexImage3D(GL_TEXTURE_3D, 0, GL_RGBA, 4, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, black);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, cube, 1);
  clear_to(RED);
  glFramebufferTexture3D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_3D, volume, 0, 2);
  color(GREEN);
  square(1, 0, 1, 0);
  CHECK_EQ(texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 1, 3), RED);
  CHECK_EQ(texel(GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0, 3) | texel(GL_TEXTURE_CUBE_MAP_POSITIVE_Y, 1, 3), 0);
  for (int i = 0; i < 64; i++) CHECK_EQ(texel(GL_TEXTURE_3D, 0, i), i == 33 ? GREEN : 0);
}

CASE(several_attachments_of_different_sizes_are_drawn_where_they_overlap) {
  start(8);
  new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4, 0);
  static GLuint black[64];
  attach_texture(GL_COLOR_ATTACHMENT5, 8);
  define(GL_TEXTURE_2D, 0, 8, black);
  glDrawBuffers(2, (GLenum[]){GL_COLOR_ATTACHMENT5, GL_COLOR_ATTACHMENT0});
  color(BLUE);
  square(0, 0, 8, 0);
  CHECK_EQ(read_pixel(3, 3), BLUE);
  CHECK_EQ(texel(GL_TEXTURE_2D, 0, 3 * 8 + 3), BLUE);
  CHECK_EQ(texel(GL_TEXTURE_2D, 0, 3 * 8 + 4), 0);
}

CASE(a_target_of_depths_alone_makes_a_shadow_map) {
  start(8);
  GLenum formats[] = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F};
  for (int i = 0; i < 3; i++) {
    new_framebuffer();
    GLuint map = new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, formats[i], 8, 8, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, map, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
    glDisable(GL_TEXTURE_2D);
    glEnable(GL_DEPTH_TEST);
    glClear(GL_DEPTH_BUFFER_BIT);
    square(0, 0, 4, 0.5);
    CHECK_EQ(read_depth(1, 1) * 1000 + 0.5, 250);

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glDisable(GL_DEPTH_TEST);
    glEnable(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_R_TO_TEXTURE);
    glMatrixMode(GL_TEXTURE);
    glLoadIdentity();
    glTranslatef(0, 0, 0.5);
    clear_to(RED);
    square(0, 0, 8, 0);
    CHECK_EQ(count_pixels(0), 16);
    CHECK_EQ(count_pixels(WHITE), 48);
  }
}

CASE(a_blit_resolves_mirrors_and_scales) {
  start(8);
  GLuint sampled = new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4, 4);
  attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4, 4);
  glEnable(GL_DEPTH_TEST);
  glClearStencil(0xa5);
  glClear(GL_STENCIL_BUFFER_BIT);
  clear_to(0);
  glRectf(0, 0, 1.5, 1);
  GLuint pixel;
  FAILS(glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel), GL_INVALID_OPERATION);
  GLuint resolved = new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4, 0);
  attach_renderbuffer(GL_DEPTH_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 4, 0);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, sampled);
  FAILS(glBlitFramebuffer(0, 0, 2, 2, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT, GL_NEAREST), GL_INVALID_OPERATION);
  FAILS(glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_DEPTH_BUFFER_BIT, GL_LINEAR), GL_INVALID_OPERATION);
  glBlitFramebuffer(0, 0, 4, 4, 0, 0, 4, 4, GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
  CHECK_PIXEL(1, 0, 0x808080);
  CHECK_EQ(read_depth(0, 0) * 1000 + 0.5, 500);
  glReadPixels(2, 2, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, &pixel);
  CHECK_EQ(pixel, 0xa5);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  glBlitFramebuffer(0, 0, 4, 4, 8, 0, 0, 8, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
  CHECK_EQ(read_pixel(6, 1), WHITE);
  CHECK_EQ(count_pixels(WHITE), 4);
}

CASE(clip_control_turns_y_over_and_keeps_small_depths) {
  start(8);
  new_framebuffer();
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 8, 0);
  ((PFNGLCLIPCONTROLPROC)OSMesaGetProcAddress("glClipControl"))(GL_UPPER_LEFT, GL_ZERO_TO_ONE);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_CULL_FACE);
  clear_to(0);
  square(0, 0, 2, -1e-9);
  square(4, 0, 2, 0.1);
  CHECK_EQ(read_pixel(0, 7), WHITE);
  CHECK_EQ(count_pixels(WHITE), 4);
  CHECK_EQ(read_depth(0, 7) * 1e12 + 0.5, 1000);
}

CASE(an_incomplete_framebuffer_refuses_drawing_and_reading) {
  start(4);
  new_framebuffer();
  CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
  attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_DEPTH_COMPONENT24, 4, 0);
  CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT);
  FAILS(glClear(GL_COLOR_BUFFER_BIT), GL_INVALID_FRAMEBUFFER_OPERATION);
  FAILS(glRectf(0, 0, 1, 1), GL_INVALID_FRAMEBUFFER_OPERATION);
  FAILS(read_pixel(0, 0), GL_INVALID_FRAMEBUFFER_OPERATION);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
  CHECK_STATUS(GL_FRAMEBUFFER_COMPLETE);
  attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 4, 4);
  CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
}

CASE(objects_can_be_sampled_and_deleted_while_they_are_drawn_to) {
  start(8);
  GLuint framebuffer = new_framebuffer(), texture = attach_texture(GL_COLOR_ATTACHMENT0, 8);
  clear_to(RED);
  glEnable(GL_TEXTURE_2D);
  square(0, 0, 8, 0);
  glDisable(GL_TEXTURE_2D);
  /* Only the bound framebuffer loses it. */
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glDeleteTextures(1, &texture);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  clear_to(GREEN);
  CHECK_EQ(read_pixel(0, 0), GREEN);
  GLuint renderbuffer = attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 8, 0);
  square(0, 0, 8, 0);
  glDeleteRenderbuffers(1, &renderbuffer);
  CHECK_STATUS(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
  glDeleteFramebuffers(1, &framebuffer);
  CHECK_EQ(integer(GL_FRAMEBUFFER_BINDING), 0);
  CHECK_EQ(count_pixels(0), 64);
  CHECK_EQ(glGetError(), GL_NO_ERROR);
}

CASE(mipmaps_are_made_from_what_was_drawn) {
  start(2);
  new_framebuffer();
  attach_texture(GL_COLOR_ATTACHMENT0, 2);
  clear_to(0);
  square(0, 0, 1, 0);
  glGenerateMipmap(GL_TEXTURE_2D);
  CHECK_EQ(about(texel(GL_TEXTURE_2D, 1, 0), 0x404040), 0x404040);
}

static void make_and_delete(void) {
  GLuint framebuffer = new_framebuffer(), texture = attach_texture(GL_COLOR_ATTACHMENT0, 64);
  GLuint depths = attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 64, 0);
  clear_to(RED);
  CHECK_EQ(read_pixel(0, 0), RED);
  glDeleteFramebuffers(1, &framebuffer);
  glDeleteTextures(1, &texture);
  glDeleteRenderbuffers(1, &depths);
}

CASE(deleted_objects_free_their_memory) {
  start(2);
  check_no_leak(200, make_and_delete);
}
