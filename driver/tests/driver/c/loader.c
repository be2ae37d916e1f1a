/* Loads OSMesa by the name it is given, prints the renderer, and stays until its input ends. */
#include <GL/osmesa.h>
#include <dlfcn.h>
#include <stdio.h>

#define FIND(name) ((__typeof__(&name))dlsym(library, #name))

int main(int argc, char **argv) {
  unsigned pixel;
  void *library = dlopen(argv[1], RTLD_NOW | RTLD_GLOBAL);
  if (!library) return puts(dlerror()), 1;
  FIND(OSMesaMakeCurrent)(FIND(OSMesaCreateContext)(OSMESA_RGBA, NULL), &pixel, GL_UNSIGNED_BYTE, 1, 1);
  puts((const char *)FIND(glGetString)(GL_RENDERER));
  getchar();
  return 0;
}
