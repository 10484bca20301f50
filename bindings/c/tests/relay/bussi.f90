! As bussi.c.
program bussi
  use, intrinsic :: iso_fortran_env, only: real64
  use simd_normal
  implicit none
  real(real64), parameter :: degrees = 7.5_real64, kept = 0.25_real64, share = (1 - kept)*3/degrees
  type(simd_normal_distribution) :: chi_squared
  type(simd_normal_key) :: now
  type(simd_normal_sampler) :: s
  real(real64) :: energy, z(1), rest(1)
  integer :: step

  chi_squared = simd_normal_chi_squared_new(degrees - 1)
  energy = 3
  do step = 0, 19999
    now = simd_normal_key_child(simd_normal_key_new(42), step)
    s = simd_normal_key_sampler(now)
    call simd_normal_fill(now, z)
    call simd_normal_fill(s, rest, chi_squared)
    call simd_normal_free(s)
    energy = (sqrt(kept*energy) + z(1)*sqrt(share))**2 + share*rest(1)
    print '(es25.17)', energy
  end do
  call simd_normal_free(chi_squared)
end program
