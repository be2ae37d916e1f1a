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
