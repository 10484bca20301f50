# A script: copies the archive FROM to TO, with a prefix on each global symbol that it defines
# and that is not one of the library's functions.
configure_file("${FROM}" "${TO}" COPYONLY)

# The standard library may bring split debug information, which objcopy cannot read.
execute_process(COMMAND "${AR}" t "${TO}" OUTPUT_VARIABLE members COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^\r\n]+\\.dwo" debug_members "${members}")
execute_process(COMMAND "${AR}" d "${TO}" ${debug_members} COMMAND_ERROR_IS_FATAL ANY)

execute_process(COMMAND "${NM}" --extern-only --defined-only --portability "${TO}"
  OUTPUT_VARIABLE listing ERROR_QUIET COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n[^ \n]+ " symbols "${listing}")
list(TRANSFORM symbols STRIP)
list(REMOVE_DUPLICATES symbols)
list(FILTER symbols EXCLUDE REGEX "^_?simd_normal_")
list(TRANSFORM symbols REPLACE "^.+$" "\\0 simd_normal_private_\\0")
list(JOIN symbols "\n" renames)
file(WRITE "${TO}.txt" "${renames}\n")
execute_process(COMMAND "${OBJCOPY}" "--redefine-syms=${TO}.txt" "${TO}" COMMAND_ERROR_IS_FATAL ANY)
