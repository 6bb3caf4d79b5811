list(TRANSFORM LACUT_SYSTEM_FILES PREPEND system/ OUTPUT_VARIABLE system_files)
add_library(lacut_kernels OBJECT
  cpu/chunking.cpp cpu/contract.cpp cpu/control_groups.cpp cpu/count_walks.cpp cpu/find_entries.cpp cpu/giant_rows.cpp
  cpu/list_walks.cpp cpu/path_search.cpp cpu/processors.cpp cpu/restructure.cpp cpu/row_maxima.cpp cpu/slot_table.cpp cpu/symmetrize.cpp
  cpu/widest_entries.cpp cpu/workspace.cpp system/shared_library.cpp ${system_files})
target_include_directories(lacut_kernels PUBLIC . include)
target_link_libraries(lacut_kernels PUBLIC lacut_settings Threads::Threads ${CMAKE_DL_LIBS})

# A program links one of these two.
add_library(lacut_no_openmp STATIC cpu/no_openmp.cpp)
target_link_libraries(lacut_no_openmp PRIVATE lacut_settings)
target_include_directories(lacut_no_openmp PRIVATE .)
if(TARGET OpenMP::OpenMP_CXX AND LACUT_OPENMP)
  add_library(lacut_openmp STATIC cpu/openmp.cpp)
  target_link_libraries(lacut_openmp PRIVATE lacut_settings OpenMP::OpenMP_CXX)
  target_include_directories(lacut_openmp PRIVATE .)
else()
  add_library(lacut_openmp ALIAS lacut_no_openmp)
endif()

# Apart from the kernels, since the benchmark links a simulated team in its place.
add_library(lacut_team OBJECT cpu/clock.cpp cpu/team.cpp cpu/thread_pool.cpp)
target_link_libraries(lacut_team PRIVATE lacut_kernels)

if(LACUT_GRAPHBLAS)
  target_sources(lacut_kernels PRIVATE graphblas/handles.cpp graphblas/library.cpp graphblas/paths.cpp
                                       graphblas/products.cpp graphblas/worker.cpp)
  target_compile_definitions(lacut_kernels PUBLIC LACUT_WITH_GRAPHBLAS)
  set_property(SOURCE graphblas/library.cpp
               PROPERTY COMPILE_DEFINITIONS LACUT_GRAPHBLAS_FOLDER="${LACUT_GRAPHBLAS_FOLDER}")
endif()
if(LACUT_HAS_CUDA)
  target_sources(lacut_kernels PRIVATE
    cuda/context.cpp cuda/device.cpp cuda/sparse_library.cpp cuda/spgemm.cpp cuda/timeline.cpp)
  target_compile_definitions(lacut_kernels PUBLIC LACUT_WITH_CUDA)
  target_link_libraries(lacut_kernels PUBLIC lacut_cuda_headers)
  set_property(SOURCE cuda/sparse_library.cpp
               PROPERTY COMPILE_DEFINITIONS LACUT_CUSPARSE_FOLDER="${LACUT_CUSPARSE_FOLDER}")
endif()
