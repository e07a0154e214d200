# The C and C++ tests. They take the library by add_subdirectory, and x11 needs a display.
cmake_minimum_required(VERSION 3.21)
project(fixfn_tests C CXX)
enable_testing()

add_subdirectory(../.. fixfn)
find_package(X11 REQUIRED)

# The headers must be quiet under strict warnings, in old versions of both languages.
set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-g -Wall -Wextra -Wpedantic -Wshadow -Werror)

function(add_program source)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES TIMEOUT 120)
endfunction()

add_program(device9.c fixfn::d3d9)
add_program(device8.cpp fixfn::d3d8_static)
add_program(x11.c fixfn::d3d9 X11::X11 X11::xcb)
add_program(../../../tests/released/mirror.c fixfn::d3d9)
