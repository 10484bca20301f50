! Calls that must not compile. MISTAKE picks one, and 0 picks none.
program mistakes
  use simd_normal
  implicit none
  type(simd_normal_sampler) :: s
  type(simd_normal_distribution) :: d
  type(simd_normal_key) :: key
  real :: x(20)
  integer :: n = 10
! A length that would land on stat, or on method.
#if MISTAKE == 1
  call simd_normal_fill(s, x, n)
#elif MISTAKE == 2
  call simd_normal_fill(key, x, n)
#elif MISTAKE == 3
  call simd_normal_quantile(x, n)
#elif MISTAKE == 4
  call simd_normal_fill(s, x, 0.0, 1.0, n)
#elif MISTAKE == 5
  call simd_normal_fill(s, x, d, n)
#elif MISTAKE == 6
  call simd_normal_add(s, x, d, n)
#elif MISTAKE == 7
  call simd_normal_fill_uniform(key, x, 0.0, 1.0, n)
#elif MISTAKE == 8
  call simd_normal_fill(key, [1, 2], x, 0.0, 1.0, n)
#elif MISTAKE == 9
  call simd_normal_fill_unseeded(x, 0.0, 1.0, n)
#elif MISTAKE == 10
  call simd_normal_fill_each(s, x, SIMD_NORMAL_FAMILY_TRUNCATED_NORMAL, 0.0, 1.0, 0.0, 1.0, n)
#elif MISTAKE == 11
  d = simd_normal_normal_each_new(0.0, x, n)
#elif MISTAKE == 12
  x = simd_normal_normal(s, 0.0, 1.0, n)
! A second handle, which would leak the first.
#elif MISTAKE == 13
  d = simd_normal_distribution_repeat_each(d, 3)
#endif
  call simd_normal_fill(s, x, stat=n)
  call simd_normal_fill(key, x, 0.0, 1.0, stat=n)
  call simd_normal_fill(s, x, d, stat=n)
  call makes_draws(s)
contains
  subroutine makes_draws(sampler)
#if MISTAKE == 14
    type(simd_normal_sampler), intent(in) :: sampler
#else
    type(simd_normal_sampler), intent(inout) :: sampler
#endif
    type(simd_normal_draws_f32) :: z
    z = simd_normal_draws_new_f32(sampler, d)
  end subroutine
end program
