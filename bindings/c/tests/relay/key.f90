! As key.c.
program relay
  use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
  use simd_normal
  implicit none
  integer(int64), parameter :: large = 2_int64**40, span = 2_int64**32
  type(simd_normal_key) :: key
  integer(int64) :: parts(5)
  real(real64) :: x(3, 4)
  real(real32) :: single(3)

  read (*, *) parts
  key%parts = int(merge(parts - span, parts, 2*parts >= span), int32)
  key = simd_normal_key_child(key, large + 7)
  call simd_normal_fill(key, single, 0.5, 1.75)
  call simd_normal_fill(key, x(:, 1), 0.3_real64, 1.7_real64)
  call simd_normal_fill_uniform(key, x(:, 2), -1.0_real64, 2.0_real64)
  call simd_normal_fill(key, [5_int64, large], x(:, 3:4), 0.3_real64, 1.7_real64)
  print '(i0)', modulo(int(key%parts, int64), span)
  print '(es25.17)', real(single, real64), x
end program
