/* Usage: compile_hlsl.exe NAME.STAGE.hlsl...
 * Compiles each file with the FXC and the DXC beside this program, as wgpu would, and prints the processor's seconds.
 * STAGE is vs or ps, and the first line of a file is "// " and the entry point's name. */
#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>

/* As much of dxcapi.h as is needed. Its blobs are like FXC's. */
typedef struct { void *text; SIZE_T length; UINT code_page; } DxcBuffer;
typedef struct DxcResult {
  struct { void *unknown[3]; HRESULT (*status)(struct DxcResult *, HRESULT *); void *code; HRESULT (*errors)(struct DxcResult *, ID3DBlob **); } *call;
} DxcResult;
typedef struct DxcCompiler {
  struct { void *unknown[3]; HRESULT (*compile)(struct DxcCompiler *, DxcBuffer *, LPCWSTR *, UINT, void *, const GUID *, DxcResult **); } *call;
} DxcCompiler;
static const GUID DXC_CLASS = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID DXC_COMPILER_3 = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID DXC_RESULT = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

static char text[1 << 22], entry[100];

static double seconds(void) {
  ULONGLONG unused, kernel, user;
  GetProcessTimes(GetCurrentProcess(), (void *)&unused, (void *)&unused, (void *)&kernel, (void *)&user);
  return (kernel + user) / 1e7;
}

static int failed(const char *compiler, const char *file, HRESULT status, ID3DBlob *errors) {
  const char *said = errors ? ID3D10Blob_GetBufferPointer(errors) : "";
  if (FAILED(status)) printf("%s refuses %s (%#lx):\n%s\n", compiler, file, status, said);
  return FAILED(status);
}

static int fxc(const char *file, char stage) {
  ID3DBlob *code, *errors = NULL;
  const char *profile = stage == 'v' ? "vs_5_1" : "ps_5_1";
  HRESULT status = D3DCompile(text, strlen(text), file, NULL, NULL, entry, profile, D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, &errors);
  return failed("FXC", file, status, errors);
}

static int dxc(DxcCompiler *compiler, const char *file, char stage) {
  WCHAR wide[100];
  mbstowcs(wide, entry, 100);
  LPCWSTR arguments[] = {L"-E", wide, L"-T", stage == 'v' ? L"vs_6_0" : L"ps_6_0", L"-HV", L"2018", L"-no-warnings", L"-Ges"};
  DxcResult *result;
  ID3DBlob *errors = NULL;
  HRESULT status = compiler->call->compile(compiler, &(DxcBuffer){text, strlen(text), CP_UTF8}, arguments, 8, NULL, &DXC_RESULT, &result);
  if (SUCCEEDED(status)) result->call->status(result, &status), result->call->errors(result, &errors);
  return failed("DXC", file, status, errors);
}

int main(int argc, char **argv) {
  HRESULT (*create)(const GUID *, const GUID *, DxcCompiler **) = (void *)GetProcAddress(LoadLibrary("dxcompiler"), "DxcCreateInstance");
  DxcCompiler *compiler;
  if (!create || FAILED(create(&DXC_CLASS, &DXC_COMPILER_3, &compiler))) return puts("DXC does not load"), 1;
  int failures = 0;
  printf("  FXC   DXC\n");
  for (int i = 1; i < argc; i++) {
    FILE *file = fopen(argv[i], "rb");
    if (!file) return perror(argv[i]), 1;
    text[fread(text, 1, sizeof text - 1, file)] = 0, fclose(file), sscanf(text, "// %99s", entry);
    char stage = argv[i][strlen(argv[i]) - strlen("vs.hlsl")];
    double start = seconds(), between = (failures += fxc(argv[i], stage), seconds());
    failures += dxc(compiler, argv[i], stage);
    printf("%5.2f %5.2f %s\n", between - start, seconds() - between, argv[i]), fflush(stdout);
  }
  printf("%d files, %d refusals\n", argc - 1, failures);
  return failures > 0;
}
