# The cuda back end three times over: on a GPU, as host code behind a double of NVIDIA's libraries, and
# as nvcc's device code in an interpreter behind the same double. None of this is installed.
lacut_test_objects(lacut_device_tests la_kernels/cuda/device_test.cpp)

add_executable(lacut_gpu_tests)
target_link_libraries(lacut_gpu_tests PRIVATE
  lacut_test_support lacut_backend_tests lacut_device_tests lacut_code)
add_test(NAME gpu COMMAND lacut_gpu_tests [backends] --needs-gpu)
set_tests_properties(gpu PROPERTIES SKIP_RETURN_CODE 77)

# With those tests and the command, this makes the GPU kit.
add_library(lacut_trial_code OBJECT gpu_kit/main.cpp gpu_kit/trial.cpp support/hubs.cpp support/images.cpp)
target_link_libraries(lacut_trial_code PRIVATE lacut_internals)
target_include_directories(lacut_trial_code PRIVATE .)
add_executable(lacut_gpu_trial)
target_link_libraries(lacut_gpu_trial PRIVATE lacut_trial_code lacut_code)
set_target_properties(lacut_gpu_tests lacut_gpu_trial PROPERTIES LACUT_STANDS_ALONE ${LACUT_BUNDLE})

function(lacut_stand_in name optimisation)
  list(TRANSFORM ARGN PREPEND support/)
  add_library(${name} OBJECT ${ARGN})
  target_link_libraries(${name} PRIVATE lacut_internals)
  target_include_directories(${name} PRIVATE .)
  target_compile_options(${name} PRIVATE ${optimisation})
endfunction()

lacut_stand_in(lacut_cuda_double -O1 cuda_double/runtime.cpp cuda_double/sparse.cpp)
# lacut looks for cuSPARSE and the driver in the program, so the double exports those functions.
set_target_properties(lacut_cuda_double PROPERTIES CXX_VISIBILITY_PRESET default)
target_link_options(lacut_cuda_double INTERFACE LINKER:--export-dynamic-symbol=cusparse*
                    LINKER:--export-dynamic-symbol=cuDevice*)
lacut_stand_in(lacut_host_kernels -O1 cuda_double/engine.cpp)
set(on_host lacut_cuda_double lacut_host_kernels lacut_host_code lacut_team)

add_executable(lacut_cuda_on_host_tests
  la_kernels/cuda/bounded_test.cpp la_kernels/cuda/failure_test.cpp la_kernels/cuda/guest_test.cpp
  api/auto_test.cpp)
target_link_libraries(lacut_cuda_on_host_tests PRIVATE
  lacut_test_support lacut_backend_tests lacut_device_tests ${on_host})
add_test(NAME cuda_on_host COMMAND lacut_cuda_on_host_tests)
add_executable(lacut_trial_on_host)
target_link_libraries(lacut_trial_on_host PRIVATE lacut_trial_code ${on_host})

# The interpreter reads the PTX that is embedded in this object, so that must not be compressed.
lacut_add_device_code(lacut_interpreted_code)
set_target_properties(lacut_interpreted_code PROPERTIES CUDA_ARCHITECTURES 75-virtual)
target_compile_options(lacut_interpreted_code PRIVATE -Xfatbin=-compress=false)
lacut_stand_in(lacut_ptx -O2
  ptx/arithmetic.cpp ptx/control.cpp ptx/kernel.cpp ptx/launches.cpp ptx/machine.cpp ptx/memory.cpp
  ptx/source.cpp)
set(emulated lacut_cuda_double lacut_ptx lacut_interpreted_code lacut_host_code lacut_team)

add_executable(lacut_cuda_emulated_tests la_kernels/cuda/budget_test.cpp support/ptx/interpreter_test.cpp)
target_link_libraries(lacut_cuda_emulated_tests PRIVATE
  lacut_test_support lacut_backend_tests lacut_device_tests ${emulated})
add_test(NAME emulated_back_end COMMAND lacut_cuda_emulated_tests [backends])
add_test(NAME emulated_counts COMMAND lacut_cuda_emulated_tests [emulated])
add_custom_target(lacut_emulated DEPENDS lacut_cuda_emulated_tests)
set_target_properties(lacut_interpreted_code lacut_ptx lacut_cuda_emulated_tests PROPERTIES EXCLUDE_FROM_ALL ON)

# The command on each stand-in, to compare results and to count on any file.
if(LACUT_CLI)
  lacut_stand_in(lacut_device_counts -O0 cuda_double/report.cpp)
  add_executable(lacut_cuda_on_host $<TARGET_OBJECTS:lacut_cli_code>)
  target_link_libraries(lacut_cuda_on_host PRIVATE lacut_device_counts ${on_host})

  add_executable(lacut_cuda_emulated EXCLUDE_FROM_ALL $<TARGET_OBJECTS:lacut_cli_code>)
  target_link_libraries(lacut_cuda_emulated PRIVATE lacut_device_counts ${emulated})
  add_dependencies(lacut_emulated lacut_cuda_emulated)
endif()
