/* Checks for the C and C++ tests. A failed one ends the program. */
#pragma once
#include <stdio.h>
#include <stdlib.h>

#define EQUAL(actual, expected) check_equal(__FILE__, __LINE__, #actual, (DWORD)(actual), (DWORD)(expected))
#define TRUTH(condition) EQUAL(!!(condition), 1)
#define OK(call) EQUAL(call, D3D_OK)
#define REFUSED(call) EQUAL(call, D3DERR_INVALIDCALL)

static inline void check_equal(const char *file, int line, const char *what, DWORD actual, DWORD expected) {
    if (actual == expected) return;
    fprintf(stderr, "%s:%d: %s is %#lx, not %#lx\n", file, line, what, (unsigned long)actual, (unsigned long)expected);
    exit(1);
}

static inline D3DCOLOR *texel(D3DLOCKED_RECT locked, int x, int y) {
    return (D3DCOLOR *)locked.pBits + y * locked.Pitch / 4 + x;
}

/* Covers a target of 8 by 8, and maps a texture onto it once. */
#define SQUARE_FVF (D3DFVF_XYZRHW | D3DFVF_TEX1)
static const float SQUARE[4][6] = {
    {-.5f, -.5f, 0, 1, 0, 0}, {7.5f, -.5f, 0, 1, 1, 0}, {-.5f, 7.5f, 0, 1, 0, 1}, {7.5f, 7.5f, 0, 1, 1, 1}};

/* Natively none: the device is headless. */
static inline HWND hidden_window(void) {
#ifdef _WIN32
    return CreateWindowA("static", "test", WS_POPUP, 0, 0, 8, 8, NULL, NULL, NULL, NULL);
#else
    return NULL;
#endif
}
