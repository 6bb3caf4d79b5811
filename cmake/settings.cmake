# What every target of the project itself is compiled with.
add_library(lacut_settings INTERFACE)

# Fused multiply-adds would let results differ between machines. Without traps, trunc vectorises.
set(flags -Wall -Wextra -Wshadow -fopenmp-simd -ffp-contract=off -fno-trapping-math -fno-math-errno)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  list(APPEND flags -fno-split-paths)  # it turns selects into unpredictable branches
  list(APPEND flags -Wno-restrict)  # GCC 12 raises it falsely on std::string (GCC bug 105329)
endif()
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC cannot align the stack for AVX here (bug 54412), and a unit has too many sections.
  list(APPEND flags -Wa,-muse-unaligned-vector-move -Wa,-mbig-obj)
endif()
if(WIN32)
  target_compile_definitions(lacut_settings INTERFACE NOMINMAX)
endif()
if(LACUT_WERROR)
  list(APPEND flags -Werror)
endif()
if(LACUT_SANITIZE)
  list(APPEND flags -fsanitize=${LACUT_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(lacut_settings INTERFACE -fsanitize=${LACUT_SANITIZE})
endif()
target_compile_options(lacut_settings INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
