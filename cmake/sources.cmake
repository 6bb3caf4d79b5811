# The source code of the libraries that are not installed. Each download is pinned by its checksum.
include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)
endif()

# A file that shows that a folder holds the library, and then its address and its SHA-256.
set(lacut_eigen3_release Eigen/SparseCore
  https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz
  8586084f71f9bde545ee7fa6d00288b264a2b7ac3607b974e54d13e7162c1c72)
set(lacut_cli11_release include/CLI/CLI.hpp
  https://github.com/CLIUtils/CLI11/archive/v2.1.2.tar.gz
  26291377e892ba0e5b4972cdfd4a2ab3bf53af8dac1f4ea8fe0d1376b625c8cb)
set(lacut_nlohmann_json_release include/nlohmann/json.hpp
  https://github.com/nlohmann/json/archive/v3.11.2.tar.gz
  d69f9deb6a75e2580465c6c4c5111b89c4dc2fa94e3a85fcd2ffcd9a143d9273)
set(lacut_catch2_release single_include/catch2/catch.hpp
  https://github.com/catchorg/Catch2/archive/v2.13.10.tar.gz
  d54a712b7b1d7708bc7a819a8e6e47b2fde9536f487b89ccbca295072a7d9943)
set(lacut_fastfloat_release include/fast_float/fast_float.h
  https://github.com/fastfloat/fast_float/archive/refs/tags/v6.1.6.tar.gz
  4458aae4b0eb55717968edda42987cabf5f7fc737aee8fede87a70035dba9ab0)
set(lacut_zlib_release zlib.h
  https://github.com/madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz
  9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23)
set(lacut_clp_release Clp/src/config_clp_default.h
  https://github.com/coin-or/Clp/archive/releases/1.17.6.tar.gz
  afff465b1620cfcbb7b7c17b5d331d412039650ff471c4160c7eb24ae01284c9)
set(lacut_coinutils_release CoinUtils/src/config_coinutils_default.h
  https://github.com/coin-or/CoinUtils/archive/releases/2.11.4.tar.gz
  d4effff4452e73356eed9f889efd9c44fe9cd68bd37b608a5ebb2c58bd45ef81)

# Sets ${name}_source to the library's folder in LACUT_SOURCES, or else to a download. The library's
# own build is not run. If the download fails and OPTIONAL is given, the variable is empty.
function(lacut_source name)
  list(POP_FRONT lacut_${name}_release proof url sha256)
  if(LACUT_SOURCES AND EXISTS ${LACUT_SOURCES}/${name}/${proof})
    set(folder ${LACUT_SOURCES}/${name})
  else()
    message(STATUS "lacut: ${name} is downloaded")
    if(OPTIONAL IN_LIST ARGN)
      set(archive ${PROJECT_BINARY_DIR}/${name}.tar.gz)
      file(DOWNLOAD ${url} ${archive} STATUS status INACTIVITY_TIMEOUT 20 TIMEOUT 120)
      if(NOT status MATCHES "^0;")
        set(${name}_source "" PARENT_SCOPE)
        return()
      endif()
      set(url ${archive})
    endif()
    FetchContent_Declare(lacut_${name} URL ${url} URL_HASH SHA256=${sha256} SOURCE_SUBDIR no-build)
    FetchContent_MakeAvailable(lacut_${name})
    set(folder ${lacut_${name}_SOURCE_DIR})
  endif()
  set(${name}_source ${folder} PARENT_SCOPE)
  set_property(GLOBAL APPEND PROPERTY LACUT_BUNDLED ${name}=${folder})
endfunction()
