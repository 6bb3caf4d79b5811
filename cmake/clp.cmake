# The LP solver of mode exact, as lacut_lp_library. Sets LACUT_HAS_CLP.

# Clp's own build needs a Unix shell and cannot share our toolchain, so its simplex is compiled here,
# without LAPACK and the other optional libraries.
function(lacut_compile_clp)
  set(clp ${clp_source}/Clp/src)
  set(utils ${coinutils_source}/CoinUtils/src)
  file(GLOB files ${clp}/Clp*.cpp ${clp}/Idi*.cpp ${utils}/Coin*.cpp)
  list(FILTER files EXCLUDE REGEX
    "/(ClpCholesky(Mumps|Pardiso|Taucs|Ufl|Wssmp.*)|ClpMain|ClpSolver|Clp_.*|CoinParam.*)\\.cpp$")
  add_library(lacut_clp STATIC ${files})
  target_include_directories(lacut_clp SYSTEM PUBLIC ${clp} ${utils})
  target_compile_definitions(lacut_clp
    PUBLIC HAVE_CFLOAT HAVE_CMATH
    PRIVATE COIN_C_FINITE=std::isfinite COIN_C_ISNAN=std::isnan)
  target_compile_options(lacut_clp PRIVATE -w -O2 -ffp-contract=off)
  set_target_properties(lacut_clp PROPERTIES CXX_STANDARD 11 CXX_EXTENSIONS ON UNITY_BUILD OFF)
  target_link_libraries(lacut_lp_library INTERFACE lacut_clp)
endfunction()

set(LACUT_HAS_CLP OFF)
add_library(lacut_lp_library INTERFACE IMPORTED)
if(NOT LACUT_CLP)
  return()
endif()

if(NOT LACUT_BUNDLE)
  find_path(CLP_INCLUDE_DIR ClpSimplex.hpp PATH_SUFFIXES coin coin-or)
  find_library(CLP_LIBRARY Clp)
  find_library(COIN_UTILS_LIBRARY CoinUtils)
endif()
if(CLP_INCLUDE_DIR AND CLP_LIBRARY AND COIN_UTILS_LIBRARY)
  set(LACUT_HAS_CLP ON)
  target_include_directories(lacut_lp_library INTERFACE ${CLP_INCLUDE_DIR})
  target_link_libraries(lacut_lp_library INTERFACE ${CLP_LIBRARY} ${COIN_UTILS_LIBRARY})
elseif(LACUT_BUNDLE OR SKBUILD)
  # pip hides our messages, so `pip install .` fetches Clp rather than lose the mode unnoticed.
  if(NOT LACUT_BUNDLE)
    set(need OPTIONAL)
  endif()
  lacut_source(clp ${need})
  lacut_source(coinutils ${need})
  if(clp_source AND coinutils_source)
    set(LACUT_HAS_CLP ON)
    lacut_compile_clp()
  endif()
endif()

if(LACUT_HAS_CLP)
  target_compile_definitions(lacut_lp_library INTERFACE LACUT_WITH_CLP)
else()
  message(WARNING "lacut: COIN-OR Clp was not found, so this build lacks the mode exact")
endif()
