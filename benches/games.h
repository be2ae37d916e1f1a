/* What game engines do: many small draws, with something changed between them. */

typedef struct { float position[3], normal[3], coord[2]; GLubyte color[4]; } Corner;
enum { PATCH = 4, PATCH_CORNERS = (PATCH + 1) * (PATCH + 1), PATCH_INDICES = PATCH * PATCH * 6 };
static GLushort patch_indices[PATCH_INDICES];

/* A bumpy square of 32 triangles, for cell `cell` of a grid with this side. */
static void make_patch(Corner *corners, int cell, int side) {
  GLushort *index = patch_indices;
  for (int i = 0; i < PATCH_CORNERS; i++) {
    int column = i % (PATCH + 1), row = i / (PATCH + 1);
    float s = (float)column / PATCH, t = (float)row / PATCH, bump = sinf(cell + 3 * s + frame);
    corners[i] = (Corner){{(cell % side + s) * 4 / side - 2, (cell / side + t) * 4 / side - 2, bump / side},
                          {bump / 2, 0, 1}, {s, t}, {cell * 7, cell * 13, 200, 255}};
    if (column == PATCH || row == PATCH) continue;
    memcpy(index, (GLushort[]){i, i + 1, i + PATCH + 2, i, i + PATCH + 2, i + PATCH + 1}, 12);
    index += 6;
  }
}

static void point_at_corners(size_t offset) {
  gl.VertexPointer(3, GL_FLOAT, sizeof(Corner), (void *)offset);
  gl.NormalPointer(GL_FLOAT, sizeof(Corner), (void *)(offset + 12));
  gl.TexCoordPointer(2, GL_FLOAT, sizeof(Corner), (void *)(offset + 24));
  gl.ColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Corner), (void *)(offset + 32));
}

static void enable_corners(void) {
  static const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY};
  for (int i = 0; i < 4; i++) gl.EnableClientState(arrays[i]);
  gl.Enable(GL_COLOR_MATERIAL); gl.Enable(GL_TEXTURE_2D);
}

/* A level: 2,025 meshes, each in two static buffers of its own, with one of 16 mipmapped textures. */
static void level(void) {
  enum { SIDE = 45, CELLS = SIDE * SIDE };
  static GLuint names[2 * CELLS], textures[16];
  if (!frame) {
    for (int i = 0; i < 16; i++) {
      textures[i] = plain_texture(256, 0);
      gl.TexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, 1);
      gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
      static GLubyte texels[256 * 256 * 4];
      memset(texels, 120 + 8 * i, sizeof texels);
      gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    }
    gl.GenBuffers(2 * CELLS, names);
    for (int i = 0; i < CELLS; i++) {
      Corner corners[PATCH_CORNERS];
      make_patch(corners, i, SIDE);
      gl.BindBuffer(GL_ARRAY_BUFFER, names[2 * i]); gl.BufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
      gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, names[2 * i + 1]);
      gl.BufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof patch_indices, patch_indices, GL_STATIC_DRAW);
    }
  }
  enable_corners();
  for (int i = 0; i < CELLS; i++) {
    gl.BindTexture(GL_TEXTURE_2D, textures[i / 8 % 16]);
    gl.BindBuffer(GL_ARRAY_BUFFER, names[2 * i]); gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, names[2 * i + 1]);
    point_at_corners(0);
    gl.PushMatrix(); gl.Translatef(0, 0, i % 5 * .01f);
    gl.DrawElements(GL_TRIANGLES, PATCH_INDICES, GL_UNSIGNED_SHORT, NULL);
    gl.PopMatrix();
  }
}

/* Particles and skinned models: 1,024 meshes, each appended to one buffer that is orphaned in every frame. */
static void streamed(void) {
  enum { SIDE = 32, CELLS = SIDE * SIDE };
  static Corner corners[CELLS][PATCH_CORNERS];
  static GLuint name;
  if (!frame) {
    gl.GenBuffers(1, &name); gl.BindBuffer(GL_ARRAY_BUFFER, name);
    for (int i = 0; i < CELLS; i++) make_patch(corners[i], i, SIDE);
  }
  enable_corners();
  gl.BufferData(GL_ARRAY_BUFFER, sizeof corners, NULL, GL_STREAM_DRAW);
  for (int i = 0; i < CELLS; i++) {
    corners[i][0].color[2] = frame;
    gl.BufferSubData(GL_ARRAY_BUFFER, i * sizeof *corners, sizeof *corners, corners[i]);
    point_at_corners(i * sizeof *corners);
    gl.DrawElements(GL_TRIANGLES, PATCH_INDICES, GL_UNSIGNED_SHORT, patch_indices);
  }
}

/* Materials of several passes: 2,500 cubes, with blending, depth, culling or offset changed before each. */
static void states(void) {
  for (int i = 0; i < 2500; i++) {
    set(GL_BLEND, i & 1); gl.BlendFunc(GL_ONE, i & 2 ? GL_ONE : GL_ZERO);
    set(GL_CULL_FACE, i % 3); gl.DepthFunc(i & 4 ? GL_LEQUAL : GL_LESS);
    set(GL_POLYGON_OFFSET_FILL, i % 5 == 0); gl.PolygonOffset(-1, -1 - i % 2);
    gl.PushMatrix(); place(i, 50); gl.CallList(cube_list); gl.PopMatrix();
  }
}

/* An emulator or a film: a whole 1024 x 1024 BGRA texture is replaced and drawn in every frame. */
static void video(void) {
  static GLubyte texels[1024 * 1024 * 4];
  if (!frame) {
    memset(texels, 150, sizeof texels);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1024, 1024, 0, GL_BGRA, GL_UNSIGNED_BYTE, NULL);
  }
  memset(texels + frame * 4096, 250, 4096);
  gl.TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1024, 1024, GL_BGRA, GL_UNSIGNED_BYTE, texels);
  gl.Disable(GL_LIGHTING); gl.Disable(GL_DEPTH_TEST); gl.Enable(GL_TEXTURE_2D);
  tile(0, 1, 1);
}
