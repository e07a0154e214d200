/* Direct3D 9 from C: what crosses the boundary, and who frees it. The rules themselves are tested in Rust. */
#include <d3d9.h>

#include "check.h"

static IDirect3D9 *direct3d;

static IDirect3DDevice9 *open_device(void) {
    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present = {.BackBufferWidth = 8, .BackBufferHeight = 8, .BackBufferFormat = D3DFMT_A8R8G8B8,
                                     .SwapEffect = D3DSWAPEFFECT_COPY, .Windowed = TRUE};
    OK(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, hidden_window(), D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    return device;
}

static D3DCOLOR pixel(IDirect3DDevice9 *device, int x, int y) {
    IDirect3DSurface9 *target, *copy;
    D3DLOCKED_RECT locked;
    OK(IDirect3DDevice9_GetRenderTarget(device, 0, &target));
    OK(IDirect3DDevice9_CreateOffscreenPlainSurface(device, 8, 8, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &copy, NULL));
    OK(IDirect3DDevice9_GetRenderTargetData(device, target, copy));
    OK(IDirect3DSurface9_LockRect(copy, &locked, NULL, D3DLOCK_READONLY));
    const D3DCOLOR color = *texel(locked, x, y);
    OK(IDirect3DSurface9_UnlockRect(copy));
    IDirect3DSurface9_Release(copy);
    IDirect3DSurface9_Release(target);
    return color;
}

static void structures_are_filled_to_their_ends(IDirect3DDevice9 *device) {
    D3DCAPS9 *caps = malloc(sizeof *caps);
    D3DADAPTER_IDENTIFIER9 *identifier = malloc(sizeof *identifier);
    D3DLIGHT9 light = {.Type = D3DLIGHT_SPOT, .Direction = {0, 0, 1}, .Attenuation0 = 1, .Range = 9, .Phi = 2}, same;
    TRUTH(caps && identifier);
    memset(caps, 0xff, sizeof *caps);
    OK(IDirect3DDevice9_GetDeviceCaps(device, caps));
    EQUAL(caps->MaxTextureBlendStages, 8);
    EQUAL(caps->PixelShaderVersion & 0xffff, 0);
    EQUAL(caps->NumSimultaneousRTs, 1);
    EQUAL(caps->MaxPixelShader30InstructionSlots, 0);
    OK(IDirect3D9_GetAdapterIdentifier(direct3d, 0, 0, identifier));
    TRUTH(strlen(identifier->Description) > 0 && strlen(identifier->DeviceName) > 0);
    OK(IDirect3DDevice9_SetLight(device, 300, &light));
    OK(IDirect3DDevice9_GetLight(device, 300, &same));
    TRUTH(memcmp(&light, &same, sizeof light) == 0);
    TRUTH(IDirect3DDevice9_GetNPatchMode(device) == 0.0f);
    free(identifier);
    free(caps);
}

static void a_level_keeps_its_texture_alive(IDirect3DDevice9 *device) {
    IDirect3DTexture9 *texture;
    IDirect3DSurface9 *level;
    void *found;
    OK(IDirect3DDevice9_CreateTexture(device, 4, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL));
    OK(IDirect3DTexture9_GetSurfaceLevel(texture, 2, &level));
    EQUAL(IDirect3DTexture9_Release(texture), 1);
    EQUAL(IDirect3DSurface9_QueryInterface(level, &IID_IDirect3DTexture9, &found), E_NOINTERFACE);
    OK(level->lpVtbl->GetContainer(level, &IID_IDirect3DBaseTexture9, &found));
    TRUTH(found == texture);
    EQUAL(IDirect3DTexture9_GetLevelCount(texture), 3);
    EQUAL(IDirect3DTexture9_Release(texture), 1);
    EQUAL(IDirect3DSurface9_Release(level), 0);
}

static void private_data_holds_an_object_of_the_program(IDirect3DDevice9 *device) {
    IDirect3DIndexBuffer9 *buffer;
    IDirect3D9 *other = Direct3DCreate9(D3D_SDK_VERSION);
    OK(IDirect3DDevice9_CreateIndexBuffer(device, 6, 0, D3DFMT_INDEX16, D3DPOOL_DEFAULT, &buffer, NULL));
    OK(IDirect3DIndexBuffer9_SetPrivateData(buffer, &IID_IDirect3D9, other, sizeof other, D3DSPD_IUNKNOWN));
    EQUAL(IDirect3D9_AddRef(other), 3);
    EQUAL(IDirect3DIndexBuffer9_Release(buffer), 0);
    EQUAL(IDirect3D9_Release(other), 1);
    EQUAL(IDirect3D9_Release(other), 0);
}

static void released_resources_still_draw_while_bound(IDirect3DDevice9 *device) {
    IDirect3DTexture9 *texture;
    IDirect3DVertexBuffer9 *buffer;
    IDirect3DQuery9 *query;
    D3DLOCKED_RECT first, second;
    void *vertices;
    DWORD samples;
    OK(IDirect3DDevice9_CreateTexture(device, 2, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL));
    OK(IDirect3DTexture9_LockRect(texture, 0, &first, NULL, 0));
    *texel(first, 0, 0) = 0xff102030;
    OK(IDirect3DTexture9_UnlockRect(texture, 0));
    /* Games write through the pointer of an earlier lock. */
    OK(IDirect3DTexture9_LockRect(texture, 0, &second, NULL, 0));
    *texel(first, 1, 0) = 0x80405060;
    OK(IDirect3DTexture9_UnlockRect(texture, 0));
    OK(IDirect3DDevice9_CreateVertexBuffer(device, sizeof SQUARE, 0, SQUARE_FVF, D3DPOOL_DEFAULT, &buffer, NULL));
    OK(IDirect3DVertexBuffer9_Lock(buffer, 0, 0, &vertices, 0));
    memcpy(vertices, SQUARE, sizeof SQUARE);
    OK(IDirect3DVertexBuffer9_Unlock(buffer));

    OK(IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9 *)texture));
    OK(IDirect3DDevice9_SetStreamSource(device, 0, buffer, 0, sizeof SQUARE[0]));
    OK(IDirect3DDevice9_SetFVF(device, SQUARE_FVF));
    EQUAL(IDirect3DTexture9_Release(texture), 0);
    EQUAL(IDirect3DVertexBuffer9_Release(buffer), 0);
    OK(IDirect3DDevice9_CreateQuery(device, D3DQUERYTYPE_OCCLUSION, &query));
    OK(IDirect3DDevice9_BeginScene(device));
    OK(IDirect3DQuery9_Issue(query, D3DISSUE_BEGIN));
    OK(IDirect3DDevice9_DrawPrimitive(device, D3DPT_TRIANGLESTRIP, 0, 2));
    OK(IDirect3DQuery9_Issue(query, D3DISSUE_END));
    OK(IDirect3DDevice9_EndScene(device));
    while (IDirect3DQuery9_GetData(query, &samples, sizeof samples, D3DGETDATA_FLUSH) == S_FALSE) continue;
    /* wgpu's GL back end tells only whether any sample passed. */
    const char *backend = getenv("WGPU_BACKEND");
    EQUAL(samples, backend && strcmp(backend, "gl") == 0 ? 1 : 64);
    IDirect3DQuery9_Release(query);
    EQUAL(pixel(device, 3, 0), 0xff102030);
    EQUAL(pixel(device, 4, 7), 0x80405060);
    OK(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
}

static void a_volume_is_writable_to_its_last_byte(IDirect3DDevice9 *device) {
    IDirect3DVolumeTexture9 *texture;
    D3DLOCKED_BOX whole, corner;
    const D3DBOX last = {3, 1, 4, 2, 7, 8};
    OK(IDirect3DDevice9_CreateVolumeTexture(device, 4, 2, 8, 1, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED, &texture, NULL));
    OK(IDirect3DVolumeTexture9_LockBox(texture, 0, &whole, NULL, 0));
    memset(whole.pBits, 0x5a, (size_t)whole.SlicePitch * 8);
    REFUSED(IDirect3DVolumeTexture9_LockBox(texture, 0, &corner, NULL, 0));
    OK(IDirect3DVolumeTexture9_UnlockBox(texture, 0));
    OK(IDirect3DVolumeTexture9_LockBox(texture, 0, &corner, &last, 0));
    EQUAL((BYTE *)corner.pBits - (BYTE *)whole.pBits, 7 * whole.SlicePitch + whole.RowPitch + 6);
    /* It is released while locked. */
    EQUAL(IDirect3DVolumeTexture9_Release(texture), 0);
}

static void bad_arguments_are_refused(IDirect3DDevice9 *device) {
    IDirect3DDevice9 *other = open_device();
    IDirect3DSurface9 *foreign;
    IDirect3DTexture9 *texture;
    IDirect3DPixelShader9 *shader;
    const DWORD code[] = {D3DPS_VERSION(1, 1), D3DPS_END()};
    REFUSED(IDirect3DDevice9_GetDeviceCaps(device, NULL));
    REFUSED(IDirect3DDevice9_SetTransform(device, D3DTS_VIEW, NULL));
    REFUSED(IDirect3DDevice9_CreateTexture(device, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, NULL, NULL));
    REFUSED(IDirect3DDevice9_CreateTexture(device, 0, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL));
    REFUSED(IDirect3DDevice9_CreateTexture(device, 4, 4, 1, 0, (D3DFORMAT)999, D3DPOOL_MANAGED, &texture, NULL));
    TRUTH(FAILED(IDirect3DDevice9_CreateTexture(device, ~0u, ~0u, 1, 0, D3DFMT_L8, D3DPOOL_SCRATCH, &texture, NULL)));
    TRUTH(FAILED(IDirect3DDevice9_CreatePixelShader(device, code, &shader)));
    OK(IDirect3DDevice9_SetFVF(device, SQUARE_FVF));
    REFUSED(IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLELIST, 1, NULL, 24));
    OK(IDirect3DDevice9_GetBackBuffer(other, 0, 0, D3DBACKBUFFER_TYPE_MONO, &foreign));
    REFUSED(IDirect3DDevice9_SetRenderTarget(device, 0, foreign));
    /* The surface outlives the program's hold on its device. */
    EQUAL(IDirect3DDevice9_Release(other), 1);
    EQUAL(IDirect3DSurface9_Release(foreign), 0);
}

int main(void) {
    void (*const tests[])(IDirect3DDevice9 *) = {
        structures_are_filled_to_their_ends,       a_level_keeps_its_texture_alive,
        private_data_holds_an_object_of_the_program, released_resources_still_draw_while_bound,
        a_volume_is_writable_to_its_last_byte,     bad_arguments_are_refused};
    direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    for (size_t i = 0; i < sizeof tests / sizeof tests[0]; i++) {
        IDirect3DDevice9 *device = open_device();
        tests[i](device);
        EQUAL(IDirect3DDevice9_Release(device), 0);
    }
    EQUAL(IDirect3D9_Release(direct3d), 0);
    return 0;
}
