/* Habits of old programs that a GPU's interface makes slow unless it is taken care of. */

static void loops_under_xor(void) {
  gl.Disable(GL_LIGHTING); gl.Disable(GL_DEPTH_TEST); gl.Enable(GL_COLOR_LOGIC_OP); gl.LogicOp(GL_XOR);
  for (int i = 0; i < 20; i++) {
    gl.Begin(GL_LINE_LOOP);
    for (int j = 0; j < 64; j++) gl.Vertex2f(i * .05f - .5f + 1.5f * cosf(j * M_PI / 32), 1.5f * sinf(j * M_PI / 32));
    gl.End();
  }
}

/* A rubber band: 20 white line loops of 64 segments under GL_XOR. */
static void band(void) { loops_under_xor(); }

/* The same in a colour that blending cannot serve. */
static void tinted_band(void) { gl.Color3f(.8f, .4f, .2f); loops_under_xor(); }

/* 100 glCopyPixels of 16 x 16. */
static void copies(void) {
  tiny();
  gl.Disable(GL_DEPTH_TEST);
  for (int i = 0; i < 100; i++) {
    gl.WindowPos2i(i % 10 * 40, i / 10 * 40);
    gl.CopyPixels(248, 248, 16, 16, GL_COLOR);
  }
  gl.Enable(GL_DEPTH_TEST);
}

/* 64 scattered reads of one depth. */
static void probes(void) {
  float depth;
  tiny();
  for (int i = 0; i < 64; i++) gl.ReadPixels(i * 97 % SIZE, i * 53 % SIZE, 1, 1, GL_DEPTH_COMPONENT, GL_FLOAT, &depth);
}

/* The picture, read row by row. */
static void rows(void) {
  GLubyte row[SIZE * 4];
  tiny();
  for (int y = 0; y < SIZE; y++) gl.ReadPixels(0, y, SIZE, 1, GL_RGBA, GL_UNSIGNED_BYTE, row);
}

/* 200 small draws with glFlush after each. */
static void flushes(void) {
  gl.Normal3f(0, 0, 1);
  for (int i = 0; i < 200; i++) { tile(i, 32, 1); gl.Flush(); }
}

/* GL_SELECT over a list of 22,500 quads, each with a name. */
static void picking(void) {
  static GLuint list, hits[4096];
  if (!list) {
    gl.NewList(list = gl.GenLists(1), GL_COMPILE);
    for (int i = 0; i < 150 * 150; i++) { gl.LoadName(i); tile(i, 150, 1); }
    gl.EndList();
  }
  gl.SelectBuffer(4096, hits); gl.RenderMode(GL_SELECT); gl.PushName(0);
  gl.Scalef(50, 50, 1);
  gl.CallList(list);
  if (gl.RenderMode(GL_RENDER) < 1) exit(3);
}

/* Binds a framebuffer object with one renderbuffer, which is made and cleared at the first frame. */
static void square_object(GLenum target, GLuint name, GLenum format, int side, int samples) {
  if (!frame) {
    GLenum attachment = format == GL_RGBA8 ? GL_COLOR_ATTACHMENT0 : GL_DEPTH_STENCIL_ATTACHMENT;
    gl.BindRenderbuffer(GL_RENDERBUFFER, name); gl.RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, side, side);
    gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, name); gl.FramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, attachment, GL_RENDERBUFFER, name);
    gl.ClearStencil(name); gl.Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    tiny();
  }
  gl.BindFramebuffer(target, name);
}

/* 16 x 16 of 2048 x 2048 pixels with four samples, resolved. */
static void resolves(void) {
  square_object(GL_READ_FRAMEBUFFER, 1, GL_RGBA8, 2048, 4);
  gl.BindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
  gl.BlitFramebuffer(248, 248, 264, 264, 248, 248, 264, 264, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* All but the edge of 1024 x 1024 depths and stencil values, blitted. */
static void depth_blits(void) {
  square_object(GL_READ_FRAMEBUFFER, 1, GL_DEPTH24_STENCIL8, 1024, 0);
  square_object(GL_DRAW_FRAMEBUFFER, 2, GL_DEPTH24_STENCIL8, 1024, 0);
  gl.BlitFramebuffer(4, 4, 1020, 1020, 4, 4, 1020, 1020, GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT, GL_NEAREST);
  gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* 1024 x 1024 depths, drawn and read. */
static void depth_reads(void) {
  static float depths[1024 * 1024];
  square_object(GL_FRAMEBUFFER, 1, GL_DEPTH24_STENCIL8, 1024, 0);
  gl.Clear(GL_DEPTH_BUFFER_BIT);
  tiny();
  gl.ReadPixels(0, 0, 1024, 1024, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
  gl.BindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* Occlusion culling that waits: each of 400 cubes is counted, and its count is read before the next. */
static void queries(void) {
  for (int i = 0; i < 400; i++) {
    GLuint samples;
    gl.BeginQuery(GL_SAMPLES_PASSED, 1);
    gl.PushMatrix(); place(i, 20); gl.CallList(cube_list); gl.PopMatrix();
    gl.EndQuery(GL_SAMPLES_PASSED);
    gl.GetQueryObjectuiv(1, GL_QUERY_RESULT, &samples);
  }
}
