/* COM's way to declare an interface once: as a class for C++, and as a table of functions for C. */
#pragma once
#include "windows.h"

#if defined(__cplusplus) && !defined(CINTERFACE)
#define FIXFN_CALL(p, method, ...) (p)->method(__VA_ARGS__)
#define FIXFN_CALL0(p, method) (p)->method()
#ifndef DECLARE_INTERFACE_
#define DECLARE_INTERFACE(name) struct name
#define DECLARE_INTERFACE_(name, base) struct name : public base
#define THIS void
#define THIS_
#endif
#ifndef STDMETHOD_
#define STDMETHOD_(type, method) virtual type WINAPI method
#endif
#ifndef PURE
#define PURE = 0
#endif
#else
#define FIXFN_CALL(p, method, ...) (p)->lpVtbl->method(p, __VA_ARGS__)
#define FIXFN_CALL0(p, method) (p)->lpVtbl->method(p)
#ifndef DECLARE_INTERFACE_
#define DECLARE_INTERFACE(name) \
    typedef struct name##Vtbl name##Vtbl; \
    struct name { const name##Vtbl *lpVtbl; }; \
    struct name##Vtbl
#define DECLARE_INTERFACE_(name, base) DECLARE_INTERFACE(name)
#define THIS INTERFACE *This
#define THIS_ THIS,
#endif
#ifndef STDMETHOD_
#define STDMETHOD_(type, method) type(WINAPI *method)
#endif
#ifndef PURE
#define PURE
#endif
#endif
#ifndef STDMETHOD
#define STDMETHOD(method) STDMETHOD_(HRESULT, method)
#endif

#if !defined(REFGUID) && defined(__cplusplus)
#define REFGUID const GUID &
#elif !defined(REFGUID)
#define REFGUID const GUID *
#endif
#ifndef REFIID
#define REFIID REFGUID
#endif

#if defined(__cplusplus) && !defined(_WIN32) && !defined(__uuidof)
#define __uuidof(type) fixfn_iid((__typeof__(type) *)0)
#define FIXFN_UUIDOF(name) static inline const GUID &fixfn_iid(name *) { return IID_##name; }
#elif defined(__cplusplus) && defined(__CRT_UUID_DECL)
#define FIXFN_UUIDOF(name) \
    extern "C++" template <> inline const GUID &__mingw_uuidof<name>() { return IID_##name; }
#else
#define FIXFN_UUIDOF(name) static inline const GUID *fixfn_iid_##name(void) { return &IID_##name; }
#endif

/* Names an interface, and gives it its IID, in the five groups in which an IID is written. */
#define FIXFN_BYTE(number, index) (BYTE)((unsigned long long)(number) >> 8 * (index) & 0xff)
#define FIXFN_INTERFACE(name, a, b, c, d, e) \
    typedef struct name name; \
    static const GUID IID_##name = {a, b, c, {FIXFN_BYTE(d, 1), FIXFN_BYTE(d, 0), FIXFN_BYTE(e, 5), FIXFN_BYTE(e, 4), \
                                              FIXFN_BYTE(e, 3), FIXFN_BYTE(e, 2), FIXFN_BYTE(e, 1), FIXFN_BYTE(e, 0)}}; \
    FIXFN_UUIDOF(name)

/* An interface repeats the methods of its bases, so these have names. */
#define FIXFN_UNKNOWN_METHODS \
    STDMETHOD(QueryInterface)(THIS_ REFIID iid, void **object) PURE; \
    STDMETHOD_(ULONG, AddRef)(THIS) PURE; \
    STDMETHOD_(ULONG, Release)(THIS) PURE;
#define FIXFN_PRIVATE_DATA_METHODS \
    FIXFN_CHILD_METHODS \
    STDMETHOD(SetPrivateData)(THIS_ REFGUID key, const void *data, DWORD size, DWORD flags) PURE; \
    STDMETHOD(GetPrivateData)(THIS_ REFGUID key, void *data, DWORD *size) PURE; \
    STDMETHOD(FreePrivateData)(THIS_ REFGUID key) PURE;
#define FIXFN_RESOURCE_METHODS \
    FIXFN_PRIVATE_DATA_METHODS \
    STDMETHOD_(DWORD, SetPriority)(THIS_ DWORD priority) PURE; \
    STDMETHOD_(DWORD, GetPriority)(THIS) PURE; \
    STDMETHOD_(void, PreLoad)(THIS) PURE; \
    STDMETHOD_(D3DRESOURCETYPE, GetType)(THIS) PURE;
#define FIXFN_LEVELS_METHODS \
    FIXFN_RESOURCE_METHODS \
    STDMETHOD_(DWORD, SetLOD)(THIS_ DWORD level) PURE; \
    STDMETHOD_(DWORD, GetLOD)(THIS) PURE; \
    STDMETHOD_(DWORD, GetLevelCount)(THIS) PURE;

/* Methods that versions 8 and 9 have alike. */
#define FIXFN_SURFACE_METHODS \
    STDMETHOD(GetContainer)(THIS_ REFIID iid, void **container) PURE; \
    STDMETHOD(GetDesc)(THIS_ D3DSURFACE_DESC *description) PURE; \
    STDMETHOD(LockRect)(THIS_ D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags) PURE; \
    STDMETHOD(UnlockRect)(THIS) PURE;
#define FIXFN_VOLUME_METHODS \
    FIXFN_PRIVATE_DATA_METHODS \
    STDMETHOD(GetContainer)(THIS_ REFIID iid, void **container) PURE; \
    STDMETHOD(GetDesc)(THIS_ D3DVOLUME_DESC *description) PURE; \
    STDMETHOD(LockBox)(THIS_ D3DLOCKED_BOX *locked, const D3DBOX *box, DWORD flags) PURE; \
    STDMETHOD(UnlockBox)(THIS) PURE;
#define FIXFN_LOCK_LEVEL_METHODS \
    STDMETHOD(LockRect)(THIS_ UINT level, D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags) PURE; \
    STDMETHOD(UnlockRect)(THIS_ UINT level) PURE; \
    STDMETHOD(AddDirtyRect)(THIS_ const RECT *rect) PURE;
#define FIXFN_LOCK_FACE_METHODS \
    STDMETHOD(LockRect)(THIS_ D3DCUBEMAP_FACES face, UINT level, D3DLOCKED_RECT *locked, const RECT *rect, DWORD flags) PURE; \
    STDMETHOD(UnlockRect)(THIS_ D3DCUBEMAP_FACES face, UINT level) PURE; \
    STDMETHOD(AddDirtyRect)(THIS_ D3DCUBEMAP_FACES face, const RECT *rect) PURE;
#define FIXFN_LOCK_BOX_METHODS \
    STDMETHOD(LockBox)(THIS_ UINT level, D3DLOCKED_BOX *locked, const D3DBOX *box, DWORD flags) PURE; \
    STDMETHOD(UnlockBox)(THIS_ UINT level) PURE; \
    STDMETHOD(AddDirtyBox)(THIS_ const D3DBOX *box) PURE;
#define FIXFN_SCENE_METHODS \
    STDMETHOD(BeginScene)(THIS) PURE; \
    STDMETHOD(EndScene)(THIS) PURE; \
    STDMETHOD(Clear)(THIS_ DWORD count, const D3DRECT *rects, DWORD flags, D3DCOLOR color, float z, DWORD stencil) PURE; \
    STDMETHOD(SetTransform)(THIS_ D3DTRANSFORMSTATETYPE which, const D3DMATRIX *matrix) PURE; \
    STDMETHOD(GetTransform)(THIS_ D3DTRANSFORMSTATETYPE which, D3DMATRIX *matrix) PURE; \
    STDMETHOD(MultiplyTransform)(THIS_ D3DTRANSFORMSTATETYPE which, const D3DMATRIX *matrix) PURE;
#define FIXFN_STATE_METHODS \
    STDMETHOD(LightEnable)(THIS_ DWORD index, BOOL enable) PURE; \
    STDMETHOD(GetLightEnable)(THIS_ DWORD index, BOOL *enabled) PURE; \
    STDMETHOD(SetClipPlane)(THIS_ DWORD index, const float *plane) PURE; \
    STDMETHOD(GetClipPlane)(THIS_ DWORD index, float *plane) PURE; \
    STDMETHOD(SetRenderState)(THIS_ D3DRENDERSTATETYPE state, DWORD value) PURE; \
    STDMETHOD(GetRenderState)(THIS_ D3DRENDERSTATETYPE state, DWORD *value) PURE;
#define FIXFN_STAGE_METHODS \
    STDMETHOD(GetTextureStageState)(THIS_ DWORD stage, D3DTEXTURESTAGESTATETYPE state, DWORD *value) PURE; \
    STDMETHOD(SetTextureStageState)(THIS_ DWORD stage, D3DTEXTURESTAGESTATETYPE state, DWORD value) PURE;
#define FIXFN_PALETTE_METHODS \
    STDMETHOD(SetPaletteEntries)(THIS_ UINT palette, const PALETTEENTRY *entries) PURE; \
    STDMETHOD(GetPaletteEntries)(THIS_ UINT palette, PALETTEENTRY *entries) PURE; \
    STDMETHOD(SetCurrentTexturePalette)(THIS_ UINT palette) PURE; \
    STDMETHOD(GetCurrentTexturePalette)(THIS_ UINT *palette) PURE;
#define FIXFN_USER_DRAW_METHODS \
    STDMETHOD(DrawPrimitiveUP)(THIS_ D3DPRIMITIVETYPE type, UINT primitives, const void *vertices, UINT stride) PURE; \
    STDMETHOD(DrawIndexedPrimitiveUP)(THIS_ D3DPRIMITIVETYPE type, UINT min_index, UINT vertex_count, UINT primitives, \
        const void *indices, D3DFORMAT index_format, const void *vertices, UINT stride) PURE;
#define FIXFN_PATCH_METHODS \
    STDMETHOD(DrawRectPatch)(THIS_ UINT handle, const float *segments, const D3DRECTPATCH_INFO *patch) PURE; \
    STDMETHOD(DrawTriPatch)(THIS_ UINT handle, const float *segments, const D3DTRIPATCH_INFO *patch) PURE; \
    STDMETHOD(DeletePatch)(THIS_ UINT handle) PURE;

#if !defined(_WIN32) && !defined(IUnknown) && !defined(__IUnknown_INTERFACE_DEFINED__)
#define __IUnknown_INTERFACE_DEFINED__
FIXFN_INTERFACE(IUnknown, 0x00000000, 0x0000, 0x0000, 0xc000, 0x000000000046)
#undef INTERFACE
#define INTERFACE IUnknown
DECLARE_INTERFACE(IUnknown) { FIXFN_UNKNOWN_METHODS };
#define IUnknown_QueryInterface(p, ...) FIXFN_CALL(p, QueryInterface, __VA_ARGS__)
#define IUnknown_AddRef(p) FIXFN_CALL0(p, AddRef)
#define IUnknown_Release(p) FIXFN_CALL0(p, Release)
#endif
#undef INTERFACE
