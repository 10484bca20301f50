! The Fortran module: the pinned values, arrays of any rank and stride, and refusals.
program module_test
  use, intrinsic :: iso_fortran_env, only: int8, int32, int64, real32, real64
  use simd_normal
  implicit none

  call pinned_values()
  call any_rank_and_stride()
  call distributions()
  call single_values()
  call each_element_and_methods()
  call refusals()

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  logical function same(a, b)
    real(real64), intent(in) :: a(:), b(:)
    same = all(transfer(a, [0_int64]) == transfer(b, [0_int64]))
  end function

  subroutine pinned_values()
    type(simd_normal_sampler) :: s, t
    real(real64) :: doubles(2)
    real(real32) :: singles(2)
    s = simd_normal_new(42)
    call simd_normal_set_backend(s, SIMD_NORMAL_SCALAR)
    t = simd_normal_clone(s)
    call check(simd_normal_get_backend(t) == SIMD_NORMAL_SCALAR, 'back end')
    call simd_normal_fill(s, doubles, 10.0_real64, 2.0_real64)
    call simd_normal_fill_normal(t, singles, 10.0_real32, 2.0_real32)
    call check(same(doubles, [11.165539494240221_real64, 12.528005356709562_real64]), 'real64')
    call check(all(transfer(singles, [0_int32]) == transfer([13.009575, 9.504118], [0_int32])), 'real32')
    call simd_normal_free(s)
    call simd_normal_free(t)
  end subroutine

  subroutine any_rank_and_stride()
    type(simd_normal_sampler) :: s, t
    real(real64) :: line(31), one, cube(2, 3, 4), grid(3, 4), empty(0)
    s = simd_normal_stream(1, 2)
    t = simd_normal_stream(1_int64, 2_int64)
    grid = 0
    call simd_normal_fill(s, line, 0.0_real64, 1.0_real64)
    call simd_normal_fill(t, one, 0.0_real64, 1.0_real64)
    call simd_normal_fill(t, empty, 0.0_real64, 1.0_real64)
    call simd_normal_fill(t, cube, 0.0_real64, 1.0_real64, parallel=.true.)
    call simd_normal_fill(t, grid(:, 1:4:2), 0.0_real64, 1.0_real64)
    call check(same(line, [one, cube, grid(:, 1), grid(:, 3)]), 'ranks')
    call check(all(abs(grid(:, 2:4:2)) <= 0), 'between the strides')
    call simd_normal_free(s)
    call simd_normal_free(t)
  end subroutine

  subroutine distributions()
    real(real64), parameter :: zero = 0, one = 1, lower(2, 2) = reshape([1, 1, 0, 1], [2, 2])
    type(simd_normal_sampler) :: s, t, resumed
    type(simd_normal_distribution) :: each(11)
    real(real64) :: x(2, 5), z(2, 5), p(1)
    integer :: i
    each = [simd_normal_normal_new(zero, one, SIMD_NORMAL_ZIGGURAT), simd_normal_log_normal_new(zero, one), &
            simd_normal_truncated_normal_new(zero, one, zero, one), simd_normal_uniform_new(zero, one), &
            simd_normal_exponential_new(one), simd_normal_gamma_new(shape=one/4, scale=one), &
            simd_normal_chi_squared_new(2.5_real64), simd_normal_student_t_new(nu=5*one), &
            simd_normal_gamma_each_new(shape=[one/4, 3*one], scale=one), &
            simd_normal_multivariate_from_cholesky([zero, zero], lower), &
            simd_normal_multivariate_new([zero, zero], matmul(lower, transpose(lower)))]
    do i = 1, size(each)
      s = simd_normal_new(i)
      t = simd_normal_clone(s)
      call simd_normal_fill(s, x, each(i))
      if (i >= 10) then
        call simd_normal_fill(t, z, zero, one)
        call check(all(abs(x - matmul(lower, z)) < 1e-14_real64), 'vectors')
      else
        call simd_normal_skip(t, merge(4, 8, i == 9), each(i))
        resumed = simd_normal_from_bytes(simd_normal_to_bytes(t))
        call simd_normal_fill(resumed, z(:, 5), each(i))
        call check(same(x(:, 5), z(:, 5)), 'skipped and resumed')
        call simd_normal_free(resumed)
      end if
      call simd_normal_free(s)
      call simd_normal_free(t)
      call simd_normal_free(each(i))
    end do
    p = 0.975_real64
    call simd_normal_quantile(p)
    call check(abs(p(1) - 1.959963984540054_real64) < 1e-14_real64, 'quantile')
  end subroutine

  subroutine single_values()
    type(simd_normal_sampler) :: s, t, place
    type(simd_normal_distribution) :: d
    type(simd_normal_draws_f64) :: z, twin
    type(simd_normal_draws_f32) :: narrow
    real(real64) :: filled(3000), drawn(3000)
    real(real32) :: single
    integer :: i
    s = simd_normal_stream(1_int64, 2)
    t = simd_normal_stream(1, 2_int64)
    d = simd_normal_normal_new(1.0_real64, 2.0_real64, SIMD_NORMAL_POLAR)
    z = simd_normal_draws_new_f64(s, d)
    call simd_normal_fill(t, filled, d)
    call simd_normal_free(d)
    do i = 1, size(drawn)
      drawn(i) = simd_normal_draw(z)
    end do
    twin = simd_normal_clone(z)
    place = simd_normal_draws_sampler(z)
    call check(same(filled, drawn), 'draws')
    call check(all(simd_normal_to_bytes(place) == simd_normal_to_bytes(t)), 'their sampler')
    call check(same([simd_normal_draw(twin)], [simd_normal_draw(z)]), 'their copy')

    d = simd_normal_normal_new(0.0, 1.0, SIMD_NORMAL_BOX_MULLER)
    call simd_normal_free(s)
    s = simd_normal_clone(t)
    narrow = simd_normal_draws_new_f32(t, d)
    call simd_normal_fill(s, single)
    call check(abs(single - simd_normal_normal(t, 0.0, 1.0)) > 0, 'draws move their source on')
    call check(abs(single - simd_normal_draw(narrow)) <= 0, 'real32 draws')
    call check(abs(single - simd_normal_normal(place, 0.0, 1.0)) <= 0, 'one normal')
    call simd_normal_free(place)

    place = simd_normal_from_seed([(0_int8, i=1, 32)])
    call simd_normal_free(t)
    t = simd_normal_new(0)
    call check(simd_normal_next_u64(place) == simd_normal_next_u64(t), 'a seed of zeros')
    call check(simd_normal_backend_is_available(simd_normal_get_backend(t)), 'available')
    call check(simd_normal_backend_is_fused(SIMD_NORMAL_SCALAR), 'fused')
    call check(simd_normal_backend_name(SIMD_NORMAL_AVX2) == 'Avx2', 'name')
    call simd_normal_free(z)
    call simd_normal_free(twin)
    call simd_normal_free(narrow)
    call simd_normal_free(d)
    call simd_normal_free(s)
    call simd_normal_free(t)
    call simd_normal_free(place)
  end subroutine

  subroutine each_element_and_methods()
    real(real64), parameter :: zero = 0, one = 1, means(2) = [1, 5], identity(2, 2) = reshape([1, 0, 0, 1], [2, 2])
    type(simd_normal_sampler) :: s, t
    type(simd_normal_distribution) :: each(4), standard
    real(real64) :: x(2), z(2), wanted(2)
    integer :: i
    s = simd_normal_new(1)
    t = simd_normal_new(1)
    standard = simd_normal_normal_new(zero, one, SIMD_NORMAL_POLAR)
    each = [simd_normal_normal_each_new(means, one/2, method=SIMD_NORMAL_POLAR), &
            simd_normal_multivariate_from_precision(means, 4*identity, method=SIMD_NORMAL_POLAR), &
            simd_normal_log_normal_each_new(means, [one, one]/2, method=SIMD_NORMAL_POLAR), &
            simd_normal_truncated_normal_each_new(zero, one, means, huge(one))]
    do i = 1, 3
      x = 10
      call simd_normal_add(s, x, each(i))
      call simd_normal_fill(t, z, standard)
      wanted = means + z/2
      if (i == 3) wanted = exp(wanted)
      call check(all(abs(x/(10 + wanted) - 1) < 1e-15_real64), 'added')
      call check(simd_normal_distribution_dimension(each(i)) == 2, 'dimension')
      call simd_normal_free(each(i))
    end do
    call simd_normal_fill(s, x, each(4))
    call check(all(x >= means .and. x < means + 9), 'truncated')
    x = 0.975_real64
    call simd_normal_quantile(s, x)
    call check(abs(x(2) - 1.959963984540054_real64) < 1e-14_real64, 'quantile')
    call simd_normal_free(each(4))
    call simd_normal_free(standard)
    call simd_normal_free(s)
    call simd_normal_free(t)
  end subroutine

  subroutine refused(stat, code, words)
    integer, intent(in) :: stat, code
    character(len=*), intent(in) :: words
    call check(stat == code, words)
    call check(index(simd_normal_last_error(), words) > 0, words)
  end subroutine

  subroutine refusals()
    type(simd_normal_sampler) :: s, unset
    type(simd_normal_distribution) :: d
    real(real32) :: x(3)
    integer :: stat
    s = simd_normal_from_os()
    x = 0
    call simd_normal_fill(s, x, 0.0, -1.0, stat=stat)
    call refused(stat, SIMD_NORMAL_BAD_PARAMETER, 'but is -1.0')
    call simd_normal_fill(unset, x, 0.0, 1.0, stat=stat)
    call refused(stat, SIMD_NORMAL_NULL_POINTER, 'sampler')
    d = simd_normal_normal_new(0.0, 1.0, 9, stat)
    call refused(stat, SIMD_NORMAL_UNKNOWN_VALUE, 'but is 9')
    d = simd_normal_log_normal_new(0.0, 1.0, method=9, stat=stat)
    call refused(stat, SIMD_NORMAL_UNKNOWN_VALUE, 'but is 9')
    d = simd_normal_normal_each_new(x, -1.0, cycled=.true., stat=stat)
    call refused(stat, SIMD_NORMAL_BAD_PARAMETER, 'but is -1.0')
    d = simd_normal_gamma_each_new(x + 1, 1.0, repeat_each=-3, stat=stat)
    call refused(stat, SIMD_NORMAL_BAD_PARAMETER, 'repeat_each must not be negative, but is -3')
    d = simd_normal_multivariate_new(x, reshape(x, [1, 3]), stat=stat)
    call refused(stat, SIMD_NORMAL_BAD_LENGTH, 'covariance is 1 x 3')
    unset = simd_normal_from_bytes([1_int8], stat=stat)
    call refused(stat, SIMD_NORMAL_BAD_CHECKPOINT, 'not a checkpoint')
    d = simd_normal_exponential_new(1.0_real64)
    call simd_normal_skip(s, -1, d, stat)
    call refused(stat, SIMD_NORMAL_BAD_PARAMETER, 'n must not be negative, but is -1')
    unset = simd_normal_from_seed([1_int8], stat=stat)
    call refused(stat, SIMD_NORMAL_BAD_LENGTH, 'seed must have 32 bytes, but has 1')
    call simd_normal_fill(s, x, d, stat=stat)
    call refused(stat, SIMD_NORMAL_WRONG_TYPE, '_f32')
    call check(all(abs(x) <= 0), 'nothing is lost')
    call simd_normal_free(d)
    call simd_normal_free(s)
    call simd_normal_free(s)
  end subroutine

end program
