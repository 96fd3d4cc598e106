# What `cmake --install` puts in place, and the .deb files that CPack makes of it.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME coppice)

set(man_page ${PROJECT_BINARY_DIR}/coppice.1)
set(completion ${PROJECT_BINARY_DIR}/coppice.bash)
add_custom_command(OUTPUT ${man_page} ${completion} DEPENDS coppice_program
  COMMAND coppice_program help --man > ${man_page}
  COMMAND coppice_program help --bash-completion > ${completion})
add_custom_target(coppice_manual ALL DEPENDS ${man_page} ${completion})

install(TARGETS coppice_program)
install(TARGETS coppice EXPORT coppice FILE_SET HEADERS)
install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME coppice)
install(DIRECTORY studies DESTINATION ${CMAKE_INSTALL_DATADIR}/coppice)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} USE_SOURCE_PERMISSIONS)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
if(COPPICE_D3_LICENCE)
  install(FILES ${COPPICE_D3_LICENCE} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME LICENSE.d3)
endif()
if(TARGET coppice_mpi)
  install(TARGETS coppice_mpi COMPONENT mpi)
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/coppice)
install(EXPORT coppice NAMESPACE coppice:: FILE coppice-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(coppice-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/coppice-config-version.cmake DESTINATION ${package_dir})

# MPI is a package of its own, so that coppice does not depend on it.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The coppice project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It builds the tables and headers of each known scheme for multicast, MPLS\nand optical networks, and measures them by forwarding packets.")
set(CPACK_DEBIAN_COPPICE_PACKAGE_NAME coppice)
set(CPACK_DEBIAN_MPI_PACKAGE_NAME coppice-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "coppice (= ${PROJECT_VERSION}), openmpi-bin")
include(CPack)
