include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/bnnw)
install(TARGETS bnnw EXPORT bnnwTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY core/include/bnnw TYPE INCLUDE)
install(FILES LICENSE NOTICES.md TYPE DOC)
install(EXPORT bnnwTargets NAMESPACE bnnw:: DESTINATION ${package_folder})

write_basic_package_version_file(bnnwConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/bnnwConfig.cmake ${PROJECT_BINARY_DIR}/bnnwConfigVersion.cmake
        DESTINATION ${package_folder})
