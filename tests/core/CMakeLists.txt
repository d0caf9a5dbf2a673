if(NOT TARGET Catch2::Catch2 AND NOT BNNW_FETCH STREQUAL "always")
  find_package(Catch2 QUIET CONFIG)
endif()
if(NOT TARGET Catch2::Catch2)
  bnnw_fetch(CATCH2 catch_source
    "Install Catch2 2.13 or 3 (on Debian: catch2), or configure with -DBNNW_TESTS=OFF.")
  set(CMAKE_CXX_STANDARD 20)
  set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
  add_subdirectory(${catch_source} catch2 EXCLUDE_FROM_ALL)
  list(APPEND CMAKE_MODULE_PATH ${catch_source}/extras)
endif()

file(GLOB tests CONFIGURE_DEPENDS *.cpp)
list(FILTER tests EXCLUDE REGEX "/main\\.cpp$")
bnnw_add_program(bnnw_tests ${tests})
target_include_directories(bnnw_tests SYSTEM PRIVATE ${BNNW_LIBRARY_HEADERS})
target_compile_definitions(bnnw_tests PRIVATE FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures")
# Catch's macros are slow to optimise, and the time goes to the library anyway.
set(unoptimised $<IF:$<BOOL:${MSVC}>,/Od,-O0>)
target_compile_options(bnnw_tests PRIVATE ${unoptimised})

# Some packages of version 2 have a Catch2WithMain too.
if(TARGET Catch2::Catch2WithMain AND NOT (Catch2_VERSION AND Catch2_VERSION VERSION_LESS 3))
  target_link_libraries(bnnw_tests PRIVATE Catch2::Catch2WithMain)
  target_include_directories(bnnw_tests BEFORE PRIVATE catch3)
else()
  # Catch's own code takes over twice as long to compile with sanitisers. As a library that is linked
  # last, it never supplies an unchecked copy of a template that our code uses too.
  add_library(bnnw_catch STATIC main.cpp)
  bnnw_set_flags(bnnw_catch)
  target_link_libraries(bnnw_catch PUBLIC Catch2::Catch2)
  target_compile_definitions(bnnw_catch PUBLIC CATCH_CONFIG_FAST_COMPILE)
  target_compile_options(bnnw_catch PRIVATE ${unoptimised}
                         "$<$<BOOL:${BNNW_SANITIZE}>:-g0;-fno-sanitize=all>")
  set_target_properties(bnnw_catch PROPERTIES UNITY_BUILD OFF)
  target_link_libraries(bnnw_tests PRIVATE bnnw_catch)
endif()

# The package's tests compare its results with this program's.
bnnw_add_program(bnnw_native_effects programs/effects.cpp)

include(Catch)
catch_discover_tests(bnnw_tests)
