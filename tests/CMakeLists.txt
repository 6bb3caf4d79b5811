# Test code is compiled without optimisation, which it does not need and which would take minutes.
add_library(lacut_test_settings INTERFACE)
target_link_libraries(lacut_test_settings INTERFACE lacut_settings ZLIB::ZLIB Catch2::Catch2)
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

lacut_test_objects(lacut_test_support support/graphs.cpp support/main.cpp)
lacut_test_objects(lacut_backend_tests solver/backends_test.cpp)

add_executable(lacut_tests io/read_test.cpp io/write_test.cpp solver/solve_test.cpp solver/steps_test.cpp solver/kernels_test.cpp)
target_link_libraries(lacut_tests PRIVATE lacut_test_support lacut_backend_tests lacut_code)
add_test(NAME library COMMAND lacut_tests)

if(LACUT_HAS_GRAPHBLAS)
  add_executable(lacut_graphblas_host_test solver/graphblas_host_test.cpp)
  target_link_libraries(lacut_graphblas_host_test PRIVATE lacut_test_support lacut_code)
  add_test(NAME graphblas_host COMMAND lacut_graphblas_host_test)
endif()

if(LACUT_HAS_CUDA)
  lacut_test_objects(lacut_device_tests cuda/device_test.cpp)
  target_link_libraries(lacut_device_tests PUBLIC lacut_cuda_headers)

  add_executable(lacut_gpu_tests)
  target_link_libraries(lacut_gpu_tests PRIVATE lacut_test_support lacut_backend_tests lacut_device_tests lacut_code)
  add_test(NAME gpu COMMAND lacut_gpu_tests [backends] --needs-gpu)
  set_tests_properties(gpu PROPERTIES SKIP_RETURN_CODE 77)

  add_library(lacut_cuda_double OBJECT cuda/double/engine.cpp cuda/double/runtime.cpp cuda/double/sparse.cpp)
  target_link_libraries(lacut_cuda_double PUBLIC lacut_settings lacut_cuda_headers)
  target_include_directories(lacut_cuda_double PUBLIC .)
  target_compile_definitions(lacut_cuda_double PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  target_compile_options(lacut_cuda_double PRIVATE -O1)

  add_executable(lacut_cuda_on_host_tests cuda/failure_test.cpp)
  target_link_libraries(lacut_cuda_on_host_tests PRIVATE
    lacut_test_support lacut_backend_tests lacut_device_tests lacut_cuda_double lacut_host_code)
  add_test(NAME cuda_on_host COMMAND lacut_cuda_on_host_tests)

  # The command with the double in place of a GPU, to compare results on any file. Never installed.
  if(LACUT_CLI)
    add_executable(lacut_cuda_on_host $<TARGET_OBJECTS:lacut_cli_code>)
    target_link_libraries(lacut_cuda_on_host PRIVATE lacut_cuda_double lacut_host_code)
  endif()
else()
  add_test(NAME gpu COMMAND ${CMAKE_COMMAND} -E echo "skipped: this build has no CUDA")
  set_tests_properties(gpu PROPERTIES SKIP_REGULAR_EXPRESSION "skipped")
endif()

# The examples are tests too. Sources with builds of their own are listed for the linters.
add_executable(lacut_contraction_rule ${PROJECT_SOURCE_DIR}/docs/examples/contraction_rule.cpp)
target_link_libraries(lacut_contraction_rule PRIVATE lacut::lacut lacut_settings)
add_test(NAME contraction_rule COMMAND lacut_contraction_rule)
set_tests_properties(contraction_rule PROPERTIES PASS_REGULAR_EXPRESSION "objective -[0-9.]+, lower bound -")
add_library(lacut_linted_only OBJECT EXCLUDE_FROM_ALL package/consumer/main.cpp fuzz/read_fuzzer.cpp)
target_link_libraries(lacut_linted_only PRIVATE lacut_settings Eigen3::Eigen)
