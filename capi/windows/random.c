/* Rust's standard library imports ProcessPrng from bcryptprimitives.dll, which Wine 8 lacks.
 * The linker's --wrap sends that import here, so that the library needs no file beside it. */
#include <windows.h>

#include <ntsecapi.h>

static BOOL WINAPI fill_with_random_bytes(BYTE *bytes, SIZE_T size) { return RtlGenRandom(bytes, (ULONG)size); }

BOOL(WINAPI *const __wrap___imp_ProcessPrng)(BYTE *, SIZE_T) = fill_with_random_bytes;
