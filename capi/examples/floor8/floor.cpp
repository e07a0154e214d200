// Direct3D 8 from C++, in a GLFW window on X11: a floor that a texture matrix moves, and that fades into fog.
#define GLFW_INCLUDE_NONE
#define GLFW_EXPOSE_NATIVE_X11
#include <GLFW/glfw3.h>
#include <GLFW/glfw3native.h>
#include <d3d8.h>
#include <fixfn_window.h>

#include <cstdio>

constexpr D3DCOLOR SKY = D3DCOLOR_XRGB(170, 200, 230);

static DWORD bits(float number) {
    DWORD result;
    memcpy(&result, &number, sizeof result);
    return result;
}

static void set_up(IDirect3DDevice8 *device) {
    IDirect3DTexture8 *tiles;
    D3DLOCKED_RECT locked;
    device->CreateTexture(2, 2, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED, &tiles);
    tiles->LockRect(0, &locked, nullptr, 0);
    for (int y = 0; y < 2; y++) {
        auto row = static_cast<D3DCOLOR *>(locked.pBits) + y * locked.Pitch / 4;
        row[y] = 0xf0e0c0;
        row[1 - y] = 0x904020;
    }
    tiles->UnlockRect(0);
    device->SetTexture(0, tiles);
    tiles->Release();

    const D3DMATRIX perspective = {{{1.5f, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1.01f, 1, 0, 0, -1.01f, 0}}};
    device->SetTransform(D3DTS_PROJECTION, &perspective);
    device->SetTextureStageState(0, D3DTSS_TEXTURETRANSFORMFLAGS, D3DTTFF_COUNT2);
    device->SetRenderState(D3DRS_LIGHTING, FALSE);
    device->SetRenderState(D3DRS_FOGENABLE, TRUE);
    device->SetRenderState(D3DRS_FOGCOLOR, SKY);
    device->SetRenderState(D3DRS_FOGTABLEMODE, D3DFOG_EXP2);
    device->SetRenderState(D3DRS_FOGDENSITY, bits(0.08f));
    device->SetVertexShader(D3DFVF_XYZ | D3DFVF_TEX1);
}

static void draw(IDirect3DDevice8 *device, float time) {
    const float corners[][5] = {{-40, -1, 0, 0, 0}, {-40, -1, 40, 0, 20}, {40, -1, 0, 40, 0}, {40, -1, 40, 40, 20}};
    // Two coordinates enter the matrix as (u, v, 1, 0), so its third row moves them.
    const D3DMATRIX scroll = {{{1, 0, 0, 0, 0, 1, 0, 0, 0, time, 1, 0, 0, 0, 0, 1}}};
    device->Clear(0, nullptr, D3DCLEAR_TARGET, SKY, 1, 0);
    device->BeginScene();
    device->SetTransform(D3DTS_TEXTURE0, &scroll);
    device->DrawPrimitiveUP(D3DPT_TRIANGLESTRIP, 2, corners, sizeof corners[0]);
    device->EndScene();
    device->Present(nullptr, nullptr, nullptr, nullptr);
}

int main() {
    glfwInit();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow *window = glfwCreateWindow(640, 480, "floor", nullptr, nullptr);
    if (!window) return std::fputs("error: no window\n", stderr), 1;
    fixfn_window storage;
    HWND hwnd = fixfn_glfw_window(&storage, window);

    IDirect3D8 *direct3d = Direct3DCreate8(D3D_SDK_VERSION);
    IDirect3DDevice8 *device;
    D3DPRESENT_PARAMETERS present = {};
    present.Windowed = TRUE;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    present.BackBufferFormat = D3DFMT_X8R8G8B8;
    if (FAILED(direct3d->CreateDevice(D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, hwnd, D3DCREATE_HARDWARE_VERTEXPROCESSING,
                                      &present, &device)))
        return std::fputs("error: no device\n", stderr), 1;

    set_up(device);
    while (!glfwWindowShouldClose(window) && !glfwGetKey(window, GLFW_KEY_ESCAPE)) {
        draw(device, static_cast<float>(glfwGetTime()));
        glfwPollEvents();
    }
    device->Release();
    direct3d->Release();
    glfwTerminate();
}
