// Direct3D 8 from C++, in a port that has some Windows types and macros of its own.
#ifndef _WIN32
typedef unsigned int DWORD;
typedef void *HWND;
struct RECT { int left, top, right, bottom; };
#define HWND HWND
#define RECT RECT
#define FAILED(result) ((result) < 0)
#define TRUE true
#endif

#include <d3d8.h>

#include "check.h"

static D3DCOLOR pixel(IDirect3DDevice8 *device, int x, int y) {
    IDirect3DSurface8 *target, *copy;
    D3DLOCKED_RECT locked;
    const RECT place = {x, y, x + 1, y + 1};
    const POINT origin = {0, 0};
    OK(device->GetRenderTarget(&target));
    OK(device->CreateImageSurface(1, 1, D3DFMT_A8R8G8B8, &copy));
    OK(device->CopyRects(target, &place, 1, copy, &origin));
    OK(copy->LockRect(&locked, nullptr, D3DLOCK_READONLY));
    const D3DCOLOR color = *texel(locked, 0, 0);
    OK(copy->UnlockRect());
    copy->Release();
    target->Release();
    return color;
}

static void bind_cube_and_flat_textures(IDirect3DDevice8 *device) {
    IDirect3DCubeTexture8 *cube;
    IDirect3DTexture8 *flat;
    D3DSURFACE_DESC description;
    D3DLOCKED_RECT locked;
    void *base;
    OK(device->CreateCubeTexture(8, 0, 0, D3DFMT_DXT1, D3DPOOL_MANAGED, &cube));
    OK(cube->GetLevelDesc(0, &description));
    EQUAL(description.Size, 32);
    EQUAL(description.Height, 8);
    OK(cube->QueryInterface(IID_IDirect3DBaseTexture8, &base));
#ifndef _WIN32
    TRUTH(__uuidof(IDirect3DBaseTexture8) == IID_IDirect3DBaseTexture8);
#endif
    OK(device->SetTexture(3, static_cast<IDirect3DBaseTexture8 *>(base)));
    cube->Release();
    cube->Release();

    OK(device->CreateTexture(1, 2, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &flat));
    OK(flat->LockRect(0, &locked, nullptr, 0));
    *texel(locked, 0, 0) = 0xff0000ff;
    *texel(locked, 0, 1) = 0xffff8000;
    OK(flat->UnlockRect(0));
    OK(device->SetTexture(0, flat));
    flat->Release();
}

int main() {
    IDirect3D8 *direct3d = Direct3DCreate8(D3D_SDK_VERSION);
    IDirect3DDevice8 *device;
    D3DPRESENT_PARAMETERS present = {};
    present.BackBufferWidth = present.BackBufferHeight = 8;
    present.BackBufferFormat = D3DFMT_A8R8G8B8;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    present.Windowed = TRUE;
    OK(direct3d->CreateDevice(0, D3DDEVTYPE_HAL, hidden_window(), D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    bind_cube_and_flat_textures(device);

    // Positions in clip space, a skipped DWORD, and coordinates.
    const float corners[][6] = {{-1, 1, 0, 9, 0, 0}, {1, 1, 0, 9, 1, 0}, {-1, -1, 0, 9, 0, 1}, {1, -1, 0, 9, 1, 1}};
    const DWORD tokens[] = {D3DVSD_STREAM(0), D3DVSD_REG(D3DVSDE_POSITION, D3DVSDT_FLOAT3), D3DVSD_SKIP(1),
                            D3DVSD_REG(D3DVSDE_TEXCOORD0, D3DVSDT_FLOAT2), D3DVSD_END()};
    DWORD declaration, block;
    OK(device->CreateVertexShader(tokens, nullptr, &declaration, 0));
    OK(device->SetVertexShader(declaration));
    OK(device->SetRenderState(D3DRS_LIGHTING, FALSE));
    OK(device->CreateStateBlock(D3DSBT_ALL, &block));
    OK(device->SetTexture(0, nullptr));
    OK(device->ApplyStateBlock(block));
    OK(device->BeginScene());
    OK(device->DrawPrimitiveUP(D3DPT_TRIANGLESTRIP, 2, corners, sizeof corners[0]));
    OK(device->EndScene());
    EQUAL(pixel(device, 2, 1), 0xff0000ff);
    EQUAL(pixel(device, 5, 6), 0xffff8000);

    // The state block and the declaration go with the device.
    EQUAL(device->Release(), 0);
    EQUAL(direct3d->Release(), 0);
}
