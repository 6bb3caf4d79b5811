# A project of its own, since it needs Clang and only the readers.
cmake_minimum_required(VERSION 3.22)
project(lacut_fuzz CXX)
find_package(OpenMP REQUIRED)
find_package(ZLIB REQUIRED)

set(root ${PROJECT_SOURCE_DIR}/../..)
file(GLOB_RECURSE readers ${root}/src/io/*.cpp ${root}/src/graph/*.cpp)
list(FILTER readers EXCLUDE REGEX "generate|grid_graph|write_graph")
add_executable(read_fuzzer read_fuzzer.cpp ${readers} ${root}/src/api/names.cpp
               ${root}/la_kernels/cpu/thread_pool.cpp ${root}/la_kernels/cpu/chunking.cpp
               ${root}/la_kernels/cpu/processors.cpp
               ${root}/la_kernels/cpu/slot_table.cpp ${root}/la_kernels/cpu/team.cpp ${root}/la_kernels/cpu/workspace.cpp)
set_target_properties(read_fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 18)
target_include_directories(read_fuzzer PRIVATE
  ${root}/src ${root}/src/include ${root}/la_kernels ${root}/la_kernels/include)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(read_fuzzer PRIVATE -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(read_fuzzer PRIVATE ${sanitizers})
target_link_libraries(read_fuzzer PRIVATE OpenMP::OpenMP_CXX ZLIB::ZLIB)
