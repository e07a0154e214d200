/* A C program as a user of the first C library wrote it. It must keep compiling and passing, unchanged.
 * It draws into a texture, shows that mirrored by a texture matrix, and reads the back buffer. */
#include <d3d9.h>
#include <fixfn_window.h>
#include <stdio.h>

#define MUST(call) if (FAILED(call)) return printf("line %d failed\n", __LINE__), 1

static void get_size(void *user, int *width, int *height) { *width = *height = *(int *)user; }

int main(void) {
    /* Without a native window, the handle is null and the device headless. */
    int side = 16;
    fixfn_window storage;
    HWND window = fixfn_native_window(&storage, FIXFN_WINDOW_XLIB, NULL, 0, get_size, &side);

    LPDIRECT3D9 d3d = Direct3DCreate9(D3D_SDK_VERSION);
    LPDIRECT3DDEVICE9 device;
    D3DPRESENT_PARAMETERS present;
    ZeroMemory(&present, sizeof present);
    present.BackBufferWidth = present.BackBufferHeight = 16;
    present.BackBufferFormat = D3DFMT_A8R8G8B8;
    present.SwapEffect = D3DSWAPEFFECT_COPY;
    present.Windowed = TRUE;
    present.Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER;
    MUST(IDirect3D9_CreateDevice(d3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
                                 D3DCREATE_SOFTWARE_VERTEXPROCESSING | D3DCREATE_MULTITHREADED, &present, &device));

    LPDIRECT3DTEXTURE9 texture;
    LPDIRECT3DSURFACE9 level, back;
    const RECT left = {0, 0, 8, 16};
    MUST(IDirect3DDevice9_CreateTexture(device, 16, 16, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &texture, NULL));
    MUST(IDirect3DTexture9_GetSurfaceLevel(texture, 0, &level));
    MUST(device->lpVtbl->GetRenderTarget(device, 0, &back));
    MUST(IDirect3DDevice9_SetRenderTarget(device, 0, level));
    MUST(IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, D3DCOLOR_XRGB(0, 0, 255), 1, 0));
    MUST(IDirect3DDevice9_ColorFill(device, level, &left, D3DCOLOR_XRGB(255, 0, 0)));
    MUST(IDirect3DDevice9_SetRenderTarget(device, 0, back));

    const float square[4][5] = {{-1, 1, 0, 0, 0}, {1, 1, 0, 1, 0}, {-1, -1, 0, 0, 1}, {1, -1, 0, 1, 1}};
    const D3DMATRIX mirror = {.m = {{-1, 0, 0, 0}, {0, 1, 0, 0}, {1, 0, 1, 0}, {0, 0, 0, 1}}};
    MUST(IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, FALSE));
    MUST(IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)texture));
    MUST(IDirect3DDevice9_SetTransform(device, D3DTS_TEXTURE0, &mirror));
    MUST(IDirect3DDevice9_SetTextureStageState(device, 0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2));
    MUST(IDirect3DDevice9_SetFVF(device, D3DFVF_XYZ | D3DFVF_TEX1 | D3DFVF_TEXCOORDSIZE2(0)));
    MUST(IDirect3DDevice9_BeginScene(device));
    MUST(IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLESTRIP, 2, square, sizeof square[0]));
    MUST(IDirect3DDevice9_EndScene(device));

    D3DLOCKED_RECT locked;
    MUST(IDirect3DSurface9_LockRect(back, &locked, NULL, D3DLOCK_READONLY));
    const D3DCOLOR *row = (const D3DCOLOR *)locked.pBits + 8 * locked.Pitch / 4;
    const BOOL is_mirrored = row[3] == 0xff0000ff && row[12] == 0xffff0000;
    MUST(IDirect3DSurface9_UnlockRect(back));
    MUST(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));

    IDirect3DSurface9_Release(back);
    IDirect3DSurface9_Release(level);
    IDirect3DTexture9_Release(texture);
    const ULONG left_over = IDirect3DDevice9_Release(device);
    IDirect3D9_Release(d3d);
    return is_mirrored && left_over == 0 ? 0 : (puts("the picture or the count is wrong"), 1);
}
