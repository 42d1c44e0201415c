// Serves Microsoft's two shader compilers on the standard streams, with the flags that wgpu gives them.
//
// A request is the line `fxc|dxc IS_DEBUG PROFILE ENTRY LENGTH`, and then that many bytes of HLSL.
// The answer is the line `ok|error LENGTH`, and then FXC's listing or the compiler's errors.

#define COBJMACROS
#include <d3dcompiler.h>
#include <fcntl.h>
#include <io.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_NAME 256
// FXC never ends on some shaders.
#define TIME_LIMIT_MS (15 * 60 * 1000)

typedef struct {
    char compiler[4], profile[MAX_NAME], entry[MAX_NAME];
    int is_debug;
    unsigned length;
    char *source;
} Request;

// MinGW has no `dxcapi.h`, so here is as much of its interfaces as is used.
typedef struct {
    const void *text;
    SIZE_T length;
    UINT code_page;
} DxcBuffer;

typedef struct DxcResult {
    const struct {
        void *query_interface, *add_ref;
        ULONG (*release)(struct DxcResult *);
        HRESULT (*get_status)(struct DxcResult *, HRESULT *);
        void *get_result;
        HRESULT (*get_error_buffer)(struct DxcResult *, ID3DBlob **);
    } *methods;
} DxcResult;

typedef struct DxcCompiler {
    const struct {
        void *query_interface, *add_ref, *release;
        HRESULT (*compile)(struct DxcCompiler *, const DxcBuffer *, const wchar_t **, UINT,
                           void *includes, const GUID *, DxcResult **);
    } *methods;
} DxcCompiler;

typedef HRESULT (*DxcCreateInstance)(const GUID *, const GUID *, DxcCompiler **);

static const GUID DXC_CLASS = {
    0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID DXC_COMPILER_3 = {
    0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID DXC_RESULT = {
    0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "compile.exe cannot %s\n", what);
        exit(EXIT_FAILURE);
    }
}

static void *load(const char *library, const char *function) {
    void *address = (void *)GetProcAddress(LoadLibraryA(library), function);
    require(address != NULL, "load a compiler");
    return address;
}

static void release(ID3DBlob *blob) {
    if (blob) {
        ID3D10Blob_Release(blob);
    }
}

static void answer(HRESULT status, ID3DBlob *text) {
    unsigned length = text ? ID3D10Blob_GetBufferSize(text) : 0;
    printf("%s %u\n", SUCCEEDED(status) ? "ok" : "error", length);
    if (length > 0) {
        fwrite(ID3D10Blob_GetBufferPointer(text), 1, length, stdout);
    }
    fflush(stdout);
}

static void fxc(const Request *request) {
    // Under its own name, `d3dcompiler_47.dll`, Wine would load its imitation instead.
    pD3DCompile compile = load("fxc.dll", "D3DCompile");
    pD3DDisassemble disassemble = load("fxc.dll", "D3DDisassemble");
    UINT flags = D3DCOMPILE_ENABLE_STRICTNESS;
    if (request->is_debug) {
        flags |= D3DCOMPILE_DEBUG | D3DCOMPILE_SKIP_OPTIMIZATION;
    }
    ID3DBlob *code = NULL, *errors = NULL, *listing = NULL;
    HRESULT status = compile(request->source, request->length, "shader", NULL, NULL, request->entry,
                             request->profile, flags, 0, &code, &errors);
    if (SUCCEEDED(status)) {
        const UINT no_debug_info = 0x10, hex_literals = 0x80;
        status = disassemble(ID3D10Blob_GetBufferPointer(code), ID3D10Blob_GetBufferSize(code),
                             no_debug_info | hex_literals, NULL, &listing);
    }
    answer(status, SUCCEEDED(status) ? listing : errors);
    release(code);
    release(errors);
    release(listing);
}

static void dxc(const Request *request) {
    static DxcCompiler *compiler;
    if (!compiler) {
        DxcCreateInstance create = load("dxcompiler.dll", "DxcCreateInstance");
        require(SUCCEEDED(create(&DXC_CLASS, &DXC_COMPILER_3, &compiler)), "start DXC");
    }
    wchar_t entry[MAX_NAME], profile[MAX_NAME];
    mbstowcs(entry, request->entry, MAX_NAME);
    mbstowcs(profile, request->profile, MAX_NAME);
    // The last two are those of a debug build.
    const wchar_t *arguments[] = {L"-E",           entry,   L"-T",
                                  profile,         L"-HV",  L"2018",
                                  L"-no-warnings", L"-Ges", L"-enable-16bit-types",
                                  L"-Zi",          L"-Od"};
    UINT count = ARRAYSIZE(arguments) - (request->is_debug ? 0 : 2);
    DxcBuffer source = {request->source, request->length, CP_UTF8};
    DxcResult *result = NULL;
    HRESULT status =
        compiler->methods->compile(compiler, &source, arguments, count, NULL, &DXC_RESULT, &result);
    require(SUCCEEDED(status), "run DXC");
    ID3DBlob *errors = NULL;
    result->methods->get_status(result, &status);
    result->methods->get_error_buffer(result, &errors);
    answer(status, errors);
    release(errors);
    result->methods->release(result);
}

static void CALLBACK give_up(void *parameter, BOOLEAN has_fired) {
    (void)parameter;
    require(!has_fired, "wait any longer for the compiler");
}

int main(void) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    // A compiler that crashes is to end the process, and not to wait for a debugger.
    SetErrorMode(SEM_NOGPFAULTERRORBOX);
    char line[3 * MAX_NAME];
    while (fgets(line, sizeof line, stdin)) {
        Request request;
        int fields = sscanf(line, "%3s %d %255s %255s %u", request.compiler, &request.is_debug,
                            request.profile, request.entry, &request.length);
        require(fields == 5, "read a request");
        request.source = malloc(request.length);
        require(request.source && fread(request.source, 1, request.length, stdin) == request.length,
                "read the HLSL");
        HANDLE timer;
        require(CreateTimerQueueTimer(&timer, NULL, give_up, NULL, TIME_LIMIT_MS, 0, 0), "set a timer");
        (strcmp(request.compiler, "fxc") == 0 ? fxc : dxc)(&request);
        DeleteTimerQueueTimer(NULL, timer, NULL);
        free(request.source);
    }
    return EXIT_SUCCESS;
}
