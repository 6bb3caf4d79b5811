# A layer is a folder whose files can only include the layers that it names.
#
#   lacut_layer(NAME FOLDER SOURCES files… [PUBLIC targets…] [PRIVATE targets…])
#
# Includes start with the folder's name, as in "graph/limits.hpp". The parent folder would show every
# layer, so the include path is instead a folder with a single link in it.
function(lacut_layer name folder)
  cmake_parse_arguments(PARSE_ARGV 2 layer "" "" "SOURCES;PUBLIC;PRIVATE")
  get_filename_component(folder ${folder} ABSOLUTE)
  get_filename_component(link ${folder} NAME)
  set(window ${PROJECT_BINARY_DIR}/layers/${name})
  file(MAKE_DIRECTORY ${window})
  file(CREATE_LINK ${folder} ${window}/${link} SYMBOLIC RESULT refusal)
  if(refusal)  # as on Windows outside its developer mode
    get_filename_component(window ${folder} DIRECTORY)
  endif()

  list(TRANSFORM layer_SOURCES PREPEND ${folder}/)
  add_library(${name} OBJECT ${layer_SOURCES})
  # Several files are compiled as one, since most of a compiler's time goes to their common headers.
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON)
  list(FILTER layer_SOURCES INCLUDE REGEX "/system/windows[^/]*$")  # <windows.h> is full of macros
  set_property(SOURCE ${layer_SOURCES} PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
  target_include_directories(${name} PUBLIC ${window})
  target_compile_definitions(${name} PRIVATE LACUT_BUILDING)
  target_link_libraries(${name} PUBLIC lacut_settings ${layer_PUBLIC} PRIVATE ${layer_PRIVATE})
endfunction()
