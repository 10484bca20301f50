! Refusals on several threads give whole messages.
program threads
  use, intrinsic :: iso_fortran_env, only: real64
  use simd_normal
  implicit none
  character(len=*), parameter :: fit(0:1) = [character(len=40) :: '(4, 3): (3, 4) would fit', '(1000, 3): (3, 1000) would fit']
  type(simd_normal_distribution) :: vectors
  integer :: i, garbled

  vectors = simd_normal_normal_each_new([0.0_real64, 1.0_real64, 2.0_real64], 1.0_real64)
  garbled = 0
  !$omp parallel do schedule(static, 1) reduction(+:garbled)
  do i = 1, 100000
    if (.not. is_whole(mod(i, 2))) garbled = garbled + 1
  end do
  if (garbled > 0) error stop 'a message was garbled'
  call simd_normal_free(vectors)

contains

  logical function is_whole(which)
    integer, intent(in) :: which
    real(real64), allocatable :: x(:, :)
    type(simd_normal_sampler) :: s
    integer :: stat
    allocate (x(4 + 996*which, 3))
    s = simd_normal_new(which)
    call simd_normal_fill(s, x, vectors, stat=stat)
    call simd_normal_free(s)
    is_whole = stat /= 0 .and. simd_normal_last_error() == &
               'wrong shape: vectors of shape (3) must lie along the first dimensions, but x is '//fit(which)
  end function
end program
