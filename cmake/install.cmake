include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/mega)
install(TARGETS mega EXPORT megaTargets)
install(DIRECTORY include/mega TYPE INCLUDE)
# The shared library hides its dependencies, so its exported targets are a whole package config.
install(EXPORT megaTargets NAMESPACE mega:: FILE megaConfig.cmake DESTINATION ${package_dir})
write_basic_package_version_file(megaConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/megaConfigVersion.cmake DESTINATION ${package_dir})

if(TARGET mega_gpu)
  install(TARGETS mega_gpu)
  install(DIRECTORY configs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/mega_gpu)
  install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/mega_gpu)
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/mega_gpu)
endif()
foreach(plugin mega_mpi mega_mpich)
  if(TARGET ${plugin})
    install(TARGETS ${plugin} DESTINATION ${MEGA_PLUGIN_DIR})
  endif()
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME mega-gpu)
set(CPACK_PACKAGE_CONTACT "The mega_gpu authors")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# Written out, because dpkg-shlibdeps would make the MPI plug-in's libraries required.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "libc6 (>= 2.36), libstdc++6 (>= 12), libfmt${fmt_VERSION_MAJOR}, libhwy1 (>= 1.0.3), libtbb12, \
libzip4, libpugixml1v5, libxlsxwriter4")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin | mpich")
include(CPack)
