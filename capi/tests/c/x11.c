/* Presents to an X11 window through Xlib and through XCB, and reads back what the server shows. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <xcb/xcb.h>

#include <d3d9.h>
#include <fixfn_window.h>

#include "check.h"

static Display *display;
static Window window;

/* Presenting is not instant, so it repeats the frame until that shows. */
static void shows_at(IDirect3DDevice9 *device, int x, int y, D3DCOLOR color) {
    unsigned long shown = 0;
    for (int frame = 0; frame < 200 && shown != color; frame++) {
        OK(IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, color, 1, 0));
        OK(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
        XImage *image = XGetImage(display, window, x, y, 1, 1, AllPlanes, ZPixmap);
        shown = XGetPixel(image, 0, 0) & 0xffffff;
        XDestroyImage(image);
    }
    EQUAL(shown, color);
}

static void follows_its_window(HWND hwnd) {
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present = {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_DISCARD};
    XResizeWindow(display, window, 40, 30);
    XSync(display, False);
    OK(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, hwnd, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    EQUAL(present.BackBufferWidth, 40);
    shows_at(device, 39, 29, 0x204080);

    /* Until Reset, the picture is stretched. */
    XResizeWindow(display, window, 90, 50);
    XSync(display, False);
    shows_at(device, 89, 49, 0x804020);
    present.BackBufferWidth = present.BackBufferHeight = 0;
    OK(IDirect3DDevice9_Reset(device, &present));
    EQUAL(present.BackBufferHeight, 50);
    shows_at(device, 89, 49, 0x208040);

    XUnmapWindow(display, window);
    XSync(display, False);
    OK(IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL));
    XMapWindow(display, window);
    XSync(display, False);
    shows_at(device, 0, 0, 0x808020);
    EQUAL(IDirect3DDevice9_Release(device), 0);
    EQUAL(IDirect3D9_Release(direct3d), 0);
}

int main(void) {
    fixfn_window storage;
    xcb_connection_t *connection = xcb_connect(NULL, NULL);
    display = XOpenDisplay(NULL);
    TRUTH(display && !xcb_connection_has_error(connection));
    window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XMapWindow(display, window);
    follows_its_window(fixfn_xlib_window(&storage, display, window));
    follows_its_window(fixfn_xcb_window(&storage, connection, (xcb_window_t)window));
    xcb_disconnect(connection);
    XCloseDisplay(display);
    return 0;
}
