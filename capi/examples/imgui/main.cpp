// Dear ImGui's demo in an SDL2 window, drawn by ImGui's own Direct3D 9 renderer, unchanged.
#include <SDL.h>
#include <d3d9.h>
#include <fixfn_window.h>
#include <imgui.h>
#include <imgui_impl_dx9.h>
#include <imgui_impl_sdl.h>

#include <cstdio>

static void lay_out(bool &is_warm) {
    ImGui::SetNextWindowPos({20, 20}, ImGuiCond_Once);
    ImGui::Begin("fixfn", nullptr, ImGuiWindowFlags_AlwaysAutoResize);
    if (ImGui::Button("Change the background", {200, 40})) is_warm = !is_warm;
    ImGui::Text("%.0f x %.0f", ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y);
    ImGui::ShowUserGuide();
    ImGui::End();
    ImGui::ShowDemoWindow();
}

static void draw(IDirect3DDevice9 *device, D3DCOLOR background) {
    device->Clear(0, nullptr, D3DCLEAR_TARGET, background, 1, 0);
    device->BeginScene();
    ImGui::Render();
    ImGui_ImplDX9_RenderDrawData(ImGui::GetDrawData());
    device->EndScene();
    device->Present(nullptr, nullptr, nullptr, nullptr);
}

int main() {
    SDL_Window *window = SDL_CreateWindow("imgui", 0, 0, 1240, 720, SDL_WINDOW_RESIZABLE);
    if (!window) return std::fprintf(stderr, "error: %s\n", SDL_GetError()), 1;
    fixfn_window storage;
    HWND hwnd = fixfn_sdl2_window(&storage, window);

    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present = {};
    present.Windowed = TRUE;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    if (FAILED(direct3d->CreateDevice(D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, hwnd, D3DCREATE_HARDWARE_VERTEXPROCESSING,
                                      &present, &device)))
        return std::fputs("error: no device\n", stderr), 1;

    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplSDL2_InitForSDLRenderer(window);
    ImGui_ImplDX9_Init(device);
    for (bool is_open = true, is_warm = false; is_open;) {
        bool needs_reset = device->TestCooperativeLevel() == D3DERR_DEVICENOTRESET;
        for (SDL_Event event; SDL_PollEvent(&event);) {
            ImGui_ImplSDL2_ProcessEvent(&event);
            if (event.type == SDL_QUIT || (event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE)) is_open = false;
            if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_SIZE_CHANGED) needs_reset = true;
        }
        if (needs_reset) {
            ImGui_ImplDX9_InvalidateDeviceObjects();
            present.BackBufferWidth = present.BackBufferHeight = 0; // The window's size.
            if (FAILED(device->Reset(&present))) return std::fputs("error: Reset failed\n", stderr), 1;
        }
        ImGui_ImplDX9_NewFrame();
        ImGui_ImplSDL2_NewFrame();
        ImGui::NewFrame();
        lay_out(is_warm);
        draw(device, is_warm ? 0xffa05028 : 0xff285078);
    }
    ImGui_ImplDX9_Shutdown();
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
    device->Release();
    direct3d->Release();
    SDL_DestroyWindow(window);
    SDL_Quit();
}
