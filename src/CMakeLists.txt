file(GLOB_RECURSE sources CONFIGURE_DEPENDS io/*.cpp solver/*.cpp)
add_library(lacut_solver OBJECT ${sources})
target_link_libraries(lacut_solver PUBLIC lacut_kernels ZLIB::ZLIB lacut_iconv)
set_property(SOURCE solver/api/solve.cpp solver/api/c_api.cpp
             PROPERTY COMPILE_DEFINITIONS LACUT_VERSION="${PROJECT_VERSION}")
set_property(SOURCE solver/backends/choice.cpp PROPERTY COMPILE_DEFINITIONS
  $<$<BOOL:${LACUT_HAS_CUDA}>:LACUT_WITH_CUDA> $<$<BOOL:${LACUT_HAS_GRAPHBLAS}>:LACUT_WITH_GRAPHBLAS>)

# Everything but the device code and NVIDIA's libraries, for which tests substitute their own.
add_library(lacut_host_code INTERFACE)
target_link_libraries(lacut_host_code INTERFACE lacut_solver)
target_sources(lacut_host_code INTERFACE
  $<TARGET_OBJECTS:lacut_solver> $<TARGET_OBJECTS:lacut_kernels> $<TARGET_OBJECTS:lacut_reference>)

# The whole library, for linking into the project's own programs.
add_library(lacut_code INTERFACE)
target_link_libraries(lacut_code INTERFACE lacut_host_code)
if(LACUT_HAS_CUDA)
  add_library(lacut_device_code STATIC solver/backends/cuda_engine.cu)
  set_target_properties(lacut_device_code PROPERTIES CUDA_VISIBILITY_PRESET hidden LINKER_LANGUAGE CXX)
  target_compile_options(lacut_device_code PRIVATE
    --extended-lambda --expt-relaxed-constexpr --fmad=false
    $<$<BOOL:${LACUT_WERROR}>:--Werror=all-warnings>)
  target_link_libraries(lacut_device_code PRIVATE lacut_settings)
  target_link_libraries(lacut_code INTERFACE lacut_device_code CUDA::cudart_static CUDA::cusparse)
endif()

# What users link. Its dependencies are private, so they need none of them to build.
add_library(lacut SHARED)
add_library(lacut::lacut ALIAS lacut)
target_link_libraries(lacut PRIVATE lacut_code)
target_compile_features(lacut INTERFACE cxx_std_20)
target_include_directories(lacut INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(lacut PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
if(NOT APPLE)
  target_link_options(lacut PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

if(LACUT_CLI)
  add_library(lacut_cli_code OBJECT
    cli/check.cpp cli/console.cpp cli/main.cpp cli/solve.cpp cli/tools.cpp cli/watch.cpp)
  target_link_libraries(lacut_cli_code PRIVATE
    lacut_settings ZLIB::ZLIB CLI11::CLI11 nlohmann_json::nlohmann_json)
  target_compile_options(lacut_cli_code PRIVATE $<$<CONFIG:Release>:-O1>)  # nothing here is hot
  add_executable(lacut_cli $<TARGET_OBJECTS:lacut_cli_code>)
  target_link_libraries(lacut_cli PRIVATE lacut_code)
  set_target_properties(lacut_cli PROPERTIES OUTPUT_NAME lacut
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
endif()

if(LACUT_PYTHON)
  add_subdirectory(python)
else()
  include(${PROJECT_SOURCE_DIR}/cmake/install.cmake)
endif()
