# Puts the licences of all that is compiled into a wheel beside lacut's own.
set(licences ${SKBUILD_METADATA_DIR}/licenses/bundled)

# For a library that states its licence only in the first comment of its headers.
function(lacut_licence_in_header name header)
  file(READ ${header} text)
  string(FIND "${text}" "*/" end)
  string(SUBSTRING "${text}" 0 ${end} text)
  file(WRITE ${PROJECT_BINARY_DIR}/licences/${name}/LICENSE "${text}*/\n")
  install(DIRECTORY ${PROJECT_BINARY_DIR}/licences/${name} DESTINATION ${licences})
endfunction()

# The MPL and the EPL also ask us to say where the source code is.
set(origins "These libraries are compiled in, unchanged. Their source code is at:\n")
get_property(bundled GLOBAL PROPERTY LACUT_BUNDLED)
foreach(entry IN LISTS bundled)
  string(REGEX MATCH "^([^=]+)=(.*)" entry ${entry})
  set(name ${CMAKE_MATCH_1})
  file(GLOB files LIST_DIRECTORIES false ${CMAKE_MATCH_2}/LICENSE* ${CMAKE_MATCH_2}/COPYING*)
  file(GLOB inner ${CMAKE_MATCH_2}/Clp/LICENSE ${CMAKE_MATCH_2}/CoinUtils/LICENSE)
  if(inner)  # to which the outer one only points
    set(files ${inner})
  endif()
  if(NOT files)
    message(FATAL_ERROR "lacut: ${CMAKE_MATCH_2} holds no licence")
  endif()
  install(FILES ${files} DESTINATION ${licences}/${name})
  list(GET lacut_${name}_release 1 url)
  string(REGEX REPLACE "(/-)?/(archive|releases)/.*" "" url ${url})
  string(APPEND origins "${name}: ${url}\n")
endforeach()
if(bundled)
  file(WRITE ${PROJECT_BINARY_DIR}/licences/SOURCES "${origins}")
  install(FILES ${PROJECT_BINARY_DIR}/licences/SOURCES DESTINATION ${licences})
endif()

file(GLOB files ${NB_DIR}-*.dist-info/LICENSE ${NB_DIR}-*.dist-info/licenses/LICENSE)
install(FILES ${files} DESTINATION ${licences}/nanobind)
lacut_licence_in_header(robin_map ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h)

if(LACUT_BUNDLE AND LACUT_HAS_CUDA)
  find_file(CUB_HEADER cub/block/block_reduce.cuh HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl REQUIRED)
  lacut_licence_in_header(cub ${CUB_HEADER})
  find_file(NVTX_HEADER nvtx3/nvToolsExt.h HINTS ${CUDAToolkit_INCLUDE_DIRS})
  if(NVTX_HEADER)
    lacut_licence_in_header(nvtx ${NVTX_HEADER})
  endif()
endif()

# Folders with those of the compilers' own run-time libraries.
install(DIRECTORY ${LACUT_RUNTIME_LICENCES} DESTINATION ${licences})
