find_package(Catch2 2.13 QUIET)
if(NOT Catch2_FOUND)
  message(FATAL_ERROR "Catch2 2.13 was not found. Install it (on Debian: catch2), "
                      "or configure with -DBNNW_TESTS=OFF.")
endif()

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
bnnw_add_program(bnnw_tests ${tests})
target_link_libraries(bnnw_tests PRIVATE Catch2::Catch2)
target_compile_definitions(bnnw_tests PRIVATE CATCH_CONFIG_FAST_COMPILE
                           FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
# Catch's macros are slow to optimise, and the time goes to the library anyway.
target_compile_options(bnnw_tests PRIVATE -O0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The package's tests compare its results with this program's.
bnnw_add_program(bnnw_native_effects programs/effects.cpp)

include(Catch)
catch_discover_tests(bnnw_tests)
