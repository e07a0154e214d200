/* Rust's standard library imports ProcessPrng from bcryptprimitives.dll, which Wine 8 lacks. This stands in for the
 * function and for its import, so that the library needs no file beside it. */
#include <windows.h>

#include <ntsecapi.h>

BOOL WINAPI fill_with_random_bytes(BYTE *bytes, SIZE_T size) __asm__("ProcessPrng");
BOOL WINAPI fill_with_random_bytes(BYTE *bytes, SIZE_T size) { return RtlGenRandom(bytes, (ULONG)size); }

BOOL(WINAPI *const imported)(BYTE *, SIZE_T) __asm__("__imp_ProcessPrng") = fill_with_random_bytes;
