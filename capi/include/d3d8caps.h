/* What a Direct3D 8 device can do. */
#pragma once
#include "d3d8types.h"

typedef struct _D3DCAPS8 { FIXFN_CAPS_FIELDS float MaxPixelShaderValue; } D3DCAPS8;
