/* Direct3D 8, for C and C++, as fixfn implements it. */
#pragma once
#define _D3D8_H_
#include "d3d8caps.h"
#include "d3d8types.h"
#include "fixfn/calls.h"
#include "fixfn/com.h"

FIXFN_INTERFACE(IDirect3D8, 0x1dd9e8da, 0x1c77, 0x4d40, 0xb0cf, 0x98fefdff9512)
FIXFN_INTERFACE(IDirect3DDevice8, 0x7385e5df, 0x8fe8, 0x41d5, 0x86b6, 0xd7b48547b6cf)
FIXFN_INTERFACE(IDirect3DSwapChain8, 0x928c088b, 0x76b9, 0x4c6b, 0xa536, 0xa590853876cd)
FIXFN_INTERFACE(IDirect3DResource8, 0x1b36bb7b, 0x09b7, 0x410a, 0xb445, 0x7d1430d7b33f)
FIXFN_INTERFACE(IDirect3DSurface8, 0xb96eebca, 0xb326, 0x4ea5, 0x882f, 0x2ff5bae021dd)
FIXFN_INTERFACE(IDirect3DBaseTexture8, 0xb4211cfa, 0x51b9, 0x4a9f, 0xab78, 0xdb99b2bb678e)
FIXFN_INTERFACE(IDirect3DTexture8, 0xe4cdd575, 0x2866, 0x4f01, 0xb12e, 0x7eece1ec9358)
FIXFN_INTERFACE(IDirect3DCubeTexture8, 0x3ee5b968, 0x2aca, 0x4c34, 0x8bb5, 0x7e0c3d19b750)
FIXFN_INTERFACE(IDirect3DVolumeTexture8, 0x4b8aaafa, 0x140f, 0x42ba, 0x9131, 0x597eafaa2ead)
FIXFN_INTERFACE(IDirect3DVolume8, 0xbd7349f5, 0x14f1, 0x42e4, 0x9c79, 0x972380db40c0)
FIXFN_INTERFACE(IDirect3DVertexBuffer8, 0x8aeeeac7, 0x05f9, 0x44d4, 0xb591, 0x000b0df1cb95)
FIXFN_INTERFACE(IDirect3DIndexBuffer8, 0x0e689c9a, 0x053d, 0x44a0, 0x9d92, 0xdb0e3d750f86)

typedef IDirect3D8 *LPDIRECT3D8, *PDIRECT3D8;
typedef IDirect3DDevice8 *LPDIRECT3DDEVICE8, *PDIRECT3DDEVICE8;
typedef IDirect3DSwapChain8 *LPDIRECT3DSWAPCHAIN8, *PDIRECT3DSWAPCHAIN8;
typedef IDirect3DResource8 *LPDIRECT3DRESOURCE8, *PDIRECT3DRESOURCE8;
typedef IDirect3DSurface8 *LPDIRECT3DSURFACE8, *PDIRECT3DSURFACE8;
typedef IDirect3DBaseTexture8 *LPDIRECT3DBASETEXTURE8, *PDIRECT3DBASETEXTURE8;
typedef IDirect3DTexture8 *LPDIRECT3DTEXTURE8, *PDIRECT3DTEXTURE8;
typedef IDirect3DCubeTexture8 *LPDIRECT3DCUBETEXTURE8, *PDIRECT3DCUBETEXTURE8;
typedef IDirect3DVolumeTexture8 *LPDIRECT3DVOLUMETEXTURE8, *PDIRECT3DVOLUMETEXTURE8;
typedef IDirect3DVolume8 *LPDIRECT3DVOLUME8, *PDIRECT3DVOLUME8;
typedef IDirect3DVertexBuffer8 *LPDIRECT3DVERTEXBUFFER8, *PDIRECT3DVERTEXBUFFER8;
typedef IDirect3DIndexBuffer8 *LPDIRECT3DINDEXBUFFER8, *PDIRECT3DINDEXBUFFER8;

#define FIXFN_CHILD_METHODS \
    FIXFN_UNKNOWN_METHODS \
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice8 **device) PURE;

#define INTERFACE IDirect3D8
DECLARE_INTERFACE_(IDirect3D8, IUnknown) {
    FIXFN_UNKNOWN_METHODS
    STDMETHOD(RegisterSoftwareDevice)(THIS_ void *initialize) PURE;
    STDMETHOD_(UINT, GetAdapterCount)(THIS) PURE;
    STDMETHOD(GetAdapterIdentifier)(THIS_ UINT adapter, DWORD flags, D3DADAPTER_IDENTIFIER8 *identifier) PURE;
    STDMETHOD_(UINT, GetAdapterModeCount)(THIS_ UINT adapter) PURE;
    STDMETHOD(EnumAdapterModes)(THIS_ UINT adapter, UINT index, D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(GetAdapterDisplayMode)(THIS_ UINT adapter, D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(CheckDeviceType)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT display, D3DFORMAT back_buffer,
        BOOL windowed) PURE;
    STDMETHOD(CheckDeviceFormat)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT display, DWORD usage,
        D3DRESOURCETYPE resource, D3DFORMAT format) PURE;
    STDMETHOD(CheckDeviceMultiSampleType)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT format, BOOL windowed,
        D3DMULTISAMPLE_TYPE samples) PURE;
    STDMETHOD(CheckDepthStencilMatch)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT display, D3DFORMAT target,
        D3DFORMAT depth) PURE;
    STDMETHOD(GetDeviceCaps)(THIS_ UINT adapter, D3DDEVTYPE type, D3DCAPS8 *caps) PURE;
    STDMETHOD_(HMONITOR, GetAdapterMonitor)(THIS_ UINT adapter) PURE;
    STDMETHOD(CreateDevice)(THIS_ UINT adapter, D3DDEVTYPE type, HWND focus, DWORD flags, D3DPRESENT_PARAMETERS *parameters,
        IDirect3DDevice8 **device) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DDevice8
DECLARE_INTERFACE_(IDirect3DDevice8, IUnknown) {
    FIXFN_UNKNOWN_METHODS
    STDMETHOD(TestCooperativeLevel)(THIS) PURE;
    STDMETHOD_(UINT, GetAvailableTextureMem)(THIS) PURE;
    STDMETHOD(ResourceManagerDiscardBytes)(THIS_ DWORD bytes) PURE;
    STDMETHOD(GetDirect3D)(THIS_ IDirect3D8 **direct3d) PURE;
    STDMETHOD(GetDeviceCaps)(THIS_ D3DCAPS8 *caps) PURE;
    STDMETHOD(GetDisplayMode)(THIS_ D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(GetCreationParameters)(THIS_ D3DDEVICE_CREATION_PARAMETERS *parameters) PURE;
    STDMETHOD(SetCursorProperties)(THIS_ UINT x, UINT y, IDirect3DSurface8 *picture) PURE;
    STDMETHOD_(void, SetCursorPosition)(THIS_ UINT x, UINT y, DWORD flags) PURE;
    STDMETHOD_(BOOL, ShowCursor)(THIS_ BOOL show) PURE;
    STDMETHOD(CreateAdditionalSwapChain)(THIS_ D3DPRESENT_PARAMETERS *parameters, IDirect3DSwapChain8 **chain) PURE;
    STDMETHOD(Reset)(THIS_ D3DPRESENT_PARAMETERS *parameters) PURE;
    STDMETHOD(Present)(THIS_ const RECT *from, const RECT *to, HWND window, const RGNDATA *dirty) PURE;
    STDMETHOD(GetBackBuffer)(THIS_ UINT index, D3DBACKBUFFER_TYPE type, IDirect3DSurface8 **surface) PURE;
    STDMETHOD(GetRasterStatus)(THIS_ D3DRASTER_STATUS *status) PURE;
    STDMETHOD_(void, SetGammaRamp)(THIS_ DWORD flags, const D3DGAMMARAMP *ramp) PURE;
    STDMETHOD_(void, GetGammaRamp)(THIS_ D3DGAMMARAMP *ramp) PURE;
    STDMETHOD(CreateTexture)(THIS_ UINT width, UINT height, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
        IDirect3DTexture8 **texture) PURE;
    STDMETHOD(CreateVolumeTexture)(THIS_ UINT width, UINT height, UINT depth, UINT levels, DWORD usage, D3DFORMAT format,
        D3DPOOL pool, IDirect3DVolumeTexture8 **texture) PURE;
    STDMETHOD(CreateCubeTexture)(THIS_ UINT edge, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
        IDirect3DCubeTexture8 **texture) PURE;
    STDMETHOD(CreateVertexBuffer)(THIS_ UINT size, DWORD usage, DWORD fvf, D3DPOOL pool,
        IDirect3DVertexBuffer8 **buffer) PURE;
    STDMETHOD(CreateIndexBuffer)(THIS_ UINT size, DWORD usage, D3DFORMAT format, D3DPOOL pool,
        IDirect3DIndexBuffer8 **buffer) PURE;
    STDMETHOD(CreateRenderTarget)(THIS_ UINT width, UINT height, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
        BOOL lockable, IDirect3DSurface8 **surface) PURE;
    STDMETHOD(CreateDepthStencilSurface)(THIS_ UINT width, UINT height, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
        IDirect3DSurface8 **surface) PURE;
    STDMETHOD(CreateImageSurface)(THIS_ UINT width, UINT height, D3DFORMAT format, IDirect3DSurface8 **surface) PURE;
    STDMETHOD(CopyRects)(THIS_ IDirect3DSurface8 *from, const RECT *rects, UINT count, IDirect3DSurface8 *to,
        const POINT *places) PURE;
    STDMETHOD(UpdateTexture)(THIS_ IDirect3DBaseTexture8 *from, IDirect3DBaseTexture8 *to) PURE;
    STDMETHOD(GetFrontBuffer)(THIS_ IDirect3DSurface8 *to) PURE;
    STDMETHOD(SetRenderTarget)(THIS_ IDirect3DSurface8 *target, IDirect3DSurface8 *depth) PURE;
    STDMETHOD(GetRenderTarget)(THIS_ IDirect3DSurface8 **surface) PURE;
    STDMETHOD(GetDepthStencilSurface)(THIS_ IDirect3DSurface8 **surface) PURE;
    FIXFN_SCENE_METHODS
    STDMETHOD(SetViewport)(THIS_ const D3DVIEWPORT8 *viewport) PURE;
    STDMETHOD(GetViewport)(THIS_ D3DVIEWPORT8 *viewport) PURE;
    STDMETHOD(SetMaterial)(THIS_ const D3DMATERIAL8 *material) PURE;
    STDMETHOD(GetMaterial)(THIS_ D3DMATERIAL8 *material) PURE;
    STDMETHOD(SetLight)(THIS_ DWORD index, const D3DLIGHT8 *light) PURE;
    STDMETHOD(GetLight)(THIS_ DWORD index, D3DLIGHT8 *light) PURE;
    FIXFN_STATE_METHODS
    STDMETHOD(BeginStateBlock)(THIS) PURE;
    STDMETHOD(EndStateBlock)(THIS_ DWORD *block) PURE;
    STDMETHOD(ApplyStateBlock)(THIS_ DWORD block) PURE;
    STDMETHOD(CaptureStateBlock)(THIS_ DWORD block) PURE;
    STDMETHOD(DeleteStateBlock)(THIS_ DWORD block) PURE;
    STDMETHOD(CreateStateBlock)(THIS_ D3DSTATEBLOCKTYPE type, DWORD *block) PURE;
    STDMETHOD(SetClipStatus)(THIS_ const D3DCLIPSTATUS8 *status) PURE;
    STDMETHOD(GetClipStatus)(THIS_ D3DCLIPSTATUS8 *status) PURE;
    STDMETHOD(GetTexture)(THIS_ DWORD stage, IDirect3DBaseTexture8 **texture) PURE;
    STDMETHOD(SetTexture)(THIS_ DWORD stage, IDirect3DBaseTexture8 *texture) PURE;
    FIXFN_STAGE_METHODS
    STDMETHOD(ValidateDevice)(THIS_ DWORD *passes) PURE;
    STDMETHOD(GetInfo)(THIS_ DWORD kind, void *data, DWORD size) PURE;
    FIXFN_PALETTE_METHODS
    STDMETHOD(DrawPrimitive)(THIS_ D3DPRIMITIVETYPE type, UINT first_vertex, UINT primitives) PURE;
    STDMETHOD(DrawIndexedPrimitive)(THIS_ D3DPRIMITIVETYPE type, UINT min_index, UINT vertex_count, UINT first_index,
        UINT primitives) PURE;
    FIXFN_USER_DRAW_METHODS
    STDMETHOD(ProcessVertices)(THIS_ UINT first, UINT to_first, UINT count, IDirect3DVertexBuffer8 *to, DWORD flags) PURE;
    STDMETHOD(CreateVertexShader)(THIS_ const DWORD *declaration, const DWORD *code, DWORD *shader, DWORD usage) PURE;
    STDMETHOD(SetVertexShader)(THIS_ DWORD shader_or_fvf) PURE;
    STDMETHOD(GetVertexShader)(THIS_ DWORD *shader_or_fvf) PURE;
    STDMETHOD(DeleteVertexShader)(THIS_ DWORD shader) PURE;
    STDMETHOD(SetVertexShaderConstant)(THIS_ DWORD first, const void *data, DWORD count) PURE;
    STDMETHOD(GetVertexShaderConstant)(THIS_ DWORD first, void *data, DWORD count) PURE;
    STDMETHOD(GetVertexShaderDeclaration)(THIS_ DWORD shader, void *declaration, DWORD *size) PURE;
    STDMETHOD(GetVertexShaderFunction)(THIS_ DWORD shader, void *code, DWORD *size) PURE;
    STDMETHOD(SetStreamSource)(THIS_ UINT stream, IDirect3DVertexBuffer8 *buffer, UINT stride) PURE;
    STDMETHOD(GetStreamSource)(THIS_ UINT stream, IDirect3DVertexBuffer8 **buffer, UINT *stride) PURE;
    STDMETHOD(SetIndices)(THIS_ IDirect3DIndexBuffer8 *buffer, UINT base_vertex) PURE;
    STDMETHOD(GetIndices)(THIS_ IDirect3DIndexBuffer8 **buffer, UINT *base_vertex) PURE;
    STDMETHOD(CreatePixelShader)(THIS_ const DWORD *code, DWORD *shader) PURE;
    STDMETHOD(SetPixelShader)(THIS_ DWORD shader) PURE;
    STDMETHOD(GetPixelShader)(THIS_ DWORD *shader) PURE;
    STDMETHOD(DeletePixelShader)(THIS_ DWORD shader) PURE;
    STDMETHOD(SetPixelShaderConstant)(THIS_ DWORD first, const void *data, DWORD count) PURE;
    STDMETHOD(GetPixelShaderConstant)(THIS_ DWORD first, void *data, DWORD count) PURE;
    STDMETHOD(GetPixelShaderFunction)(THIS_ DWORD shader, void *code, DWORD *size) PURE;
    FIXFN_PATCH_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DSwapChain8
DECLARE_INTERFACE_(IDirect3DSwapChain8, IUnknown) {
    FIXFN_UNKNOWN_METHODS
    STDMETHOD(Present)(THIS_ const RECT *from, const RECT *to, HWND window, const RGNDATA *dirty) PURE;
    STDMETHOD(GetBackBuffer)(THIS_ UINT index, D3DBACKBUFFER_TYPE type, IDirect3DSurface8 **surface) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DResource8
DECLARE_INTERFACE_(IDirect3DResource8, IUnknown) {
    FIXFN_RESOURCE_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DSurface8
DECLARE_INTERFACE_(IDirect3DSurface8, IUnknown) {
    FIXFN_PRIVATE_DATA_METHODS
    FIXFN_SURFACE_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DBaseTexture8
DECLARE_INTERFACE_(IDirect3DBaseTexture8, IDirect3DResource8) {
    FIXFN_LEVELS_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DTexture8
DECLARE_INTERFACE_(IDirect3DTexture8, IDirect3DBaseTexture8) {
    FIXFN_LEVELS_METHODS
    STDMETHOD(GetLevelDesc)(THIS_ UINT level, D3DSURFACE_DESC *description) PURE;
    STDMETHOD(GetSurfaceLevel)(THIS_ UINT level, IDirect3DSurface8 **surface) PURE;
    FIXFN_LOCK_LEVEL_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DCubeTexture8
DECLARE_INTERFACE_(IDirect3DCubeTexture8, IDirect3DBaseTexture8) {
    FIXFN_LEVELS_METHODS
    STDMETHOD(GetLevelDesc)(THIS_ UINT level, D3DSURFACE_DESC *description) PURE;
    STDMETHOD(GetCubeMapSurface)(THIS_ D3DCUBEMAP_FACES face, UINT level, IDirect3DSurface8 **surface) PURE;
    FIXFN_LOCK_FACE_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DVolumeTexture8
DECLARE_INTERFACE_(IDirect3DVolumeTexture8, IDirect3DBaseTexture8) {
    FIXFN_LEVELS_METHODS
    STDMETHOD(GetLevelDesc)(THIS_ UINT level, D3DVOLUME_DESC *description) PURE;
    STDMETHOD(GetVolumeLevel)(THIS_ UINT level, IDirect3DVolume8 **volume) PURE;
    FIXFN_LOCK_BOX_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DVolume8
DECLARE_INTERFACE_(IDirect3DVolume8, IUnknown) {
    FIXFN_VOLUME_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DVertexBuffer8
DECLARE_INTERFACE_(IDirect3DVertexBuffer8, IDirect3DResource8) {
    FIXFN_RESOURCE_METHODS
    STDMETHOD(Lock)(THIS_ UINT offset, UINT size, BYTE **data, DWORD flags) PURE;
    STDMETHOD(Unlock)(THIS) PURE;
    STDMETHOD(GetDesc)(THIS_ D3DVERTEXBUFFER_DESC *description) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DIndexBuffer8
DECLARE_INTERFACE_(IDirect3DIndexBuffer8, IDirect3DResource8) {
    FIXFN_RESOURCE_METHODS
    STDMETHOD(Lock)(THIS_ UINT offset, UINT size, BYTE **data, DWORD flags) PURE;
    STDMETHOD(Unlock)(THIS) PURE;
    STDMETHOD(GetDesc)(THIS_ D3DINDEXBUFFER_DESC *description) PURE;
};
#undef INTERFACE

#ifdef __cplusplus
extern "C" {
#endif
IDirect3D8 *WINAPI Direct3DCreate8(UINT sdk_version);
#ifdef __cplusplus
}
#endif
