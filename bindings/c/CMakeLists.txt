cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(simd-normal VERSION ${version} LANGUAGES C)

if(NOT UNIX)
  message(FATAL_ERROR "This build is for Unix. Elsewhere, run `cargo build --release` in ${PROJECT_SOURCE_DIR}.")
endif()
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
find_program(SIMD_NORMAL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
set(SIMD_NORMAL_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(SIMD_NORMAL_RUST_TARGET "" CACHE STRING "Rust's name for the target, to cross-compile")
if(CMAKE_CROSSCOMPILING AND NOT SIMD_NORMAL_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile, set SIMD_NORMAL_RUST_TARGET, such as aarch64-unknown-linux-gnu.")
endif()

# Releases only add functions, so the name that programs load never changes.
if(APPLE)
  set(shared_name libsimd_normal.0.dylib)
  set(link_flags -Clink-arg=-Wl,-install_name,@rpath/${shared_name})
  set(system_libraries -liconv)
else()
  set(shared_name libsimd_normal.so.0)
  # Its threads outlive any call, so it must never be unloaded.
  set(link_flags -Clink-arg=-Wl,-soname,${shared_name} -Clink-arg=-Wl,-z,nodelete)
  set(system_libraries -lpthread -ldl -lm)
endif()
if(SIMD_NORMAL_RUST_TARGET)
  set(target_flags --target ${SIMD_NORMAL_RUST_TARGET})
  list(APPEND link_flags -Clinker=${CMAKE_C_COMPILER})
endif()

# Always optimised: unoptimised vector code is hundreds of times slower.
set(built "${SIMD_NORMAL_CARGO_TARGET_DIR}/${SIMD_NORMAL_RUST_TARGET}/release/libsimd_normal_c")
set(_simd_normal_lib "${PROJECT_BINARY_DIR}/lib")
set(linked "${_simd_normal_lib}/libsimd_normal${CMAKE_SHARED_LIBRARY_SUFFIX}")
set(libraries "${_simd_normal_lib}/${shared_name}" "${linked}" "${_simd_normal_lib}/libsimd_normal.a")
file(MAKE_DIRECTORY "${_simd_normal_lib}")
add_custom_target(simd-normal-cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "${SIMD_NORMAL_CARGO}" rustc --lib --release --locked
    ${target_flags} --target-dir "${SIMD_NORMAL_CARGO_TARGET_DIR}" -- ${link_flags}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}${CMAKE_SHARED_LIBRARY_SUFFIX}" "${_simd_normal_lib}/${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E create_symlink ${shared_name} "${linked}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}.a" "${_simd_normal_lib}/libsimd_normal.a"
  BYPRODUCTS ${libraries}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

set(_simd_normal_include "${PROJECT_SOURCE_DIR}/include")
set(_simd_normal_scope GLOBAL)
configure_file(cmake/targets.cmake.in simd-normal-targets.cmake @ONLY)
include("${PROJECT_BINARY_DIR}/simd-normal-targets.cmake")
add_dependencies(simd-normal::simd-normal simd-normal-cargo)
add_dependencies(simd-normal::static simd-normal-cargo)

# Every installed path is relative to the file that holds it, so the prefix can be moved.
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/simd-normal")
configure_package_config_file(cmake/config.cmake.in simd-normal-config.cmake
  INSTALL_DESTINATION "${package_dir}"
  PATH_VARS CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(simd-normal-config-version.cmake COMPATIBILITY AnyNewerVersion)
file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " " private_libraries)
configure_file(cmake/simd-normal.pc.in simd-normal.pc @ONLY)

install(FILES ${libraries} DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${PROJECT_BINARY_DIR}/simd-normal.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES
  "${PROJECT_BINARY_DIR}/simd-normal-config.cmake"
  "${PROJECT_BINARY_DIR}/simd-normal-config-version.cmake"
  "${PROJECT_BINARY_DIR}/simd-normal-targets.cmake"
  DESTINATION "${package_dir}")
