# Installed packages come first. A missing one is downloaded, pinned by its checksum.
include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

# Unpacks a release into ${name}_SOURCE_DIR, without running its own build.
macro(lacut_download name url sha256)
  message(STATUS "lacut: ${name} is not installed, so it is downloaded")
  FetchContent_Declare(${name} URL ${url} URL_HASH SHA256=${sha256} SOURCE_SUBDIR no-build)
  FetchContent_MakeAvailable(${name})
endmacro()

# Provides `target` from an installed package, or else from the headers of a release.
function(lacut_header_library package target folder url sha256)
  if(NOT TARGET ${target})
    find_package(${package} QUIET CONFIG)
  endif()
  if(NOT TARGET ${target})
    string(TOLOWER "lacut_${package}" name)
    lacut_download(${name} ${url} ${sha256})
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${${name}_SOURCE_DIR}/${folder})
  endif()
endfunction()

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Threads REQUIRED)

lacut_header_library(Eigen3 Eigen3::Eigen .
  https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz
  8586084f71f9bde545ee7fa6d00288b264a2b7ac3607b974e54d13e7162c1c72)
if(LACUT_CLI)
  lacut_header_library(CLI11 CLI11::CLI11 include
    https://github.com/CLIUtils/CLI11/archive/v2.1.2.tar.gz
    26291377e892ba0e5b4972cdfd4a2ab3bf53af8dac1f4ea8fe0d1376b625c8cb)
  lacut_header_library(nlohmann_json nlohmann_json::nlohmann_json include
    https://github.com/nlohmann/json/archive/v3.11.2.tar.gz
    d69f9deb6a75e2580465c6c4c5111b89c4dc2fa94e3a85fcd2ffcd9a143d9273)
endif()
if(LACUT_TESTS)
  lacut_header_library(Catch2 Catch2::Catch2 single_include
    https://github.com/catchorg/Catch2/archive/v2.13.10.tar.gz
    d54a712b7b1d7708bc7a819a8e6e47b2fde9536f487b89ccbca295072a7d9943)
endif()

find_package(ZLIB QUIET)
if(NOT ZLIB_FOUND)
  enable_language(C)
  lacut_download(lacut_zlib https://github.com/madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz
    9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23)
  file(GLOB zlib_sources ${lacut_zlib_SOURCE_DIR}/*.c)
  add_library(lacut_zlib STATIC ${zlib_sources})
  set_target_properties(lacut_zlib PROPERTIES C_VISIBILITY_PRESET hidden)
  target_compile_definitions(lacut_zlib PRIVATE HAVE_UNISTD_H)
  target_include_directories(lacut_zlib SYSTEM PUBLIC ${lacut_zlib_SOURCE_DIR})
  add_library(ZLIB::ZLIB ALIAS lacut_zlib)
endif()

# iconv is part of the C library, unless GNU's own is installed, as with conda: its header then
# comes in with zlib's and hides the system's.
add_library(lacut_iconv INTERFACE IMPORTED)
find_library(ICONV_LIBRARY iconv HINTS ${ZLIB_INCLUDE_DIR}/../lib)
if(ICONV_LIBRARY)
  target_link_libraries(lacut_iconv INTERFACE ${ICONV_LIBRARY})
endif()

# The LP solver and the optional back ends are never downloaded.
set(LACUT_HAS_CLP OFF)
add_library(lacut_lp_library INTERFACE IMPORTED)
if(LACUT_CLP)
  find_path(CLP_INCLUDE_DIR ClpSimplex.hpp PATH_SUFFIXES coin coin-or)
  find_library(CLP_LIBRARY Clp)
  find_library(COIN_UTILS_LIBRARY CoinUtils)
  if(CLP_INCLUDE_DIR AND CLP_LIBRARY AND COIN_UTILS_LIBRARY)
    set(LACUT_HAS_CLP ON)
    target_include_directories(lacut_lp_library INTERFACE ${CLP_INCLUDE_DIR})
    target_link_libraries(lacut_lp_library INTERFACE ${CLP_LIBRARY} ${COIN_UTILS_LIBRARY})
    target_compile_definitions(lacut_lp_library INTERFACE LACUT_WITH_CLP)
  endif()
endif()

set(LACUT_HAS_GRAPHBLAS OFF)
if(LACUT_GRAPHBLAS)
  find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
  find_library(GRAPHBLAS_LIBRARY graphblas)
  if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
    file(STRINGS ${GRAPHBLAS_INCLUDE_DIR}/GraphBLAS.h major REGEX "define GxB_IMPLEMENTATION_MAJOR")
    string(REGEX MATCH "[0-9]+" major "${major}")
    if(major GREATER_EQUAL 7)
      set(LACUT_HAS_GRAPHBLAS ON)
      add_library(lacut_graphblas_library INTERFACE IMPORTED)
      target_include_directories(lacut_graphblas_library INTERFACE ${GRAPHBLAS_INCLUDE_DIR})
      target_link_libraries(lacut_graphblas_library INTERFACE ${GRAPHBLAS_LIBRARY})
    endif()
  endif()
endif()

set(LACUT_HAS_CUDA OFF)
if(LACUT_CUDA)
  find_package(CUDAToolkit 12 QUIET)
  if(TARGET CUDA::cusparse)
    include(CheckLanguage)
    if(NOT DEFINED ENV{CUDACXX})
      set(ENV{CUDACXX} ${CUDAToolkit_NVCC_EXECUTABLE})
    endif()
    check_language(CUDA)
  endif()
  if(TARGET CUDA::cusparse AND CMAKE_CUDA_COMPILER)
    if(NOT CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
      # Machine code for each generation, since a driver cannot compile the PTX of a newer toolkit.
      set(CMAKE_CUDA_ARCHITECTURES 75-real 80-real 90)
      if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
        list(APPEND CMAKE_CUDA_ARCHITECTURES 100-real 120-real)
      endif()
    endif()
    set(CMAKE_CUDA_RUNTIME_LIBRARY None)  # linked by name below, so that tests can replace it
    enable_language(CUDA)
    set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)  # which CMake only knows from 3.25.2
    set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
    set(LACUT_HAS_CUDA ON)
    add_library(lacut_cuda_headers INTERFACE IMPORTED)
    foreach(folder IN LISTS CUDAToolkit_INCLUDE_DIRS)
      target_include_directories(lacut_cuda_headers INTERFACE ${folder})
      if(EXISTS ${folder}/cccl)
        target_include_directories(lacut_cuda_headers INTERFACE ${folder}/cccl)
      endif()
    endforeach()
  endif()
endif()
message(STATUS "lacut: cuda back end ${LACUT_HAS_CUDA}, graphblas back end ${LACUT_HAS_GRAPHBLAS}, "
               "mode exact ${LACUT_HAS_CLP}")
