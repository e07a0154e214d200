/* Direct3D 8's constants and structures. */
#pragma once
#ifdef FIXFN_D3D
#error "one source file cannot use both Direct3D 9 and Direct3D 8"
#endif
#define FIXFN_D3D 8
#ifndef DIRECT3D_VERSION
#define DIRECT3D_VERSION 0x0800
#endif
#include "fixfn/types.h"

/* The tokens of a vertex declaration. */
#define D3DVSD_MAKETOKENTYPE(type) ((DWORD)(type) << D3DVSD_TOKENTYPESHIFT)
#define FIXFN_TOKEN(type, bits) (D3DVSD_MAKETOKENTYPE(D3DVSD_TOKEN_##type) | (DWORD)(bits))
#define D3DVSD_STREAM(stream) FIXFN_TOKEN(STREAM, stream)
#define D3DVSD_STREAM_TESS() FIXFN_TOKEN(STREAM, D3DVSD_STREAMTESSMASK)
#define D3DVSD_REG(input, type) FIXFN_TOKEN(STREAMDATA, (type) << D3DVSD_DATATYPESHIFT | (input))
#define D3DVSD_SKIP(dwords) FIXFN_TOKEN(STREAMDATA, D3DVSD_DATALOADTYPEMASK | (dwords) << D3DVSD_SKIPCOUNTSHIFT)
#define D3DVSD_CONST(first, count) FIXFN_TOKEN(CONSTMEM, (count) << D3DVSD_CONSTCOUNTSHIFT | (first))
#define D3DVSD_TESSNORMAL(from, to) \
    FIXFN_TOKEN(TESSELLATOR, (from) << D3DVSD_VERTEXREGINSHIFT | D3DVSDT_FLOAT3 << D3DVSD_DATATYPESHIFT | (to))
#define D3DVSD_TESSUV(to) FIXFN_TOKEN(TESSELLATOR, D3DVSD_DATALOADTYPEMASK | D3DVSDT_FLOAT2 << D3DVSD_DATATYPESHIFT | (to))
#define D3DVSD_NOP() 0
#define D3DVSD_END() 0xffffffff

typedef struct _D3DVIEWPORT8 { FIXFN_VIEWPORT_FIELDS } D3DVIEWPORT8;
typedef struct _D3DMATERIAL8 { FIXFN_MATERIAL_FIELDS } D3DMATERIAL8;
typedef struct _D3DLIGHT8 { FIXFN_LIGHT_FIELDS } D3DLIGHT8;
typedef struct _D3DCLIPSTATUS8 { DWORD ClipUnion, ClipIntersection; } D3DCLIPSTATUS8;
typedef struct _D3DRECTPATCH_INFO { FIXFN_RECTPATCH_FIELDS D3DORDERTYPE Order; } D3DRECTPATCH_INFO;
typedef struct _D3DTRIPATCH_INFO { FIXFN_TRIPATCH_FIELDS D3DORDERTYPE Order; } D3DTRIPATCH_INFO;
typedef struct _D3DVOLUME_DESC { FIXFN_RESOURCE_FIELDS UINT Size, Width, Height, Depth; } D3DVOLUME_DESC;

typedef struct _D3DSURFACE_DESC {
    FIXFN_RESOURCE_FIELDS
    UINT Size;
    D3DMULTISAMPLE_TYPE MultiSampleType;
    UINT Width, Height;
} D3DSURFACE_DESC;

#if defined(__i386__) || defined(_M_IX86)
#pragma pack(push, 4)
#else
#pragma pack(push, 8)
#endif
typedef struct _D3DADAPTER_IDENTIFIER8 {
    char Driver[MAX_DEVICE_IDENTIFIER_STRING], Description[MAX_DEVICE_IDENTIFIER_STRING];
    FIXFN_DRIVER_FIELDS
} D3DADAPTER_IDENTIFIER8;
#pragma pack(pop)
