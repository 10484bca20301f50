! A length that would land on stat must not compile. MISTAKE picks a call, and 0 picks none.
program mistakes
  use simd_normal
  implicit none
  real :: x(20)
  integer :: n = 10
#if MISTAKE == 2
  call simd_normal_fill(simd_normal_key_new(1), x, n)
#elif MISTAKE == 3
  call simd_normal_quantile(x, n)
#else
  type(simd_normal_sampler) :: s
#if MISTAKE == 1
  call simd_normal_fill(s, x, n)
#endif
  call simd_normal_fill(s, x, stat=n)
#endif
end program
