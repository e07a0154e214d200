# cmake -S . -B build -DCMAKE_PREFIX_PATH=WHERE_FIXFN_IS_INSTALLED && cmake --build build
cmake_minimum_required(VERSION 3.21)
project(floor CXX)

find_package(fixfn REQUIRED)
find_package(glfw3 REQUIRED)
add_executable(floor floor.cpp)
target_link_libraries(floor PRIVATE fixfn::d3d8 glfw)
