/* Direct3D 9 from C, in an SDL2 window: a triangle that turns.
 *
 *     cc triangle.c $(pkg-config --cflags --libs fixfn-d3d9 sdl2) -lm -o triangle
 */
#include <SDL.h>
#include <d3d9.h>
#include <fixfn_window.h>
#include <math.h>
#include <stdio.h>

static const struct { float x, y, z; D3DCOLOR color; } corners[] = {
    {-0.7f, -0.4f, 0.5f, 0xffff4030}, {0.0f, 0.8f, 0.5f, 0xff30e060}, {0.7f, -0.4f, 0.5f, 0xff3060ff}};

static void draw(IDirect3DDevice9 *device, float angle) {
    const float c = cosf(angle), s = sinf(angle);
    const D3DMATRIX turn = {.m = {{c, s, 0, 0}, {-s, c, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, D3DCOLOR_XRGB(16, 20, 28), 1, 0);
    IDirect3DDevice9_BeginScene(device);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, FALSE);
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &turn);
    IDirect3DDevice9_SetFVF(device, D3DFVF_XYZ | D3DFVF_DIFFUSE);
    IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLELIST, 1, corners, sizeof corners[0]);
    IDirect3DDevice9_EndScene(device);
    IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL);
}

int main(void) {
    SDL_Window *window = SDL_CreateWindow("triangle", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 480, 480, 0);
    if (!window) return fprintf(stderr, "error: %s\n", SDL_GetError()), 1;
    fixfn_window storage;
    HWND hwnd = fixfn_sdl2_window(&storage, window);

    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present = {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_DISCARD};
    if (FAILED(IDirect3D9_CreateDevice(direct3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, hwnd,
                                       D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device)))
        return fputs("error: no device\n", stderr), 1;

    while (!SDL_QuitRequested() && !SDL_GetKeyboardState(NULL)[SDL_SCANCODE_ESCAPE])
        draw(device, (float)SDL_GetTicks() / 1000);

    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(direct3d);
    SDL_DestroyWindow(window);
    SDL_Quit();
    return 0;
}
