add_library(lacut_kernels OBJECT
  cpu/contract.cpp cpu/giant_row.cpp cpu/pulls.cpp cpu/symmetrize.cpp cpu/team.cpp cpu/walks.cpp
  cpu/workspace.cpp)
target_link_libraries(lacut_kernels PUBLIC lacut_settings OpenMP::OpenMP_CXX Threads::Threads)

if(LACUT_HAS_GRAPHBLAS)
  target_sources(lacut_kernels PRIVATE graphblas/handles.cpp graphblas/products.cpp)
  target_link_libraries(lacut_kernels PUBLIC lacut_graphblas_library)
endif()
if(LACUT_HAS_CUDA)
  target_sources(lacut_kernels PRIVATE cuda/device.cpp cuda/spgemm.cpp)
  target_link_libraries(lacut_kernels PUBLIC lacut_cuda_headers ${CMAKE_DL_LIBS})
endif()
