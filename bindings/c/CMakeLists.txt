cmake_minimum_required(VERSION 3.20)

file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9.]+" version "${version}")
project(simd-normal VERSION ${version} LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
find_program(SIMD_NORMAL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" REQUIRED)
set(SIMD_NORMAL_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(SIMD_NORMAL_RUST_TARGET "" CACHE STRING "Rust's name for the target, to cross-compile")
if(CMAKE_CROSSCOMPILING AND NOT SIMD_NORMAL_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile, set SIMD_NORMAL_RUST_TARGET, such as aarch64-unknown-linux-gnu.")
endif()

if(MINGW AND NOT SIMD_NORMAL_RUST_TARGET AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(SIMD_NORMAL_RUST_TARGET x86_64-pc-windows-gnu)
endif()
# The target is always named, since a default one in cargo's settings would move the libraries.
set(rust_target "${SIMD_NORMAL_RUST_TARGET}")
if(NOT rust_target)
  execute_process(COMMAND "${SIMD_NORMAL_CARGO}" -vV OUTPUT_VARIABLE about COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE ".*host: ([^\r\n]+).*" "\\1" rust_target "${about}")
endif()
set(built "${SIMD_NORMAL_CARGO_TARGET_DIR}/${rust_target}/release")
set(_simd_normal_lib "${PROJECT_BINARY_DIR}/lib")
set(_simd_normal_bin "${_simd_normal_lib}")
file(MAKE_DIRECTORY "${_simd_normal_lib}")

# Programs load `shared_name` and link `linked_name`. Only releases of one minor version have the
# same functions and values, so the soname holds that.
set(soversion ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
set(static_name libsimd_normal.a)
set(built_static "${built}/libsimd_normal_c.a")
set(shared_dir "${CMAKE_INSTALL_LIBDIR}")
if(WIN32)
  set(shared_name simd_normal_c.dll)
  set(built_shared "${built}/${shared_name}")
  set(shared_dir "${CMAKE_INSTALL_BINDIR}")
  set(system_libraries ws2_32 userenv ntdll dbghelp bcrypt advapi32)
  if(MSVC)
    set(static_name simd_normal_static.lib)
    set(built_static "${built}/simd_normal_c.lib")
    set(linked_name simd_normal.lib)
    set(make_linked copy_if_different "${built}/simd_normal_c.dll.lib")
  else()
    set(linked_name libsimd_normal.dll.a)
    set(make_linked copy_if_different "${built}/libsimd_normal_c.dll.a")
    list(TRANSFORM system_libraries PREPEND -l)
  endif()
else()
  set(built_shared "${built}/libsimd_normal_c${CMAKE_SHARED_LIBRARY_SUFFIX}")
  set(linked_name libsimd_normal${CMAKE_SHARED_LIBRARY_SUFFIX})
  set(run_path "-Wl,-rpath,\${libdir} ")
  if(APPLE)
    set(shared_name libsimd_normal.${soversion}.dylib)
    set(link_flags -Wl,-install_name,@rpath/${shared_name})
    set(system_libraries -liconv)
  else()
    set(shared_name libsimd_normal.so.${soversion})
    # Its threads outlive any call, so it must never be unloaded.
    set(link_flags -Wl,-soname,${shared_name} -Wl,-z,nodelete)
    set(system_libraries -lpthread -ldl -lm)
  endif()
  set(make_linked create_symlink ${shared_name})
endif()

# What the toolchain tells its own compiler, which links for cargo too.
foreach(option TARGET EXTERNAL_TOOLCHAIN)
  if(CMAKE_C_COMPILER_${option} AND CMAKE_C_COMPILE_OPTIONS_${option})
    list(APPEND toolchain_flags ${CMAKE_C_COMPILE_OPTIONS_${option}}${CMAKE_C_COMPILER_${option}})
  endif()
endforeach()
if(CMAKE_SYSROOT)
  list(APPEND toolchain_flags "--sysroot=${CMAKE_SYSROOT}")
endif()
if(SIMD_NORMAL_RUST_TARGET AND NOT MSVC)
  separate_arguments(own_flags NATIVE_COMMAND "${CMAKE_SHARED_LINKER_FLAGS}")
  list(APPEND link_flags ${toolchain_flags} ${own_flags})
  set(linker "-Clinker=${CMAKE_C_COMPILER}")
endif()
list(TRANSFORM link_flags PREPEND -Clink-arg=)
include(cmake/static.cmake)

# Always optimised: unoptimised vector code is hundreds of times slower.
set(libraries "${_simd_normal_lib}/${linked_name}" "${_simd_normal_lib}/${static_name}")
add_custom_target(simd-normal-cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS "${SIMD_NORMAL_CARGO}" rustc --lib --release --locked
    --target ${rust_target} --target-dir "${SIMD_NORMAL_CARGO_TARGET_DIR}" -- ${linker} ${link_flags}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built_shared}" "${_simd_normal_lib}/${shared_name}"
  COMMAND "${CMAKE_COMMAND}" -E ${make_linked} "${_simd_normal_lib}/${linked_name}"
  ${make_static}
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built_static}" "${_simd_normal_lib}/${static_name}"
  BYPRODUCTS "${_simd_normal_lib}/${shared_name}" ${libraries}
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
  PATH_VARS shared_dir CMAKE_INSTALL_LIBDIR CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(simd-normal-config-version.cmake COMPATIBILITY SameMinorVersion)
file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN system_libraries " " private_libraries)
configure_file(cmake/simd-normal.pc.in simd-normal.pc @ONLY)

install(FILES "${_simd_normal_lib}/${shared_name}" DESTINATION "${shared_dir}")
install(FILES ${libraries} DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${PROJECT_BINARY_DIR}/simd-normal.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES
  "${PROJECT_BINARY_DIR}/simd-normal-config.cmake"
  "${PROJECT_BINARY_DIR}/simd-normal-config-version.cmake"
  "${PROJECT_BINARY_DIR}/simd-normal-targets.cmake"
  DESTINATION "${package_dir}")
