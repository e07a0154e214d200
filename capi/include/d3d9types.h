/* Direct3D 9's constants and structures. */
#pragma once
#ifdef FIXFN_D3D
#error "one source file cannot use both Direct3D 8 and Direct3D 9"
#endif
#define FIXFN_D3D 9
#ifndef DIRECT3D_VERSION
#define DIRECT3D_VERSION 0x0900
#endif
#ifndef D3D_DISABLE_9EX
#define D3D_DISABLE_9EX
#endif
#include "fixfn/types.h"

#define D3DCOLOR_AYUV(a, y, u, v) D3DCOLOR_ARGB(a, y, u, v)
#define D3DCOLOR_XYUV(y, u, v) D3DCOLOR_XRGB(y, u, v)
#define D3DDECL_END() {0xff, 0, D3DDECLTYPE_UNUSED, 0, 0, 0}
#define D3DSINCOSCONST1 -1.5500992e-6f, -2.1701389e-5f, 0.0026041667f, 0.00026041668f
#define D3DSINCOSCONST2 -0.020833334f, -0.125f, 1.0f, 0.5f

typedef struct _D3DVIEWPORT9 { FIXFN_VIEWPORT_FIELDS } D3DVIEWPORT9;
typedef struct _D3DMATERIAL9 { FIXFN_MATERIAL_FIELDS } D3DMATERIAL9;
typedef struct _D3DLIGHT9 { FIXFN_LIGHT_FIELDS } D3DLIGHT9;
typedef struct _D3DCLIPSTATUS9 { DWORD ClipUnion, ClipIntersection; } D3DCLIPSTATUS9;
typedef struct _D3DRECTPATCH_INFO { FIXFN_RECTPATCH_FIELDS D3DDEGREETYPE Degree; } D3DRECTPATCH_INFO;
typedef struct _D3DTRIPATCH_INFO { FIXFN_TRIPATCH_FIELDS D3DDEGREETYPE Degree; } D3DTRIPATCH_INFO;
typedef struct _D3DVOLUME_DESC { FIXFN_RESOURCE_FIELDS UINT Width, Height, Depth; } D3DVOLUME_DESC;

typedef struct _D3DSURFACE_DESC {
    FIXFN_RESOURCE_FIELDS
    D3DMULTISAMPLE_TYPE MultiSampleType;
    DWORD MultiSampleQuality;
    UINT Width, Height;
} D3DSURFACE_DESC;

typedef struct _D3DVERTEXELEMENT9 {
    WORD Stream, Offset;
    BYTE Type, Method, Usage, UsageIndex;
} D3DVERTEXELEMENT9, *LPD3DVERTEXELEMENT9;

#if defined(__i386__) || defined(_M_IX86)
#pragma pack(push, 4)
#else
#pragma pack(push, 8)
#endif
typedef struct _D3DADAPTER_IDENTIFIER9 {
    char Driver[MAX_DEVICE_IDENTIFIER_STRING], Description[MAX_DEVICE_IDENTIFIER_STRING], DeviceName[32];
    FIXFN_DRIVER_FIELDS
} D3DADAPTER_IDENTIFIER9;
#pragma pack(pop)

/* The results of queries. */
typedef struct D3DDEVINFO_VCACHE { DWORD Pattern, OptMethod, CacheSize, MagicNumber; } D3DDEVINFO_VCACHE;

typedef struct D3DRESOURCESTATS {
    BOOL bThrashing;
    DWORD ApproxBytesDownloaded, NumEvicts, NumVidCreates, LastPri, NumUsed, NumUsedInVidMem;
    DWORD WorkingSet, WorkingSetBytes, TotalManaged, TotalBytes;
} D3DRESOURCESTATS;

typedef struct _D3DDEVINFO_D3DRESOURCEMANAGER {
    D3DRESOURCESTATS stats[D3DRTYPECOUNT];
} D3DDEVINFO_D3DRESOURCEMANAGER, D3DDEVINFO_RESOURCEMANAGER;

typedef struct _D3DDEVINFO_D3DVERTEXSTATS {
    DWORD NumRenderedTriangles, NumExtraClippingTriangles;
} D3DDEVINFO_D3DVERTEXSTATS;

typedef struct _D3DDEVINFO_D3D9PIPELINETIMINGS {
    float VertexProcessingTimePercent, PixelProcessingTimePercent, OtherGPUProcessingTimePercent, GPUIdleTimePercent;
} D3DDEVINFO_D3D9PIPELINETIMINGS;

typedef struct _D3DDEVINFO_D3D9INTERFACETIMINGS {
    float WaitingForGPUToUseApplicationResourceTimePercent, WaitingForGPUToAcceptMoreCommandsTimePercent;
    float WaitingForGPUToStayWithinLatencyTimePercent, WaitingForGPUExclusiveResourceTimePercent;
    float WaitingForGPUOtherTimePercent;
} D3DDEVINFO_D3D9INTERFACETIMINGS;

typedef struct _D3DDEVINFO_D3D9STAGETIMINGS {
    float MemoryProcessingPercent, ComputationProcessingPercent;
} D3DDEVINFO_D3D9STAGETIMINGS;

typedef struct _D3DDEVINFO_D3D9BANDWIDTHTIMINGS {
    float MaxBandwidthUtilized, FrontEndUploadMemoryUtilizedPercent, VertexRateUtilizedPercent;
    float TriangleSetupRateUtilizedPercent, FillRateUtilizedPercent;
} D3DDEVINFO_D3D9BANDWIDTHTIMINGS;

typedef struct _D3DDEVINFO_D3D9CACHEUTILIZATION {
    float TextureCacheHitRate, PostTransformVertexCacheHitRate;
} D3DDEVINFO_D3D9CACHEUTILIZATION;
