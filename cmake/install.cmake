# Headers, library, command, and a relocatable package for find_package(lacut).
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/lacut)

install(TARGETS lacut EXPORT lacut)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/src/include/lacut TYPE INCLUDE)
if(LACUT_CLI)
  install(TARGETS lacut_cli)
endif()
install(EXPORT lacut NAMESPACE lacut:: FILE lacut-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/lacut-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/lacut-config-version.cmake DESTINATION ${package_folder})
