/* Makes an HWND from a program's own window. Include it after the header of SDL2, SDL3, GLFW, Xlib or XCB:
 *
 *     fixfn_window storage;
 *     HWND window = fixfn_sdl2_window(&storage, sdl_window);
 *
 * The storage and the window must outlive every device and swap chain that uses them. A helper gives NULL for a window
 * system that it does not know. On Windows it gives the real HWND. The library itself links no window library. */
#pragma once
#include <stdint.h>

#include "fixfn/windows.h"

enum { FIXFN_WINDOW_XLIB = 1, FIXFN_WINDOW_XCB, FIXFN_WINDOW_WAYLAND, FIXFN_WINDOW_WIN32, FIXFN_WINDOW_COCOA };

/* Gives the drawable size in pixels, or 0 by 0 while the window is minimised. */
typedef void (*fixfn_size_callback)(void *user, int *width, int *height);

typedef struct fixfn_window {
    uint32_t kind;
    void *display;    /* Display, xcb_connection_t or wl_display */
    uintptr_t window; /* Window, xcb_window_t, wl_surface, HWND or NSView */
    fixfn_size_callback get_size;
    void *user;
} fixfn_window;

static inline HWND fixfn_native_window(fixfn_window *storage, uint32_t kind, void *display, uintptr_t window,
                                       fixfn_size_callback get_size, void *user) {
    const fixfn_window filled = {kind, display, window, get_size, user};
    *storage = filled;
#ifdef _WIN32
    return (HWND)window;
#else
    return window ? (HWND)storage : NULL;
#endif
}

static inline HWND fixfn_win32_window(fixfn_window *storage, void *hwnd) {
    return fixfn_native_window(storage, FIXFN_WINDOW_WIN32, NULL, (uintptr_t)hwnd, NULL, NULL);
}

static inline HWND fixfn_wayland_window(fixfn_window *storage, void *wl_display, void *wl_surface,
                                        fixfn_size_callback get_size, void *user) {
    return fixfn_native_window(storage, FIXFN_WINDOW_WAYLAND, wl_display, (uintptr_t)wl_surface, get_size, user);
}

static inline HWND fixfn_cocoa_window(fixfn_window *storage, void *ns_view, fixfn_size_callback get_size, void *user) {
    return fixfn_native_window(storage, FIXFN_WINDOW_COCOA, NULL, (uintptr_t)ns_view, get_size, user);
}

#if defined(_X11_XLIB_H_) || defined(_XLIB_H_)
static inline void fixfn_xlib_size(void *user, int *width, int *height) {
    const fixfn_window *self = (const fixfn_window *)user;
    XWindowAttributes now;
    const int shown = XGetWindowAttributes((Display *)self->display, self->window, &now) && now.map_state == IsViewable;
    *width = shown ? now.width : 0;
    *height = shown ? now.height : 0;
}

static inline HWND fixfn_xlib_window(fixfn_window *storage, Display *display, Window window) {
    return fixfn_native_window(storage, FIXFN_WINDOW_XLIB, display, window, fixfn_xlib_size, storage);
}
#endif

#ifdef __XCB_H__
static inline void fixfn_xcb_size(void *user, int *width, int *height) {
    const fixfn_window *self = (const fixfn_window *)user;
    xcb_connection_t *connection = (xcb_connection_t *)self->display;
    xcb_get_geometry_reply_t *now =
        xcb_get_geometry_reply(connection, xcb_get_geometry(connection, (xcb_window_t)self->window), NULL);
    *width = now ? now->width : 0;
    *height = now ? now->height : 0;
    free(now);
}

static inline HWND fixfn_xcb_window(fixfn_window *storage, xcb_connection_t *connection, xcb_window_t window) {
    return fixfn_native_window(storage, FIXFN_WINDOW_XCB, connection, window, fixfn_xcb_size, storage);
}
#endif

#ifdef SDL_MAJOR_VERSION
static inline void fixfn_sdl_size(void *user, int *width, int *height) {
    SDL_Window *window = (SDL_Window *)user;
#if SDL_VERSION_ATLEAST(2, 26, 0)
    SDL_GetWindowSizeInPixels(window, width, height);
#else
    SDL_GetWindowSize(window, width, height);
#endif
    if (SDL_GetWindowFlags(window) & SDL_WINDOW_MINIMIZED) *width = *height = 0;
}
#endif

#if defined(SDL_MAJOR_VERSION) && SDL_MAJOR_VERSION == 2
#if __has_include(<SDL_syswm.h>)
#include <SDL_syswm.h>
#else
#include <SDL2/SDL_syswm.h>
#endif

static inline HWND fixfn_sdl2_window(fixfn_window *storage, SDL_Window *window) {
    SDL_SysWMinfo native;
    SDL_VERSION(&native.version);
    if (!SDL_GetWindowWMInfo(window, &native)) return NULL;
#ifdef SDL_VIDEO_DRIVER_X11
    if (native.subsystem == SDL_SYSWM_X11)
        return fixfn_native_window(storage, FIXFN_WINDOW_XLIB, native.info.x11.display, native.info.x11.window,
                                   fixfn_sdl_size, window);
#endif
#ifdef SDL_VIDEO_DRIVER_WAYLAND
    if (native.subsystem == SDL_SYSWM_WAYLAND)
        return fixfn_wayland_window(storage, native.info.wl.display, native.info.wl.surface, fixfn_sdl_size, window);
#endif
#ifdef SDL_VIDEO_DRIVER_WINDOWS
    if (native.subsystem == SDL_SYSWM_WINDOWS) return fixfn_win32_window(storage, native.info.win.window);
#endif
#ifdef SDL_VIDEO_DRIVER_COCOA
    if (native.subsystem == SDL_SYSWM_COCOA)
        return fixfn_cocoa_window(storage, SDL_Metal_CreateView(window), fixfn_sdl_size, window);
#endif
    return NULL;
}
#endif

#if defined(SDL_MAJOR_VERSION) && SDL_MAJOR_VERSION == 3
static inline HWND fixfn_sdl3_window(fixfn_window *storage, SDL_Window *window) {
    const SDL_PropertiesID native = SDL_GetWindowProperties(window);
    void *x11 = SDL_GetPointerProperty(native, SDL_PROP_WINDOW_X11_DISPLAY_POINTER, NULL);
    void *wayland = SDL_GetPointerProperty(native, SDL_PROP_WINDOW_WAYLAND_DISPLAY_POINTER, NULL);
    if (x11)
        return fixfn_native_window(storage, FIXFN_WINDOW_XLIB, x11,
                                   (uintptr_t)SDL_GetNumberProperty(native, SDL_PROP_WINDOW_X11_WINDOW_NUMBER, 0),
                                   fixfn_sdl_size, window);
    if (wayland)
        return fixfn_wayland_window(storage, wayland, SDL_GetPointerProperty(native, SDL_PROP_WINDOW_WAYLAND_SURFACE_POINTER, NULL),
                                    fixfn_sdl_size, window);
    if (SDL_HasProperty(native, SDL_PROP_WINDOW_COCOA_WINDOW_POINTER))
        return fixfn_cocoa_window(storage, SDL_Metal_CreateView(window), fixfn_sdl_size, window);
    return fixfn_win32_window(storage, SDL_GetPointerProperty(native, SDL_PROP_WINDOW_WIN32_HWND_POINTER, NULL));
}
#endif

/* GLFW shows the window systems for which the program defined GLFW_EXPOSE_NATIVE_* before <GLFW/glfw3native.h>.
 * Create the window with GLFW_CLIENT_API set to GLFW_NO_API. Cocoa needs GLFW 3.4. */
#ifdef _glfw3_native_h_
static inline void fixfn_glfw_size(void *user, int *width, int *height) {
    GLFWwindow *window = (GLFWwindow *)user;
    glfwGetFramebufferSize(window, width, height);
    if (glfwGetWindowAttrib(window, GLFW_ICONIFIED)) *width = *height = 0;
}

#ifdef GLFW_ANY_PLATFORM
#define FIXFN_GLFW_USES(platform) (glfwGetPlatform() == GLFW_PLATFORM_##platform)
#else
#define FIXFN_GLFW_USES(platform) (window != NULL)
#endif

static inline HWND fixfn_glfw_window(fixfn_window *storage, GLFWwindow *window) {
#ifdef GLFW_EXPOSE_NATIVE_X11
    if (FIXFN_GLFW_USES(X11))
        return fixfn_native_window(storage, FIXFN_WINDOW_XLIB, glfwGetX11Display(), glfwGetX11Window(window),
                                   fixfn_glfw_size, window);
#endif
#ifdef GLFW_EXPOSE_NATIVE_WAYLAND
    if (FIXFN_GLFW_USES(WAYLAND))
        return fixfn_wayland_window(storage, glfwGetWaylandDisplay(), glfwGetWaylandWindow(window), fixfn_glfw_size, window);
#endif
#ifdef GLFW_EXPOSE_NATIVE_WIN32
    if (FIXFN_GLFW_USES(WIN32)) return fixfn_win32_window(storage, glfwGetWin32Window(window));
#endif
#ifdef GLFW_EXPOSE_NATIVE_COCOA
    if (FIXFN_GLFW_USES(COCOA)) return fixfn_cocoa_window(storage, (void *)glfwGetCocoaView(window), fixfn_glfw_size, window);
#endif
    return NULL;
}
#endif
