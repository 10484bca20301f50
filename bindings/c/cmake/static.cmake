# Sets `make_static` to the commands that hide all of `built_static` but the header's functions,
# and points that at their result.
#
# Rust's archive also holds its standard library and a libm, whose symbols would clash with
# another Rust library's or replace the system's. So what is needed of it is first linked into
# one object, in which they can be made local. MinGW's linker cannot make that object, so there
# they are renamed. MSVC's tools can do neither.
set(archive "${PROJECT_BINARY_DIR}/hidden.a")
if(MSVC)
  return()
elseif(NOT APPLE AND NOT CMAKE_OBJCOPY)
  message(FATAL_ERROR "The static library needs objcopy: set CMAKE_OBJCOPY.")
elseif(WIN32)
  set(make_static COMMAND "${CMAKE_COMMAND}" "-DAR=${CMAKE_AR}" "-DNM=${CMAKE_NM}" "-DOBJCOPY=${CMAKE_OBJCOPY}"
    "-DFROM=${built_static}" "-DTO=${archive}" -P "${CMAKE_CURRENT_LIST_DIR}/rename.cmake")
  set(built_static "${archive}")
  return()
endif()

set(header "${PROJECT_SOURCE_DIR}/include/simd_normal.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${header}")
file(STRINGS "${header}" functions REGEX "^[a-z_ ]+[ *]simd_normal_[a-z0-9_]+\\(")
string(REGEX MATCHALL "(static inline [a-z]+ )?simd_normal_[a-z0-9_]+\\(" functions "${functions}")
list(FILTER functions EXCLUDE REGEX "^static")
list(TRANSFORM functions REPLACE "\\(" "")
if(APPLE)
  list(TRANSFORM functions PREPEND _)
endif()
list(TRANSFORM functions PREPEND -Wl,-u, OUTPUT_VARIABLE needed)
list(TRANSFORM functions PREPEND --keep-global-symbol= OUTPUT_VARIABLE kept)

set(object "${PROJECT_BINARY_DIR}/simd_normal.o")
set(make_static COMMAND "${CMAKE_C_COMPILER}" ${toolchain_flags} -r -nostdlib ${needed} "${built_static}" -o "${object}")
if(APPLE)
  list(APPEND make_static "-Wl,-exported_symbol,_simd_normal_*")
else()
  # A local symbol must not lie in a group that the linker may drop for another library's.
  list(APPEND make_static COMMAND "${CMAKE_OBJCOPY}" ${kept}
    --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd "${object}")
endif()
list(APPEND make_static
  COMMAND "${CMAKE_COMMAND}" -E rm -f "${archive}"
  COMMAND "${CMAKE_AR}" rcs "${archive}" "${object}")
set(built_static "${archive}")
