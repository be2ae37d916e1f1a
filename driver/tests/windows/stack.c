/* Usage: stack.exe NAME BYTES...
 * Calls each function of opengl32.dll with zeros and no context, and checks that it takes that many bytes off the stack. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

static int bytes_removed_by(FARPROC function) {
  int removed;
  __asm__ volatile("mov %%esp, %%esi; .rept 32; push $0; .endr; mov %%esp, %%edi; call *%%eax;"
                   "mov %%esp, %%eax; sub %%edi, %%eax; mov %%esi, %%esp"
                   : "=a"(removed) : "a"(function) : "ecx", "edx", "esi", "edi", "memory", "cc");
  return removed;
}

int main(int argc, char **argv) {
  HMODULE gl = LoadLibrary("opengl32");
  int wrong = 0;
  for (int i = 1; i + 1 < argc; i += 2) {
    int removed = bytes_removed_by(GetProcAddress(gl, argv[i]));
    if (removed != atoi(argv[i + 1])) wrong = printf("%s removes %d bytes, not %s\n", argv[i], removed, argv[i + 1]);
  }
  return wrong != 0;
}
