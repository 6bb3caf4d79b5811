# A project of its own, since it needs Clang and only the readers.
cmake_minimum_required(VERSION 3.22)
project(lacut_fuzz CXX)
find_package(ZLIB REQUIRED)

set(root ${PROJECT_SOURCE_DIR}/../..)
file(GLOB_RECURSE readers ${root}/src/io/*.cpp ${root}/src/graph/*.cpp ${root}/src/verify/*.cpp)
list(FILTER readers EXCLUDE REGEX "generate|write_graph|/system/windows")
set(kernels cpu/chunking cpu/control_groups cpu/no_openmp cpu/processors cpu/slot_table cpu/team cpu/thread_pool
            cpu/workspace system/linux system/posix)
list(TRANSFORM kernels REPLACE ".+" "${root}/la_kernels/\\0.cpp")
add_executable(read_fuzzer read_fuzzer.cpp ${readers} ${kernels} ${root}/src/api/names.cpp)
set_target_properties(read_fuzzer PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 18)
target_include_directories(read_fuzzer PRIVATE
  ${root}/src ${root}/src/include ${root}/la_kernels ${root}/la_kernels/include)
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(read_fuzzer PRIVATE -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS ${sanitizers})
target_link_options(read_fuzzer PRIVATE ${sanitizers})
target_link_libraries(read_fuzzer PRIVATE ZLIB::ZLIB)
