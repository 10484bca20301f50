# A user's project. FROM is `package`, `subdirectory` or `fetch`.
cmake_minimum_required(VERSION 3.20)
project(user C CXX Fortran)

if(FROM STREQUAL package)
  find_package(simd-normal 0.1 REQUIRED)
elseif(FROM STREQUAL subdirectory)
  add_subdirectory("${CHECKOUT}/bindings/c" simd-normal)
else()
  include(FetchContent)
  FetchContent_Declare(simd-normal GIT_REPOSITORY "file://${CHECKOUT}" GIT_TAG under-test SOURCE_SUBDIR bindings/c)
  FetchContent_MakeAvailable(simd-normal)
endif()

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)
enable_testing()

function(check name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} simd-normal::${library})
  add_test(NAME ${name} COMMAND ${name} ${ARGN})
endfunction()

check(pinned pinned.c simd-normal "${CHECKOUT}/tests/fixtures")
check(refusals refusals.c static)
check(wrapper wrapper.cpp simd-normal)
check(module module.f90 fortran)
