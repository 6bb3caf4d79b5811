find_package(tsl-robin-map REQUIRED)

add_executable(lacut_peer peers/contraction.cpp peers/cycle_packing.cpp peers/main.cpp)
target_link_libraries(lacut_peer PRIVATE lacut_code tsl::robin_map)

add_executable(lacut_kernel_times kernels.cpp)
target_link_libraries(lacut_kernel_times PRIVATE lacut_code Eigen3::Eigen)
if(LACUT_HAS_GRAPHBLAS)
  target_compile_definitions(lacut_kernel_times PRIVATE LACUT_WITH_GRAPHBLAS)
endif()
