find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# nanobind uses the stable ABI from Python 3.12 on, if that component was asked for.
nanobind_add_module(lacut_python STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS certificates.cpp frames.cpp images.cpp inputs.cpp module.cpp steps.cpp workbench.cpp)
target_link_libraries(lacut_python PRIVATE lacut_code)
set_target_properties(lacut_python PROPERTIES OUTPUT_NAME _core INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  install(TARGETS lacut_python LIBRARY DESTINATION lacut)
  install(TARGETS lacut_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
  include(${PROJECT_SOURCE_DIR}/cmake/licences.cmake)
else()
  # With build/python on its path, Python imports the sources as they stand, and this module.
  set(package ${PROJECT_BINARY_DIR}/python/lacut)
  set_target_properties(lacut_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/lacut lacut/*.py lacut/*.pyi)
  file(MAKE_DIRECTORY ${package})
  foreach(part IN LISTS parts ITEMS compat distributed)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/lacut/${part} ${package}/${part} SYMBOLIC)
  endforeach()
endif()
