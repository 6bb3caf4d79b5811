add_library(lacut_kernels OBJECT
  cpu/chunking.cpp cpu/contract.cpp cpu/count_walks.cpp cpu/find_entries.cpp cpu/giant_rows.cpp
  cpu/list_walks.cpp cpu/path_search.cpp cpu/processors.cpp cpu/restructure.cpp cpu/row_maxima.cpp cpu/slot_table.cpp cpu/symmetrize.cpp
  cpu/widest_entries.cpp cpu/workspace.cpp)
target_include_directories(lacut_kernels PUBLIC . include)
target_link_libraries(lacut_kernels PUBLIC lacut_settings OpenMP::OpenMP_CXX Threads::Threads)

# Apart from the kernels, since the benchmark links a simulated team in its place.
add_library(lacut_team OBJECT cpu/clock.cpp cpu/team.cpp cpu/thread_pool.cpp)
target_link_libraries(lacut_team PRIVATE lacut_kernels)

if(LACUT_HAS_GRAPHBLAS)
  target_sources(lacut_kernels PRIVATE
    graphblas/handles.cpp graphblas/paths.cpp graphblas/products.cpp graphblas/worker.cpp)
  target_compile_definitions(lacut_kernels PUBLIC LACUT_WITH_GRAPHBLAS)
  target_link_libraries(lacut_kernels PUBLIC lacut_graphblas_library)
endif()
if(LACUT_HAS_CUDA)
  target_sources(lacut_kernels PRIVATE
    cuda/context.cpp cuda/device.cpp cuda/spgemm.cpp cuda/timeline.cpp)
  target_compile_definitions(lacut_kernels PUBLIC LACUT_WITH_CUDA)
  target_link_libraries(lacut_kernels PUBLIC lacut_cuda_headers ${CMAKE_DL_LIBS})
endif()
