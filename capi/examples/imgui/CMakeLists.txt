# Needs Debian's libimgui-dev and libsdl2-dev.
# cmake -S . -B build -DCMAKE_PREFIX_PATH=WHERE_FIXFN_IS_INSTALLED && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(imgui_demo CXX)

set(IMGUI_BACKENDS /usr/share/doc/libimgui-dev/examples/backends CACHE PATH "Holds imgui_impl_dx9.cpp")
find_package(fixfn REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui sdl2)
pkg_get_variable(imgui_headers imgui includedir)

add_executable(imgui_demo main.cpp "${IMGUI_BACKENDS}/imgui_impl_dx9.cpp" "${IMGUI_BACKENDS}/imgui_impl_sdl.cpp")
target_include_directories(imgui_demo PRIVATE "${imgui_headers}/backends")
target_link_libraries(imgui_demo PRIVATE fixfn::d3d9 PkgConfig::imgui)
