find_package(tsl-robin-map REQUIRED)

add_executable(lacut_peer peers/contraction.cpp peers/cycle_packing.cpp peers/main.cpp)
target_link_libraries(lacut_peer PRIVATE lacut_code lacut_internals tsl::robin_map)

add_executable(lacut_kernel_times kernels.cpp)
target_link_libraries(lacut_kernel_times PRIVATE lacut_code lacut_internals Eigen3::Eigen)

add_executable(lacut_simulated_volume simulated_team.cpp simulated_volume.cpp)
target_link_libraries(lacut_simulated_volume PRIVATE lacut_back_ends)

if(LACUT_CLI)
  add_executable(lacut_simulated simulated_team.cpp $<TARGET_OBJECTS:lacut_cli_code>)
  target_link_libraries(lacut_simulated PRIVATE lacut_back_ends)
endif()
