/* The structures and macros that Direct3D 8 and 9 have alike. FIXFN_D3D is the version. */
#pragma once
#include "windows.h"

#include "constants.h"

#define _FACD3D 0x876
#define MAKE_D3DHRESULT(code) MAKE_HRESULT(1, _FACD3D, code)
#define MAKE_D3DSTATUS(code) MAKE_HRESULT(0, _FACD3D, code)
#define D3D_OK S_OK

#define D3DCOLOR_ARGB(a, r, g, b) ((D3DCOLOR)(((a) & 0xffu) << 24 | ((r) & 0xffu) << 16 | ((g) & 0xffu) << 8 | ((b) & 0xffu)))
#define D3DCOLOR_RGBA(r, g, b, a) D3DCOLOR_ARGB(a, r, g, b)
#define D3DCOLOR_XRGB(r, g, b) D3DCOLOR_ARGB(0xff, r, g, b)
#define D3DCOLOR_COLORVALUE(r, g, b, a) \
    D3DCOLOR_ARGB((DWORD)((a) * 255.f), (DWORD)((r) * 255.f), (DWORD)((g) * 255.f), (DWORD)((b) * 255.f))

#define FIXFN_TEXCOORDSIZE(format, set) ((DWORD)(format) << (16 + 2 * (set)))
#define D3DFVF_TEXCOORDSIZE1(set) FIXFN_TEXCOORDSIZE(D3DFVF_TEXTUREFORMAT1, set)
#define D3DFVF_TEXCOORDSIZE2(set) FIXFN_TEXCOORDSIZE(D3DFVF_TEXTUREFORMAT2, set)
#define D3DFVF_TEXCOORDSIZE3(set) FIXFN_TEXCOORDSIZE(D3DFVF_TEXTUREFORMAT3, set)
#define D3DFVF_TEXCOORDSIZE4(set) FIXFN_TEXCOORDSIZE(D3DFVF_TEXTUREFORMAT4, set)
#define D3DTS_WORLDMATRIX(index) ((D3DTRANSFORMSTATETYPE)(D3DTS_WORLD + (index)))

#define D3DVS_VERSION(major, minor) (0xfffe0000 | (major) << 8 | (minor))
#define D3DPS_VERSION(major, minor) (0xffff0000 | (major) << 8 | (minor))
#define D3DSHADER_VERSION_MAJOR(version) ((version) >> 8 & 0xff)
#define D3DSHADER_VERSION_MINOR(version) ((version) & 0xff)
#define D3DSHADER_COMMENT(size) (((size) << D3DSI_COMMENTSIZE_SHIFT & D3DSI_COMMENTSIZE_MASK) | D3DSIO_COMMENT)
#define D3DVS_END() 0xffff
#define D3DPS_END() 0xffff

/* Other DirectX headers declare these five too, under the same guards. */
#ifndef D3DCOLOR_DEFINED
#define D3DCOLOR_DEFINED
typedef DWORD D3DCOLOR;
#endif
#ifndef D3DVECTOR_DEFINED
#define D3DVECTOR_DEFINED
typedef struct _D3DVECTOR { float x, y, z; } D3DVECTOR;
#endif
#ifndef D3DCOLORVALUE_DEFINED
#define D3DCOLORVALUE_DEFINED
typedef struct _D3DCOLORVALUE { float r, g, b, a; } D3DCOLORVALUE;
#endif
#ifndef D3DRECT_DEFINED
#define D3DRECT_DEFINED
typedef struct _D3DRECT { LONG x1, y1, x2, y2; } D3DRECT;
#endif
#ifndef D3DMATRIX_DEFINED
#define D3DMATRIX_DEFINED
#ifdef __GNUC__
__extension__
#endif
typedef struct _D3DMATRIX {
    union {
        struct { float _11, _12, _13, _14, _21, _22, _23, _24, _31, _32, _33, _34, _41, _42, _43, _44; };
        float m[4][4];
    };
} D3DMATRIX;
#endif

typedef struct _D3DBOX { UINT Left, Top, Right, Bottom, Front, Back; } D3DBOX;
typedef struct _D3DRANGE { UINT Offset, Size; } D3DRANGE;
typedef struct _D3DLOCKED_RECT { INT Pitch; void *pBits; } D3DLOCKED_RECT;
typedef struct _D3DLOCKED_BOX { INT RowPitch, SlicePitch; void *pBits; } D3DLOCKED_BOX;
typedef struct _D3DLINEPATTERN { WORD wRepeatFactor, wLinePattern; } D3DLINEPATTERN;
typedef struct _D3DGAMMARAMP { WORD red[256], green[256], blue[256]; } D3DGAMMARAMP;
typedef struct _D3DRASTER_STATUS { BOOL InVBlank; UINT ScanLine; } D3DRASTER_STATUS;
typedef struct _D3DDISPLAYMODE { UINT Width, Height, RefreshRate; D3DFORMAT Format; } D3DDISPLAYMODE;

typedef struct _D3DDEVICE_CREATION_PARAMETERS {
    UINT AdapterOrdinal;
    D3DDEVTYPE DeviceType;
    HWND hFocusWindow;
    DWORD BehaviorFlags;
} D3DDEVICE_CREATION_PARAMETERS;

typedef struct _D3DPRESENT_PARAMETERS_ {
    UINT BackBufferWidth, BackBufferHeight;
    D3DFORMAT BackBufferFormat;
    UINT BackBufferCount;
    D3DMULTISAMPLE_TYPE MultiSampleType;
#if FIXFN_D3D == 9
    DWORD MultiSampleQuality;
#endif
    D3DSWAPEFFECT SwapEffect;
    HWND hDeviceWindow;
    BOOL Windowed, EnableAutoDepthStencil;
    D3DFORMAT AutoDepthStencilFormat;
    DWORD Flags;
    UINT FullScreen_RefreshRateInHz;
#if FIXFN_D3D == 9
    UINT PresentationInterval;
#else
    UINT FullScreen_PresentationInterval;
#endif
} D3DPRESENT_PARAMETERS;

#define FIXFN_RESOURCE_FIELDS D3DFORMAT Format; D3DRESOURCETYPE Type; DWORD Usage; D3DPOOL Pool;
typedef struct _D3DVERTEXBUFFER_DESC { FIXFN_RESOURCE_FIELDS UINT Size; DWORD FVF; } D3DVERTEXBUFFER_DESC;
typedef struct _D3DINDEXBUFFER_DESC { FIXFN_RESOURCE_FIELDS UINT Size; } D3DINDEXBUFFER_DESC;

/* The fields of structures that each version names in its own way. */
#define FIXFN_VIEWPORT_FIELDS DWORD X, Y, Width, Height; float MinZ, MaxZ;
#define FIXFN_MATERIAL_FIELDS D3DCOLORVALUE Diffuse, Ambient, Specular, Emissive; float Power;
#define FIXFN_LIGHT_FIELDS \
    D3DLIGHTTYPE Type; \
    D3DCOLORVALUE Diffuse, Specular, Ambient; \
    D3DVECTOR Position, Direction; \
    float Range, Falloff, Attenuation0, Attenuation1, Attenuation2, Theta, Phi;
#define FIXFN_DRIVER_FIELDS \
    LARGE_INTEGER DriverVersion; \
    DWORD VendorId, DeviceId, SubSysId, Revision; \
    GUID DeviceIdentifier; \
    DWORD WHQLLevel;
#define FIXFN_RECTPATCH_FIELDS UINT StartVertexOffsetWidth, StartVertexOffsetHeight, Width, Height, Stride; D3DBASISTYPE Basis;
#define FIXFN_TRIPATCH_FIELDS UINT StartVertexOffset, NumVertices; D3DBASISTYPE Basis;
#define FIXFN_CAPS_FIELDS \
    D3DDEVTYPE DeviceType; \
    UINT AdapterOrdinal; \
    DWORD Caps, Caps2, Caps3, PresentationIntervals, CursorCaps, DevCaps; \
    DWORD PrimitiveMiscCaps, RasterCaps, ZCmpCaps, SrcBlendCaps, DestBlendCaps, AlphaCmpCaps, ShadeCaps; \
    DWORD TextureCaps, TextureFilterCaps, CubeTextureFilterCaps, VolumeTextureFilterCaps; \
    DWORD TextureAddressCaps, VolumeTextureAddressCaps, LineCaps; \
    DWORD MaxTextureWidth, MaxTextureHeight, MaxVolumeExtent, MaxTextureRepeat, MaxTextureAspectRatio, MaxAnisotropy; \
    float MaxVertexW, GuardBandLeft, GuardBandTop, GuardBandRight, GuardBandBottom, ExtentsAdjust; \
    DWORD StencilCaps, FVFCaps, TextureOpCaps, MaxTextureBlendStages, MaxSimultaneousTextures; \
    DWORD VertexProcessingCaps, MaxActiveLights, MaxUserClipPlanes, MaxVertexBlendMatrices, MaxVertexBlendMatrixIndex; \
    float MaxPointSize; \
    DWORD MaxPrimitiveCount, MaxVertexIndex, MaxStreams, MaxStreamStride; \
    DWORD VertexShaderVersion, MaxVertexShaderConst, PixelShaderVersion;
