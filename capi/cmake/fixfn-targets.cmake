# Declares fixfn::d3d9, fixfn::d3d8, fixfn::d3d9_static and fixfn::d3d8_static, from fixfn_library_dir and
# fixfn_include_dir. One library holds both versions.
set(fixfn_shared_library "${fixfn_library_dir}/libfixfn_d3d${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(fixfn_static_library "${fixfn_library_dir}/libfixfn_d3d.a")
if(APPLE)
  set(fixfn_system_libraries -lobjc -liconv)
  foreach(fixfn_framework Metal QuartzCore Foundation CoreFoundation CoreGraphics)
    list(APPEND fixfn_system_libraries "-framework ${fixfn_framework}")
  endforeach()
else()
  set(fixfn_system_libraries -lpthread -ldl -lm)
endif()

foreach(fixfn_target fixfn::d3d9 fixfn::d3d8)
  if(NOT TARGET ${fixfn_target})
    add_library(${fixfn_target} SHARED IMPORTED GLOBAL)
    add_library(${fixfn_target}_static STATIC IMPORTED GLOBAL)
    set_target_properties(${fixfn_target} PROPERTIES
      IMPORTED_LOCATION "${fixfn_shared_library}"
      INTERFACE_INCLUDE_DIRECTORIES "${fixfn_include_dir}")
    set_target_properties(${fixfn_target}_static PROPERTIES
      IMPORTED_LOCATION "${fixfn_static_library}"
      INTERFACE_INCLUDE_DIRECTORIES "${fixfn_include_dir}"
      INTERFACE_LINK_LIBRARIES "${fixfn_system_libraries}")
  endif()
endforeach()
