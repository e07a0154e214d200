/* Direct3D 9, for C and C++, as fixfn implements it. */
#pragma once
#define _D3D9_H_
#include "d3d9caps.h"
#include "d3d9types.h"
#include "fixfn/calls.h"
#include "fixfn/com.h"

FIXFN_INTERFACE(IDirect3D9, 0x81bdcbca, 0x64d4, 0x426d, 0xae8d, 0xad0147f4275c)
FIXFN_INTERFACE(IDirect3DDevice9, 0xd0223b96, 0xbf7a, 0x43fd, 0x92bd, 0xa43b0d82b9eb)
FIXFN_INTERFACE(IDirect3DSwapChain9, 0x794950f2, 0xadfc, 0x458a, 0x905e, 0x10a10b0b503b)
FIXFN_INTERFACE(IDirect3DResource9, 0x05eec05d, 0x8f7d, 0x4362, 0xb999, 0xd1baf357c704)
FIXFN_INTERFACE(IDirect3DSurface9, 0x0cfbaf3a, 0x9ff6, 0x429a, 0x99b3, 0xa2796af8b89b)
FIXFN_INTERFACE(IDirect3DBaseTexture9, 0x580ca87e, 0x1d3c, 0x4d54, 0x991d, 0xb7d3e3c298ce)
FIXFN_INTERFACE(IDirect3DTexture9, 0x85c31227, 0x3de5, 0x4f00, 0x9b3a, 0xf11ac38c18b5)
FIXFN_INTERFACE(IDirect3DCubeTexture9, 0xfff32f81, 0xd953, 0x473a, 0x9223, 0x93d652aba93f)
FIXFN_INTERFACE(IDirect3DVolumeTexture9, 0x2518526c, 0xe789, 0x4111, 0xa7b9, 0x47ef328d13e6)
FIXFN_INTERFACE(IDirect3DVolume9, 0x24f416e6, 0x1f67, 0x4aa7, 0xb88e, 0xd33f6f3128a1)
FIXFN_INTERFACE(IDirect3DVertexBuffer9, 0xb64bb1b5, 0xfd70, 0x4df6, 0xbf91, 0x19d0a12455e3)
FIXFN_INTERFACE(IDirect3DIndexBuffer9, 0x7c9dd65e, 0xd3f7, 0x4529, 0xacee, 0x785830acde35)
FIXFN_INTERFACE(IDirect3DVertexDeclaration9, 0xdd13c59c, 0x36fa, 0x4098, 0xa8fb, 0xc7ed39dc8546)
FIXFN_INTERFACE(IDirect3DVertexShader9, 0xefc5557e, 0x6265, 0x4613, 0x8a94, 0x43857889eb36)
FIXFN_INTERFACE(IDirect3DPixelShader9, 0x6d3bdbdc, 0x5b02, 0x4415, 0xb852, 0xce5e8bccb289)
FIXFN_INTERFACE(IDirect3DStateBlock9, 0xb07c4fe5, 0x310d, 0x4ba8, 0xa23c, 0x4f0f206f218b)
FIXFN_INTERFACE(IDirect3DQuery9, 0xd9771460, 0xa695, 0x4f26, 0xbbd3, 0x27b840b541cc)

typedef IDirect3D9 *LPDIRECT3D9, *PDIRECT3D9;
typedef IDirect3DDevice9 *LPDIRECT3DDEVICE9, *PDIRECT3DDEVICE9;
typedef IDirect3DSwapChain9 *LPDIRECT3DSWAPCHAIN9, *PDIRECT3DSWAPCHAIN9;
typedef IDirect3DResource9 *LPDIRECT3DRESOURCE9, *PDIRECT3DRESOURCE9;
typedef IDirect3DSurface9 *LPDIRECT3DSURFACE9, *PDIRECT3DSURFACE9;
typedef IDirect3DBaseTexture9 *LPDIRECT3DBASETEXTURE9, *PDIRECT3DBASETEXTURE9;
typedef IDirect3DTexture9 *LPDIRECT3DTEXTURE9, *PDIRECT3DTEXTURE9;
typedef IDirect3DCubeTexture9 *LPDIRECT3DCUBETEXTURE9, *PDIRECT3DCUBETEXTURE9;
typedef IDirect3DVolumeTexture9 *LPDIRECT3DVOLUMETEXTURE9, *PDIRECT3DVOLUMETEXTURE9;
typedef IDirect3DVolume9 *LPDIRECT3DVOLUME9, *PDIRECT3DVOLUME9;
typedef IDirect3DVertexBuffer9 *LPDIRECT3DVERTEXBUFFER9, *PDIRECT3DVERTEXBUFFER9;
typedef IDirect3DIndexBuffer9 *LPDIRECT3DINDEXBUFFER9, *PDIRECT3DINDEXBUFFER9;
typedef IDirect3DVertexDeclaration9 *LPDIRECT3DVERTEXDECLARATION9, *PDIRECT3DVERTEXDECLARATION9;
typedef IDirect3DVertexShader9 *LPDIRECT3DVERTEXSHADER9, *PDIRECT3DVERTEXSHADER9;
typedef IDirect3DPixelShader9 *LPDIRECT3DPIXELSHADER9, *PDIRECT3DPIXELSHADER9;
typedef IDirect3DStateBlock9 *LPDIRECT3DSTATEBLOCK9, *PDIRECT3DSTATEBLOCK9;
typedef IDirect3DQuery9 *LPDIRECT3DQUERY9, *PDIRECT3DQUERY9;

#define FIXFN_CHILD_METHODS \
    FIXFN_UNKNOWN_METHODS \
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice9 **device) PURE;
#define FIXFN_TEXTURE_METHODS \
    FIXFN_LEVELS_METHODS \
    STDMETHOD(SetAutoGenFilterType)(THIS_ D3DTEXTUREFILTERTYPE filter) PURE; \
    STDMETHOD_(D3DTEXTUREFILTERTYPE, GetAutoGenFilterType)(THIS) PURE; \
    STDMETHOD_(void, GenerateMipSubLevels)(THIS) PURE;

#define INTERFACE IDirect3D9
DECLARE_INTERFACE_(IDirect3D9, IUnknown) {
    FIXFN_UNKNOWN_METHODS
    STDMETHOD(RegisterSoftwareDevice)(THIS_ void *initialize) PURE;
    STDMETHOD_(UINT, GetAdapterCount)(THIS) PURE;
    STDMETHOD(GetAdapterIdentifier)(THIS_ UINT adapter, DWORD flags, D3DADAPTER_IDENTIFIER9 *identifier) PURE;
    STDMETHOD_(UINT, GetAdapterModeCount)(THIS_ UINT adapter, D3DFORMAT format) PURE;
    STDMETHOD(EnumAdapterModes)(THIS_ UINT adapter, D3DFORMAT format, UINT index, D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(GetAdapterDisplayMode)(THIS_ UINT adapter, D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(CheckDeviceType)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT display, D3DFORMAT back_buffer,
        BOOL windowed) PURE;
    STDMETHOD(CheckDeviceFormat)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT display, DWORD usage,
        D3DRESOURCETYPE resource, D3DFORMAT format) PURE;
    STDMETHOD(CheckDeviceMultiSampleType)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT format, BOOL windowed,
        D3DMULTISAMPLE_TYPE samples, DWORD *qualities) PURE;
    STDMETHOD(CheckDepthStencilMatch)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT display, D3DFORMAT target,
        D3DFORMAT depth) PURE;
    STDMETHOD(CheckDeviceFormatConversion)(THIS_ UINT adapter, D3DDEVTYPE type, D3DFORMAT from, D3DFORMAT to) PURE;
    STDMETHOD(GetDeviceCaps)(THIS_ UINT adapter, D3DDEVTYPE type, D3DCAPS9 *caps) PURE;
    STDMETHOD_(HMONITOR, GetAdapterMonitor)(THIS_ UINT adapter) PURE;
    STDMETHOD(CreateDevice)(THIS_ UINT adapter, D3DDEVTYPE type, HWND focus, DWORD flags, D3DPRESENT_PARAMETERS *parameters,
        IDirect3DDevice9 **device) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DDevice9
DECLARE_INTERFACE_(IDirect3DDevice9, IUnknown) {
    FIXFN_UNKNOWN_METHODS
    STDMETHOD(TestCooperativeLevel)(THIS) PURE;
    STDMETHOD_(UINT, GetAvailableTextureMem)(THIS) PURE;
    STDMETHOD(EvictManagedResources)(THIS) PURE;
    STDMETHOD(GetDirect3D)(THIS_ IDirect3D9 **direct3d) PURE;
    STDMETHOD(GetDeviceCaps)(THIS_ D3DCAPS9 *caps) PURE;
    STDMETHOD(GetDisplayMode)(THIS_ UINT chain, D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(GetCreationParameters)(THIS_ D3DDEVICE_CREATION_PARAMETERS *parameters) PURE;
    STDMETHOD(SetCursorProperties)(THIS_ UINT x, UINT y, IDirect3DSurface9 *picture) PURE;
    STDMETHOD_(void, SetCursorPosition)(THIS_ int x, int y, DWORD flags) PURE;
    STDMETHOD_(BOOL, ShowCursor)(THIS_ BOOL show) PURE;
    STDMETHOD(CreateAdditionalSwapChain)(THIS_ D3DPRESENT_PARAMETERS *parameters, IDirect3DSwapChain9 **chain) PURE;
    STDMETHOD(GetSwapChain)(THIS_ UINT index, IDirect3DSwapChain9 **chain) PURE;
    STDMETHOD_(UINT, GetNumberOfSwapChains)(THIS) PURE;
    STDMETHOD(Reset)(THIS_ D3DPRESENT_PARAMETERS *parameters) PURE;
    STDMETHOD(Present)(THIS_ const RECT *from, const RECT *to, HWND window, const RGNDATA *dirty) PURE;
    STDMETHOD(GetBackBuffer)(THIS_ UINT chain, UINT index, D3DBACKBUFFER_TYPE type, IDirect3DSurface9 **surface) PURE;
    STDMETHOD(GetRasterStatus)(THIS_ UINT chain, D3DRASTER_STATUS *status) PURE;
    STDMETHOD(SetDialogBoxMode)(THIS_ BOOL enable) PURE;
    STDMETHOD_(void, SetGammaRamp)(THIS_ UINT chain, DWORD flags, const D3DGAMMARAMP *ramp) PURE;
    STDMETHOD_(void, GetGammaRamp)(THIS_ UINT chain, D3DGAMMARAMP *ramp) PURE;
    STDMETHOD(CreateTexture)(THIS_ UINT width, UINT height, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
        IDirect3DTexture9 **texture, HANDLE *shared) PURE;
    STDMETHOD(CreateVolumeTexture)(THIS_ UINT width, UINT height, UINT depth, UINT levels, DWORD usage, D3DFORMAT format,
        D3DPOOL pool, IDirect3DVolumeTexture9 **texture, HANDLE *shared) PURE;
    STDMETHOD(CreateCubeTexture)(THIS_ UINT edge, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool,
        IDirect3DCubeTexture9 **texture, HANDLE *shared) PURE;
    STDMETHOD(CreateVertexBuffer)(THIS_ UINT size, DWORD usage, DWORD fvf, D3DPOOL pool, IDirect3DVertexBuffer9 **buffer,
        HANDLE *shared) PURE;
    STDMETHOD(CreateIndexBuffer)(THIS_ UINT size, DWORD usage, D3DFORMAT format, D3DPOOL pool,
        IDirect3DIndexBuffer9 **buffer, HANDLE *shared) PURE;
    STDMETHOD(CreateRenderTarget)(THIS_ UINT width, UINT height, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
        DWORD quality, BOOL lockable, IDirect3DSurface9 **surface, HANDLE *shared) PURE;
    STDMETHOD(CreateDepthStencilSurface)(THIS_ UINT width, UINT height, D3DFORMAT format, D3DMULTISAMPLE_TYPE samples,
        DWORD quality, BOOL discard, IDirect3DSurface9 **surface, HANDLE *shared) PURE;
    STDMETHOD(UpdateSurface)(THIS_ IDirect3DSurface9 *from, const RECT *rect, IDirect3DSurface9 *to, const POINT *at) PURE;
    STDMETHOD(UpdateTexture)(THIS_ IDirect3DBaseTexture9 *from, IDirect3DBaseTexture9 *to) PURE;
    STDMETHOD(GetRenderTargetData)(THIS_ IDirect3DSurface9 *from, IDirect3DSurface9 *to) PURE;
    STDMETHOD(GetFrontBufferData)(THIS_ UINT chain, IDirect3DSurface9 *to) PURE;
    STDMETHOD(StretchRect)(THIS_ IDirect3DSurface9 *from, const RECT *from_rect, IDirect3DSurface9 *to, const RECT *to_rect,
        D3DTEXTUREFILTERTYPE filter) PURE;
    STDMETHOD(ColorFill)(THIS_ IDirect3DSurface9 *surface, const RECT *rect, D3DCOLOR color) PURE;
    STDMETHOD(CreateOffscreenPlainSurface)(THIS_ UINT width, UINT height, D3DFORMAT format, D3DPOOL pool,
        IDirect3DSurface9 **surface, HANDLE *shared) PURE;
    STDMETHOD(SetRenderTarget)(THIS_ DWORD index, IDirect3DSurface9 *surface) PURE;
    STDMETHOD(GetRenderTarget)(THIS_ DWORD index, IDirect3DSurface9 **surface) PURE;
    STDMETHOD(SetDepthStencilSurface)(THIS_ IDirect3DSurface9 *surface) PURE;
    STDMETHOD(GetDepthStencilSurface)(THIS_ IDirect3DSurface9 **surface) PURE;
    FIXFN_SCENE_METHODS
    STDMETHOD(SetViewport)(THIS_ const D3DVIEWPORT9 *viewport) PURE;
    STDMETHOD(GetViewport)(THIS_ D3DVIEWPORT9 *viewport) PURE;
    STDMETHOD(SetMaterial)(THIS_ const D3DMATERIAL9 *material) PURE;
    STDMETHOD(GetMaterial)(THIS_ D3DMATERIAL9 *material) PURE;
    STDMETHOD(SetLight)(THIS_ DWORD index, const D3DLIGHT9 *light) PURE;
    STDMETHOD(GetLight)(THIS_ DWORD index, D3DLIGHT9 *light) PURE;
    FIXFN_STATE_METHODS
    STDMETHOD(CreateStateBlock)(THIS_ D3DSTATEBLOCKTYPE type, IDirect3DStateBlock9 **block) PURE;
    STDMETHOD(BeginStateBlock)(THIS) PURE;
    STDMETHOD(EndStateBlock)(THIS_ IDirect3DStateBlock9 **block) PURE;
    STDMETHOD(SetClipStatus)(THIS_ const D3DCLIPSTATUS9 *status) PURE;
    STDMETHOD(GetClipStatus)(THIS_ D3DCLIPSTATUS9 *status) PURE;
    STDMETHOD(GetTexture)(THIS_ DWORD stage, IDirect3DBaseTexture9 **texture) PURE;
    STDMETHOD(SetTexture)(THIS_ DWORD stage, IDirect3DBaseTexture9 *texture) PURE;
    FIXFN_STAGE_METHODS
    STDMETHOD(GetSamplerState)(THIS_ DWORD sampler, D3DSAMPLERSTATETYPE state, DWORD *value) PURE;
    STDMETHOD(SetSamplerState)(THIS_ DWORD sampler, D3DSAMPLERSTATETYPE state, DWORD value) PURE;
    STDMETHOD(ValidateDevice)(THIS_ DWORD *passes) PURE;
    FIXFN_PALETTE_METHODS
    STDMETHOD(SetScissorRect)(THIS_ const RECT *rect) PURE;
    STDMETHOD(GetScissorRect)(THIS_ RECT *rect) PURE;
    STDMETHOD(SetSoftwareVertexProcessing)(THIS_ BOOL software) PURE;
    STDMETHOD_(BOOL, GetSoftwareVertexProcessing)(THIS) PURE;
    STDMETHOD(SetNPatchMode)(THIS_ float segments) PURE;
    STDMETHOD_(float, GetNPatchMode)(THIS) PURE;
    STDMETHOD(DrawPrimitive)(THIS_ D3DPRIMITIVETYPE type, UINT first_vertex, UINT primitives) PURE;
    STDMETHOD(DrawIndexedPrimitive)(THIS_ D3DPRIMITIVETYPE type, INT base_vertex, UINT min_index, UINT vertex_count,
        UINT first_index, UINT primitives) PURE;
    FIXFN_USER_DRAW_METHODS
    STDMETHOD(ProcessVertices)(THIS_ UINT first, UINT to_first, UINT count, IDirect3DVertexBuffer9 *to,
        IDirect3DVertexDeclaration9 *declaration, DWORD flags) PURE;
    STDMETHOD(CreateVertexDeclaration)(THIS_ const D3DVERTEXELEMENT9 *elements,
        IDirect3DVertexDeclaration9 **declaration) PURE;
    STDMETHOD(SetVertexDeclaration)(THIS_ IDirect3DVertexDeclaration9 *declaration) PURE;
    STDMETHOD(GetVertexDeclaration)(THIS_ IDirect3DVertexDeclaration9 **declaration) PURE;
    STDMETHOD(SetFVF)(THIS_ DWORD fvf) PURE;
    STDMETHOD(GetFVF)(THIS_ DWORD *fvf) PURE;
    STDMETHOD(CreateVertexShader)(THIS_ const DWORD *code, IDirect3DVertexShader9 **shader) PURE;
    STDMETHOD(SetVertexShader)(THIS_ IDirect3DVertexShader9 *shader) PURE;
    STDMETHOD(GetVertexShader)(THIS_ IDirect3DVertexShader9 **shader) PURE;
    STDMETHOD(SetVertexShaderConstantF)(THIS_ UINT first, const float *data, UINT count) PURE;
    STDMETHOD(GetVertexShaderConstantF)(THIS_ UINT first, float *data, UINT count) PURE;
    STDMETHOD(SetVertexShaderConstantI)(THIS_ UINT first, const int *data, UINT count) PURE;
    STDMETHOD(GetVertexShaderConstantI)(THIS_ UINT first, int *data, UINT count) PURE;
    STDMETHOD(SetVertexShaderConstantB)(THIS_ UINT first, const BOOL *data, UINT count) PURE;
    STDMETHOD(GetVertexShaderConstantB)(THIS_ UINT first, BOOL *data, UINT count) PURE;
    STDMETHOD(SetStreamSource)(THIS_ UINT stream, IDirect3DVertexBuffer9 *buffer, UINT offset, UINT stride) PURE;
    STDMETHOD(GetStreamSource)(THIS_ UINT stream, IDirect3DVertexBuffer9 **buffer, UINT *offset, UINT *stride) PURE;
    STDMETHOD(SetStreamSourceFreq)(THIS_ UINT stream, UINT divider) PURE;
    STDMETHOD(GetStreamSourceFreq)(THIS_ UINT stream, UINT *divider) PURE;
    STDMETHOD(SetIndices)(THIS_ IDirect3DIndexBuffer9 *buffer) PURE;
    STDMETHOD(GetIndices)(THIS_ IDirect3DIndexBuffer9 **buffer) PURE;
    STDMETHOD(CreatePixelShader)(THIS_ const DWORD *code, IDirect3DPixelShader9 **shader) PURE;
    STDMETHOD(SetPixelShader)(THIS_ IDirect3DPixelShader9 *shader) PURE;
    STDMETHOD(GetPixelShader)(THIS_ IDirect3DPixelShader9 **shader) PURE;
    STDMETHOD(SetPixelShaderConstantF)(THIS_ UINT first, const float *data, UINT count) PURE;
    STDMETHOD(GetPixelShaderConstantF)(THIS_ UINT first, float *data, UINT count) PURE;
    STDMETHOD(SetPixelShaderConstantI)(THIS_ UINT first, const int *data, UINT count) PURE;
    STDMETHOD(GetPixelShaderConstantI)(THIS_ UINT first, int *data, UINT count) PURE;
    STDMETHOD(SetPixelShaderConstantB)(THIS_ UINT first, const BOOL *data, UINT count) PURE;
    STDMETHOD(GetPixelShaderConstantB)(THIS_ UINT first, BOOL *data, UINT count) PURE;
    FIXFN_PATCH_METHODS
    STDMETHOD(CreateQuery)(THIS_ D3DQUERYTYPE type, IDirect3DQuery9 **query) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DSwapChain9
DECLARE_INTERFACE_(IDirect3DSwapChain9, IUnknown) {
    FIXFN_UNKNOWN_METHODS
    STDMETHOD(Present)(THIS_ const RECT *from, const RECT *to, HWND window, const RGNDATA *dirty, DWORD flags) PURE;
    STDMETHOD(GetFrontBufferData)(THIS_ IDirect3DSurface9 *to) PURE;
    STDMETHOD(GetBackBuffer)(THIS_ UINT index, D3DBACKBUFFER_TYPE type, IDirect3DSurface9 **surface) PURE;
    STDMETHOD(GetRasterStatus)(THIS_ D3DRASTER_STATUS *status) PURE;
    STDMETHOD(GetDisplayMode)(THIS_ D3DDISPLAYMODE *mode) PURE;
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice9 **device) PURE;
    STDMETHOD(GetPresentParameters)(THIS_ D3DPRESENT_PARAMETERS *parameters) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DResource9
DECLARE_INTERFACE_(IDirect3DResource9, IUnknown) {
    FIXFN_RESOURCE_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DSurface9
DECLARE_INTERFACE_(IDirect3DSurface9, IDirect3DResource9) {
    FIXFN_RESOURCE_METHODS
    FIXFN_SURFACE_METHODS
    STDMETHOD(GetDC)(THIS_ HDC *context) PURE;
    STDMETHOD(ReleaseDC)(THIS_ HDC context) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DBaseTexture9
DECLARE_INTERFACE_(IDirect3DBaseTexture9, IDirect3DResource9) {
    FIXFN_TEXTURE_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DTexture9
DECLARE_INTERFACE_(IDirect3DTexture9, IDirect3DBaseTexture9) {
    FIXFN_TEXTURE_METHODS
    STDMETHOD(GetLevelDesc)(THIS_ UINT level, D3DSURFACE_DESC *description) PURE;
    STDMETHOD(GetSurfaceLevel)(THIS_ UINT level, IDirect3DSurface9 **surface) PURE;
    FIXFN_LOCK_LEVEL_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DCubeTexture9
DECLARE_INTERFACE_(IDirect3DCubeTexture9, IDirect3DBaseTexture9) {
    FIXFN_TEXTURE_METHODS
    STDMETHOD(GetLevelDesc)(THIS_ UINT level, D3DSURFACE_DESC *description) PURE;
    STDMETHOD(GetCubeMapSurface)(THIS_ D3DCUBEMAP_FACES face, UINT level, IDirect3DSurface9 **surface) PURE;
    FIXFN_LOCK_FACE_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DVolumeTexture9
DECLARE_INTERFACE_(IDirect3DVolumeTexture9, IDirect3DBaseTexture9) {
    FIXFN_TEXTURE_METHODS
    STDMETHOD(GetLevelDesc)(THIS_ UINT level, D3DVOLUME_DESC *description) PURE;
    STDMETHOD(GetVolumeLevel)(THIS_ UINT level, IDirect3DVolume9 **volume) PURE;
    FIXFN_LOCK_BOX_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DVolume9
DECLARE_INTERFACE_(IDirect3DVolume9, IUnknown) {
    FIXFN_VOLUME_METHODS
};
#undef INTERFACE

#define INTERFACE IDirect3DVertexBuffer9
DECLARE_INTERFACE_(IDirect3DVertexBuffer9, IDirect3DResource9) {
    FIXFN_RESOURCE_METHODS
    STDMETHOD(Lock)(THIS_ UINT offset, UINT size, void **data, DWORD flags) PURE;
    STDMETHOD(Unlock)(THIS) PURE;
    STDMETHOD(GetDesc)(THIS_ D3DVERTEXBUFFER_DESC *description) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DIndexBuffer9
DECLARE_INTERFACE_(IDirect3DIndexBuffer9, IDirect3DResource9) {
    FIXFN_RESOURCE_METHODS
    STDMETHOD(Lock)(THIS_ UINT offset, UINT size, void **data, DWORD flags) PURE;
    STDMETHOD(Unlock)(THIS) PURE;
    STDMETHOD(GetDesc)(THIS_ D3DINDEXBUFFER_DESC *description) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DVertexDeclaration9
DECLARE_INTERFACE_(IDirect3DVertexDeclaration9, IUnknown) {
    FIXFN_CHILD_METHODS
    STDMETHOD(GetDeclaration)(THIS_ D3DVERTEXELEMENT9 *elements, UINT *count) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DVertexShader9
DECLARE_INTERFACE_(IDirect3DVertexShader9, IUnknown) {
    FIXFN_CHILD_METHODS
    STDMETHOD(GetFunction)(THIS_ void *code, UINT *size) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DPixelShader9
DECLARE_INTERFACE_(IDirect3DPixelShader9, IUnknown) {
    FIXFN_CHILD_METHODS
    STDMETHOD(GetFunction)(THIS_ void *code, UINT *size) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DStateBlock9
DECLARE_INTERFACE_(IDirect3DStateBlock9, IUnknown) {
    FIXFN_CHILD_METHODS
    STDMETHOD(Capture)(THIS) PURE;
    STDMETHOD(Apply)(THIS) PURE;
};
#undef INTERFACE

#define INTERFACE IDirect3DQuery9
DECLARE_INTERFACE_(IDirect3DQuery9, IUnknown) {
    FIXFN_CHILD_METHODS
    STDMETHOD_(D3DQUERYTYPE, GetType)(THIS) PURE;
    STDMETHOD_(DWORD, GetDataSize)(THIS) PURE;
    STDMETHOD(Issue)(THIS_ DWORD flags) PURE;
    STDMETHOD(GetData)(THIS_ void *data, DWORD size, DWORD flags) PURE;
};
#undef INTERFACE

#ifdef __cplusplus
extern "C" {
#endif
IDirect3D9 *WINAPI Direct3DCreate9(UINT sdk_version);

/* Marks for a profiler. None listens. */
int WINAPI D3DPERF_BeginEvent(D3DCOLOR color, const WCHAR *name);
int WINAPI D3DPERF_EndEvent(void);
void WINAPI D3DPERF_SetMarker(D3DCOLOR color, const WCHAR *name);
void WINAPI D3DPERF_SetRegion(D3DCOLOR color, const WCHAR *name);
BOOL WINAPI D3DPERF_QueryRepeatFrame(void);
void WINAPI D3DPERF_SetOptions(DWORD options);
DWORD WINAPI D3DPERF_GetStatus(void);
#ifdef __cplusplus
}
#endif
