# A script: copies the archive FROM to TO, with a prefix on each global symbol that it defines
# and that is not one of the library's functions.
execute_process(COMMAND "${NM}" --extern-only --defined-only --portability "${FROM}"
  OUTPUT_VARIABLE listing ERROR_QUIET COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n[^ \n]+ " symbols "${listing}")
list(TRANSFORM symbols STRIP)
list(REMOVE_DUPLICATES symbols)
list(FILTER symbols EXCLUDE REGEX "^_?simd_normal_")
list(TRANSFORM symbols REPLACE "^.+$" "\\0 simd_normal_private_\\0")
list(JOIN symbols "\n" renames)
file(WRITE "${TO}.txt" "${renames}\n")
execute_process(COMMAND "${OBJCOPY}" "--redefine-syms=${TO}.txt" "${FROM}" "${TO}" COMMAND_ERROR_IS_FATAL ANY)
