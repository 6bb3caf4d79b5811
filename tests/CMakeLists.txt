# Test code is compiled without optimisation, which it does not need and which would take minutes.
# The files of a target are compiled as one, so that Catch2 is read once for all of them.
set(CMAKE_UNITY_BUILD ON)
set_property(SOURCE support/main.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
add_library(lacut_test_settings INTERFACE)
target_link_libraries(lacut_test_settings INTERFACE lacut_internals Catch2::Catch2)
target_include_directories(lacut_test_settings INTERFACE .)
target_compile_options(lacut_test_settings INTERFACE -O0)
target_compile_definitions(lacut_test_settings INTERFACE
  LACUT_TEST_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/inputs")
get_target_property(catch_type Catch2::Catch2 TYPE)
if(catch_type STREQUAL INTERFACE_LIBRARY)
  target_compile_definitions(lacut_test_settings INTERFACE LACUT_CATCH2_SINGLE_HEADER)
endif()

function(lacut_test_objects name)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PUBLIC lacut_test_settings)
endfunction()

lacut_test_objects(lacut_test_support support/graphs.cpp support/hubs.cpp support/images.cpp support/main.cpp
  support/modes.cpp)
lacut_test_objects(lacut_backend_tests api/backends_test.cpp api/blocks_test.cpp api/edge_view_test.cpp
  api/image_steps_test.cpp solver/packing_test.cpp verify/certificate_test.cpp)
target_link_libraries(lacut_backend_tests PRIVATE Eigen3::Eigen)

add_executable(lacut_tests
  la_kernels/cpu/kernels_test.cpp la_kernels/cpu/threads_test.cpp
  graph/graph_test.cpp
  io/formats_test.cpp io/read_test.cpp io/system_test.cpp io/write_test.cpp
  solver/absent_test.cpp solver/exact_test.cpp solver/lifted_test.cpp solver/powers_test.cpp
  solver/prover_test.cpp solver/scaling_test.cpp solver/schedule_test.cpp solver/steps_test.cpp
  solver/stopping_test.cpp solver/watershed_test.cpp verify/forgery_test.cpp
  api/c_test.cpp api/check_test.cpp api/matrix_threads_test.cpp api/segment_test.cpp api/solve_test.cpp)
target_link_libraries(lacut_tests PRIVATE lacut_test_support lacut_backend_tests lacut_code)
add_test(NAME library COMMAND lacut_tests)

# Those that ThreadSanitizer runs, without the time to compile all others.
add_executable(lacut_thread_tests EXCLUDE_FROM_ALL api/matrix_threads_test.cpp)
target_link_libraries(lacut_thread_tests PRIVATE lacut_test_support lacut_code)

if(LACUT_GRAPHBLAS AND GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  add_executable(lacut_graphblas_host_test la_kernels/graphblas/host_program_test.cpp)
  target_link_libraries(lacut_graphblas_host_test PRIVATE lacut_test_support lacut_code ${GRAPHBLAS_LIBRARY})
  target_include_directories(lacut_graphblas_host_test SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  add_test(NAME graphblas_host COMMAND lacut_graphblas_host_test)
endif()

if(LACUT_HAS_CUDA)
  include(cuda.cmake)
else()
  foreach(name gpu emulated)
    add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: this build has no CUDA")
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
  endforeach()
  add_custom_target(lacut_emulated)
endif()

# The examples are tests too. Sources with builds of their own are listed for the linters.
add_executable(lacut_contraction_rule ${PROJECT_SOURCE_DIR}/docs/examples/contraction_rule.cpp)
target_link_libraries(lacut_contraction_rule PRIVATE lacut::lacut lacut_settings)
add_test(NAME contraction_rule COMMAND lacut_contraction_rule)
set_tests_properties(contraction_rule PROPERTIES PASS_REGULAR_EXPRESSION "objective -[0-9.]+, lower bound -")
add_library(lacut_linted_only OBJECT EXCLUDE_FROM_ALL package/consumer/main.cpp fuzz/read_fuzzer.cpp)
set_target_properties(lacut_linted_only PROPERTIES UNITY_BUILD OFF)
target_link_libraries(lacut_linted_only PRIVATE lacut_io lacut_verify Eigen3::Eigen)
