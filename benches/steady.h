/* What programs draw at every frame. */

/* 131,072 triangles through glBegin/glEnd, one light. */
static void immediate(void) { gl.Rotatef(frame, 1, 0, 0); torus(); }

/* The same from client arrays, with colour material. */
static void arrays(void) {
  gl.Enable(GL_COLOR_MATERIAL);
  gl.EnableClientState(GL_VERTEX_ARRAY); gl.VertexPointer(3, GL_FLOAT, 0, position);
  gl.EnableClientState(GL_NORMAL_ARRAY); gl.NormalPointer(GL_FLOAT, 0, normal);
  gl.EnableClientState(GL_COLOR_ARRAY); gl.ColorPointer(3, GL_FLOAT, 0, color);
  gl.Rotatef(frame, 1, 0, 0);
  gl.DrawElements(GL_TRIANGLES, GRID * GRID * 6, GL_UNSIGNED_INT, indices);
}

/* The same from a display list: eight lights, local viewer, two sides, separate specular. */
static void lights8(void) {
  lighting_combination(63);
  for (int i = 0; i < 8; i++) gl.Enable(GL_LIGHT0 + i);
  gl.Rotatef(frame, 1, 0, 0);
  gl.CallList(torus_list);
}

/* 10,000 small objects, each with its own matrix and material. */
static void objects(void) { cubes(100, 0); }

/* 2,500 objects, the lighting set-up changing at each one among 32 that were seen before. */
static void churn(void) { cubes(50, 32); }

/* 144 objects under 128 lighting set-ups that were never seen: the shader-compile hitch. */
static void cold(void) { cubes(12, 128); }

static void first(void) { cubes(1, 0); }

/* Twenty lit, textured, fogged layers over the whole picture. */
static void fill(void) {
  gl.Enable(GL_TEXTURE_2D); gl.Enable(GL_FOG); gl.Fogf(GL_FOG_DENSITY, .1f); gl.Disable(GL_DEPTH_TEST);
  gl.Normal3f(0, 0, 1);
  gl.Begin(GL_QUADS);
  for (int i = 0; i < 80; i++) {
    float s = i % 4 == 1 || i % 4 == 2, t = i % 4 > 1;
    gl.TexCoord2f(s * 2, t * 2);
    gl.Vertex3f(s * 6 - 3, t * 6 - 3, i / 4 * .01f);
  }
  gl.End();
}

/* A lit, mipmapped plane that reaches far away. */
static void ground(void) {
  static GLubyte texels[256 * 256 * 4];
  if (!frame) {
    for (size_t i = 0; i < sizeof texels; i++) texels[i] = (i / 64 + i / 16384) % 2 ? 255 : 64;
    gl.TexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 256, 256, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  }
  gl.Enable(GL_TEXTURE_2D); gl.Normal3f(0, 1, 0);
  gl.Begin(GL_QUADS);
  for (int i = 0; i < 4; i++) {
    float s = i == 1 || i == 2, t = i > 1;
    gl.TexCoord2f(s * 20, t * 20);
    gl.Vertex3f(s * 40 - 20, -1, 5 - t * 40);
  }
  gl.End();
}

/* The torus from static buffer objects. */
static GLuint torus_buffers[3];
static void buffers(void) {
  GLuint *names = torus_buffers;
  if (!*names) {
    gl.GenBuffers(3, names);
    gl.BindBuffer(GL_ARRAY_BUFFER, names[0]); gl.BufferData(GL_ARRAY_BUFFER, sizeof position, position, GL_STATIC_DRAW);
    gl.EnableClientState(GL_VERTEX_ARRAY); gl.VertexPointer(3, GL_FLOAT, 0, NULL);
    gl.BindBuffer(GL_ARRAY_BUFFER, names[1]); gl.BufferData(GL_ARRAY_BUFFER, sizeof normal, normal, GL_STATIC_DRAW);
    gl.EnableClientState(GL_NORMAL_ARRAY); gl.NormalPointer(GL_FLOAT, 0, NULL);
    gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, names[2]); gl.BufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
  }
  gl.Rotatef(frame, 1, 0, 0);
  gl.DrawElements(GL_TRIANGLES, GRID * GRID * 6, GL_UNSIGNED_INT, NULL);
}

/* The same, with one row of vertices moved at each frame. */
static void edits(void) {
  buffers();
  position[100][0][2] = frame % 2 * .01f;
  gl.BindBuffer(GL_ARRAY_BUFFER, torus_buffers[0]);
  gl.BufferSubData(GL_ARRAY_BUFFER, 100 * sizeof *position, sizeof *position, position[100]);
}

/* A CAD wireframe: 32,768 lit segments from a display list. */
static void wire(void) {
  static GLuint list;
  if (!list) {
    gl.NewList(list = gl.GenLists(1), GL_COMPILE);
    for (int i = 0; i < GRID; i += 2) {
      gl.Begin(GL_LINE_STRIP);
      for (int j = 0; j <= GRID; j++) { gl.Normal3fv(normal[j][i]); gl.Vertex3fv(position[j][i]); }
      gl.End();
    }
    gl.EndList();
  }
  gl.Rotatef(frame, 1, 0, 0);
  gl.CallList(list);
}

/* A plot that is coloured by glMaterial at each of 33,000 vertices, from a display list. */
static void materials(void) {
  static GLuint list;
  if (!list) {
    gl.NewList(list = gl.GenLists(1), GL_COMPILE);
    for (int i = 0; i < GRID; i += 2) {
      gl.Begin(GL_TRIANGLE_STRIP);
      for (int j = 0; j <= GRID; j += 2)
        for (int k = i; k < i + 4; k += 2) {
          gl.Materialfv(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE, (float[]){color[k][j][0], color[k][j][1], .5f, 1});
          gl.Normal3fv(normal[k][j]); gl.Vertex3fv(position[k][j]);
        }
      gl.End();
    }
    gl.EndList();
  }
  gl.Rotatef(frame, 1, 0, 0);
  gl.CallList(list);
}

static GLuint plain_texture(int side, int shade) {
  static GLubyte texels[256 * 256 * 4];
  GLuint name;
  memset(texels, shade, sizeof texels);
  gl.GenTextures(1, &name); gl.BindTexture(GL_TEXTURE_2D, name);
  gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  gl.TexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, side, side, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
  return name;
}

static void tile(int i, int side, float reach) {
  gl.Begin(GL_QUADS);
  for (int c = 0; c < 4; c++) {
    float s = c == 1 || c == 2, t = c > 1;
    gl.TexCoord2f(s * reach, t * reach);
    gl.Vertex2f((i % side + s) * 4 / side - 2, (i / side + t) * 4 / side - 2);
  }
  gl.End();
}

/* A 2D game: 2,500 blended quads, each with the next of 50 textures. */
static void sprites(void) {
  static GLuint names[50];
  for (int i = 0; i < 50 && !names[49]; i++) names[i] = plain_texture(32, 100 + 3 * i);
  gl.Disable(GL_LIGHTING); gl.Disable(GL_DEPTH_TEST); gl.Enable(GL_TEXTURE_2D); gl.Enable(GL_BLEND);
  for (int i = 0; i < 2500; i++) {
    gl.BindTexture(GL_TEXTURE_2D, names[i % 50]);
    gl.BlendFunc(GL_SRC_ALPHA, i % 10 ? GL_ONE_MINUS_SRC_ALPHA : GL_ONE);
    tile(i, 50, 1);
  }
}

/* Dynamic light maps: a part of one texture changes before each of 256 quads. */
static void lightmaps(void) {
  static GLubyte part[16 * 16 * 4];
  if (!frame) plain_texture(128, 0);
  gl.Enable(GL_TEXTURE_2D);
  for (int i = 0; i < 256; i++) {
    memset(part, i, sizeof part);
    gl.TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 16, 16, GL_RGBA, GL_UNSIGNED_BYTE, part);
    tile(i, 16, .1f);
  }
}

/* Render to texture as GL 1.5 does it: draw, copy the picture to a texture and draw with that, eight times. */
static void mirrors(void) {
  if (!frame) plain_texture(256, 0);
  for (int i = 0; i < 8; i++) {
    gl.Disable(GL_TEXTURE_2D);
    gl.PushMatrix(); gl.Rotatef(frame + 9 * i, 1, 1, 0); gl.Scalef(.6f, .6f, .6f); gl.CallList(cube_list); gl.PopMatrix();
    gl.CopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 128, 128, 256, 256);
    gl.Enable(GL_TEXTURE_2D); gl.Normal3f(0, 0, 1);
    tile(i, 8, 1);
  }
}

/* Nine cubes: what a frame costs before it draws anything. */
static void tiny(void) { cubes(3, 0); }

/* All that keeps something on the device, changing at every frame, for memory to be watched. */
static void turnover(void) {
  static GLuint name, list, texture;
  gl.DeleteBuffers(1, &name); gl.GenBuffers(1, &name); gl.BindBuffer(GL_ARRAY_BUFFER, name);
  gl.BufferData(GL_ARRAY_BUFFER, sizeof *position, position[frame % GRID], GL_STATIC_DRAW);
  gl.EnableClientState(GL_VERTEX_ARRAY); gl.VertexPointer(3, GL_FLOAT, 0, NULL);
  for (int i = 0; i < 3; i++) gl.DrawArrays(GL_LINE_STRIP, 0, GRID);
  gl.NewList(list = list ? list : gl.GenLists(1), GL_COMPILE_AND_EXECUTE); cube(); gl.EndList();
  gl.DeleteTextures(1, &texture); texture = plain_texture(16, frame);
  gl.Enable(GL_TEXTURE_2D); gl.Scalef(.1f, .1f, .1f); gl.CallList(list); gl.Disable(GL_TEXTURE_2D);
}
