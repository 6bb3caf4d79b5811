# x86-64 Linux with glibc 2.28, by the compilers that .ci/toolchain has put into LACUT_TOOLCHAIN.
set(tools $ENV{LACUT_TOOLCHAIN})
set(CMAKE_C_COMPILER ${tools}/bin/x86_64-conda-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER ${tools}/bin/x86_64-conda-linux-gnu-g++)
set(CMAKE_CUDA_COMPILER ${tools}/bin/nvcc)
set(CMAKE_CUDA_HOST_COMPILER ${CMAKE_CXX_COMPILER})
set(CUDAToolkit_ROOT ${tools}/targets/x86_64-linux)
set(LACUT_RUNTIME_LICENCES ${tools}/licences/cuda ${tools}/licences/gcc)

# Debian's Python has its pyconfig.h there.
set(CMAKE_CXX_FLAGS_INIT "-idirafter /usr/include")

# That system's C++ library is too old, so ours goes in, hidden from any other in the process.
set(link_flags "-static-libstdc++ -static-libgcc -Wl,--exclude-libs,ALL -Wl,--gc-sections")
set(CMAKE_EXE_LINKER_FLAGS_INIT ${link_flags})
set(CMAKE_MODULE_LINKER_FLAGS_INIT ${link_flags})
