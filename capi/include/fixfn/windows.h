/* The few Windows types that Direct3D needs. On Windows they are the system's.
 *
 * A port that has all of them defines FIXFN_NO_WINDOWS_TYPES. One that has some marks each that differs from ours, as in
 * `#define RECT RECT`. Its macros are always left alone. */
#pragma once

#ifdef _WIN32
#include <windows.h>

#include <objbase.h>
#else
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#endif

#if !defined(_WIN32) && !defined(FIXFN_NO_WINDOWS_TYPES)
typedef uint8_t BYTE;
typedef uint16_t WORD;
typedef int INT;
typedef unsigned int UINT;
typedef float FLOAT;
typedef void *LPVOID;
#ifndef BOOL
typedef int BOOL;
#endif
#ifndef DWORD
typedef uint32_t DWORD;
#endif
#ifndef LONG
typedef int32_t LONG;
#endif
#ifndef ULONG
typedef uint32_t ULONG;
#endif
#ifndef UINT64
typedef uint64_t UINT64;
#endif
#ifndef HRESULT
typedef int32_t HRESULT;
#endif
#ifndef WCHAR
typedef wchar_t WCHAR;
#endif
#ifndef HANDLE
typedef void *HANDLE;
#endif
#ifndef HWND
typedef struct fixfn_window *HWND; /* See fixfn_window.h. */
#endif
#ifndef HDC
typedef struct HDC__ *HDC;
#endif
#ifndef HMONITOR
typedef struct HMONITOR__ *HMONITOR;
#endif
#ifndef RGNDATA
typedef struct _RGNDATA RGNDATA;
#endif
#ifndef RECT
typedef struct tagRECT { LONG left, top, right, bottom; } RECT, *LPRECT;
#endif
#ifndef POINT
typedef struct tagPOINT { LONG x, y; } POINT, *LPPOINT;
#endif
#ifndef PALETTEENTRY
typedef struct tagPALETTEENTRY { BYTE peRed, peGreen, peBlue, peFlags; } PALETTEENTRY;
#endif
#ifndef LARGE_INTEGER
typedef union _LARGE_INTEGER {
    __extension__ struct { DWORD LowPart; LONG HighPart; };
    struct { DWORD LowPart; LONG HighPart; } u;
    int64_t QuadPart;
} LARGE_INTEGER;
#endif
#if !defined(GUID) && !defined(GUID_DEFINED)
#define GUID_DEFINED
typedef struct _GUID { uint32_t Data1; uint16_t Data2, Data3; uint8_t Data4[8]; } GUID, IID;
#ifdef __cplusplus
inline bool operator==(const GUID &a, const GUID &b) { return memcmp(&a, &b, sizeof a) == 0; }
inline bool operator!=(const GUID &a, const GUID &b) { return !(a == b); }
#define IsEqualGUID(a, b) ((a) == (b))
#else
#define IsEqualGUID(a, b) (memcmp(a, b, sizeof(GUID)) == 0)
#endif
#endif
#endif

/* A port's own types must be as wide as they are on Windows: `long` is not, on 64-bit Unix. */
typedef char fixfn_DWORD_LONG_ULONG_BOOL_and_HRESULT_must_have_32_bits
    [sizeof(DWORD) == 4 && sizeof(LONG) == 4 && sizeof(ULONG) == 4 && sizeof(BOOL) == 4 && sizeof(HRESULT) == 4 ? 1 : -1];

#ifndef TRUE
#define TRUE 1
#endif
#ifndef FALSE
#define FALSE 0
#endif
#ifndef CONST
#define CONST const
#endif
#ifndef WINAPI
#define WINAPI
#endif
#ifndef ZeroMemory
#define ZeroMemory(memory, size) memset(memory, 0, size)
#endif
#ifndef MAKEFOURCC
#define MAKEFOURCC(a, b, c, d) ((DWORD)(BYTE)(a) | (DWORD)(BYTE)(b) << 8 | (DWORD)(BYTE)(c) << 16 | (DWORD)(BYTE)(d) << 24)
#endif

#ifndef SUCCEEDED
#define SUCCEEDED(result) ((HRESULT)(result) >= 0)
#endif
#ifndef FAILED
#define FAILED(result) ((HRESULT)(result) < 0)
#endif
#ifndef MAKE_HRESULT
#define MAKE_HRESULT(failure, facility, code) ((HRESULT)((DWORD)(failure) << 31 | (DWORD)(facility) << 16 | (DWORD)(code)))
#endif
#ifndef S_OK
#define S_OK ((HRESULT)0)
#endif
#ifndef S_FALSE
#define S_FALSE ((HRESULT)1)
#endif
#ifndef E_NOTIMPL
#define E_NOTIMPL ((HRESULT)0x80004001)
#endif
#ifndef E_NOINTERFACE
#define E_NOINTERFACE ((HRESULT)0x80004002)
#endif
#ifndef E_POINTER
#define E_POINTER ((HRESULT)0x80004003)
#endif
#ifndef E_FAIL
#define E_FAIL ((HRESULT)0x80004005)
#endif
#ifndef E_OUTOFMEMORY
#define E_OUTOFMEMORY ((HRESULT)0x8007000e)
#endif
#ifndef E_INVALIDARG
#define E_INVALIDARG ((HRESULT)0x80070057)
#endif
