# Installed packages come first, unless LACUT_BUNDLE is on. A missing one is compiled from its source.
include(CheckCXXSourceCompiles)
include(${CMAKE_CURRENT_LIST_DIR}/sources.cmake)

# Provides `target` from an installed package, or else from a folder of its source.
function(lacut_header_library package target folder)
  if(NOT TARGET ${target} AND NOT LACUT_BUNDLE)
    find_package(${package} QUIET CONFIG)
  endif()
  if(NOT TARGET ${target})
    string(TOLOWER ${package} name)
    lacut_source(${name})
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${${name}_source}/${folder})
  endif()
endfunction()

find_package(Threads REQUIRED)
if(LACUT_OPENMP)
  find_package(OpenMP QUIET COMPONENTS CXX)
endif()

lacut_header_library(Eigen3 Eigen3::Eigen .)
if(LACUT_CLI)
  lacut_header_library(CLI11 CLI11::CLI11 include)
  lacut_header_library(nlohmann_json nlohmann_json::nlohmann_json include)
endif()
if(LACUT_TESTS)
  lacut_header_library(Catch2 Catch2::Catch2 single_include)
endif()

if(NOT LACUT_BUNDLE)
  find_package(ZLIB QUIET)
endif()
if(NOT ZLIB_FOUND)
  enable_language(C)
  lacut_source(zlib)
  file(GLOB zlib_files ${zlib_source}/*.c)
  add_library(lacut_zlib STATIC ${zlib_files})
  set_target_properties(lacut_zlib PROPERTIES C_VISIBILITY_PRESET hidden UNITY_BUILD OFF)
  target_compile_definitions(lacut_zlib PRIVATE HAVE_UNISTD_H)
  target_compile_options(lacut_zlib PRIVATE -w)
  target_compile_definitions(lacut_zlib PRIVATE $<$<BOOL:${APPLE}>:fdopen=fdopen>)  # or 1.2 hides it
  target_include_directories(lacut_zlib SYSTEM PUBLIC ${zlib_source})
  add_library(ZLIB::ZLIB ALIAS lacut_zlib)
endif()

# What the readers need of the C and C++ libraries.
add_library(lacut_text_libraries INTERFACE IMPORTED)
if(APPLE)
  target_link_libraries(lacut_text_libraries INTERFACE iconv)
elseif(NOT WIN32 AND NOT LACUT_BUNDLE)
  # iconv is part of the C library, unless GNU's own is installed, as with conda: its header then
  # comes in with zlib's and hides the system's.
  find_library(ICONV_LIBRARY iconv HINTS ${ZLIB_INCLUDE_DIR}/../lib)
  if(ICONV_LIBRARY)
    target_link_libraries(lacut_text_libraries INTERFACE ${ICONV_LIBRARY})
  endif()
endif()
check_cxx_source_compiles([[
  #include <charconv>
  int main(int, char** words) { double x = 0; std::from_chars(*words, *words + 1, x); }
]] LACUT_READS_DOUBLES)
if(NOT LACUT_READS_DOUBLES)
  lacut_header_library(FastFloat FastFloat::fast_float include)
  target_link_libraries(lacut_text_libraries INTERFACE FastFloat::fast_float)
  target_compile_definitions(lacut_text_libraries INTERFACE LACUT_WITH_FAST_FLOAT)
endif()

# GraphBLAS is opened at run time, so the build only notes where it is. One test needs its header.
if(LACUT_GRAPHBLAS AND NOT LACUT_BUNDLE)
  find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
  find_library(GRAPHBLAS_LIBRARY graphblas)
  if(GRAPHBLAS_LIBRARY)
    get_filename_component(LACUT_GRAPHBLAS_FOLDER ${GRAPHBLAS_LIBRARY} DIRECTORY)
  endif()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/clp.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/cuda.cmake)
message(STATUS "lacut: cuda back end ${LACUT_HAS_CUDA}, mode exact ${LACUT_HAS_CLP}")
