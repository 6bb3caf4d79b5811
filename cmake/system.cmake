# Which files stand for the operating system, in each folder named system/.
if(WIN32)
  set(LACUT_SYSTEM_FAMILY windows)
  set(LACUT_SYSTEM_FILES windows.cpp)
elseif(APPLE)
  set(LACUT_SYSTEM_FAMILY posix)
  set(LACUT_SYSTEM_FILES posix.cpp macos.cpp)
else()
  set(LACUT_SYSTEM_FAMILY posix)
  set(LACUT_SYSTEM_FILES posix.cpp linux.cpp)
endif()

if(MSVC)
  message(FATAL_ERROR "lacut needs GCC or Clang. On Windows, build it with MinGW-w64.")
endif()

add_library(lacut_system_libraries INTERFACE IMPORTED)
target_link_libraries(lacut_system_libraries INTERFACE ${CMAKE_DL_LIBS} $<$<BOOL:${WIN32}>:ntdll>)
