! As gibbs.cpp.
program gibbs
  use, intrinsic :: ieee_arithmetic
  use, intrinsic :: iso_fortran_env, only: real32, real64
  use simd_normal
  implicit none
  real(real64), parameter :: zero = 0, one = 1
  type(simd_normal_sampler) :: s
  real(real64) :: x, z(5, 4), t(20)
  real(real32) :: w
  integer :: step, i

  s = simd_normal_new(42)
  x = 0
  do step = 1, 50
    x = simd_normal_truncated_normal(s, x/2, one, one/4, ieee_value(x, ieee_positive_inf))
    w = simd_normal_gamma(s, real(x, real32), 2.0_real32)
    call simd_normal_fill_each(s, z, SIMD_NORMAL_FAMILY_TRUNCATED_BY_REJECTION, [(x - i*one/4, i=0, 19)], one, zero, 3*one)
    call simd_normal_fill_each(s, t, SIMD_NORMAL_FAMILY_STUDENT_T, [(x + i, i=0, 19)])
    print '(4es26.17)', x, real(w, real64), z(5, 4), t(20)
  end do
  call simd_normal_free(s)
end program
