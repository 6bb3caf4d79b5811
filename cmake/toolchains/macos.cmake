# arm64 macOS from Linux, with the zig of the Python package ziglang, whose folder is ZIG_FOLDER.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(target aarch64-macos.13.3)

# CMake wants each tool as one program.
set(tools ${CMAKE_BINARY_DIR}/zig)
function(lacut_zig_tool variable name arguments)
  if(NOT EXISTS ${tools}/${name})
    file(WRITE ${tools}/${name} "#!/bin/sh\nexec '$ENV{ZIG_FOLDER}/zig' ${arguments} \"$@\"\n")
    file(CHMOD ${tools}/${name} PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  endif()
  set(${variable} ${tools}/${name} CACHE FILEPATH "")
endfunction()
lacut_zig_tool(CMAKE_C_COMPILER cc "cc -target ${target}")
lacut_zig_tool(CMAKE_CXX_COMPILER c++ "c++ -target ${target}")
lacut_zig_tool(CMAKE_AR ar ar)
lacut_zig_tool(CMAKE_RANLIB ranlib ranlib)
set(CMAKE_INSTALL_NAME_TOOL /bin/false CACHE FILEPATH "")  # only installing would need it

# zig describes only libSystem. Every macOS has this library too.
file(WRITE ${tools}/libiconv.tbd [[
--- !tapi-tbd
tbd-version: 4
targets: [ arm64-macos ]
install-name: '/usr/lib/libiconv.2.dylib'
current-version: 7
compatibility-version: 7
exports:
  - targets: [ arm64-macos ]
    symbols: [ _iconv, _iconv_close, _iconv_open ]
...
]])
set(CMAKE_EXE_LINKER_FLAGS_INIT -L${tools})
set(CMAKE_SHARED_LINKER_FLAGS_INIT -L${tools})
