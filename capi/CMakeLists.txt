# Builds the library with cargo. Its targets are listed in cmake/fixfn-targets.cmake.
cmake_minimum_required(VERSION 3.21)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(fixfn VERSION ${version} LANGUAGES C)

if(WIN32)
  message(FATAL_ERROR "On Windows, link with the system's d3d9 or d3d8, and ship the DLL that build-windows writes.")
endif()
find_program(FIXFN_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT FIXFN_CARGO)
  message(FATAL_ERROR "fixfn is written in Rust, and cargo was not found: install Rust, or set FIXFN_CARGO.")
endif()
set(FIXFN_PROFILE release CACHE STRING "The cargo profile: release or dev")
set(FIXFN_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

string(REGEX REPLACE "^dev$" debug profile_folder "${FIXFN_PROFILE}")
set(fixfn_library_dir "${FIXFN_TARGET_DIR}/${profile_folder}")
set(fixfn_include_dir "${CMAKE_CURRENT_SOURCE_DIR}/include")
include(cmake/fixfn-targets.cmake)

cmake_path(GET fixfn_shared_library FILENAME shared_name)
if(APPLE)
  set(name_option "-Wl,-install_name,@rpath/${shared_name}")
else()
  set(name_option "-Wl,-soname,${shared_name}")
endif()
add_custom_target(fixfn_cargo ALL
  COMMAND "${FIXFN_CARGO}" rustc --locked --lib --crate-type cdylib,staticlib --profile ${FIXFN_PROFILE}
    --target-dir "${FIXFN_TARGET_DIR}" -- -C "link-arg=${name_option}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  BYPRODUCTS "${fixfn_shared_library}" "${fixfn_static_library}"
  USES_TERMINAL VERBATIM)
foreach(api d3d9 d3d8)
  add_dependencies(fixfn::${api} fixfn_cargo)
  add_dependencies(fixfn::${api}_static fixfn_cargo)
endforeach()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
# A folder of their own, so that only a program that asks for these headers finds them.
set(headers "${CMAKE_INSTALL_INCLUDEDIR}/fixfn-d3d")
set(package "${CMAKE_INSTALL_LIBDIR}/cmake/fixfn")
install(DIRECTORY include/ DESTINATION "${headers}")
install(PROGRAMS "${fixfn_shared_library}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES "${fixfn_static_library}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")

configure_package_config_file(cmake/fixfn-config.cmake.in fixfn-config.cmake
  INSTALL_DESTINATION "${package}" PATH_VARS CMAKE_INSTALL_LIBDIR headers)
write_basic_package_version_file(fixfn-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/fixfn-targets.cmake "${PROJECT_BINARY_DIR}/fixfn-config.cmake"
  "${PROJECT_BINARY_DIR}/fixfn-config-version.cmake" DESTINATION "${package}")

# Paths are relative to the file itself, so that the installed tree may be moved.
file(RELATIVE_PATH headers_from_libraries "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}/fixfn-d3d")
list(JOIN fixfn_system_libraries " " system_libraries)
foreach(api 9 8)
  configure_file(cmake/fixfn.pc.in fixfn-d3d${api}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/fixfn-d3d${api}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endforeach()
