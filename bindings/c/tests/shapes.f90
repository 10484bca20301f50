! Each element meets its own parameter and its own id, or the call is refused.
program shapes
  use, intrinsic :: iso_fortran_env, only: int64, real32, real64
  use simd_normal
  implicit none

  real(real64), parameter :: zero = 0, one = 1
  integer :: stat

  call vectors()
  call parameters()
  call sweeps()
  call repeats()
  call few_particles()
  call matrices()
  call keys()

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  subroutine refused(words)
    character(len=*), intent(in) :: words
    call check(stat == SIMD_NORMAL_BAD_LENGTH, words)
    call check(index(simd_normal_last_error(), words) > 0, simd_normal_last_error())
  end subroutine

  logical function same(a, b)
    real(real64), intent(in) :: a(:), b(:)
    same = size(a) == size(b)
    if (same) same = all(abs(a - b) <= 0)
  end function

  subroutine vectors()
    real(real64), parameter :: mean(3) = [0, 100, 200], still(3, 3) = 0
    type(simd_normal_sampler) :: s
    type(simd_normal_distribution) :: each(2), again(2)
    real(real64) :: tall(1000, 3), wide(1, 3, 1000), paths(6, 10)
    integer :: i
    s = simd_normal_new(1)
    each = [simd_normal_multivariate_new(mean, still), simd_normal_normal_each_new(mean, zero)]
    again = [simd_normal_multivariate_new(mean, still), simd_normal_normal_each_new(mean, zero, cycled=.true.)]
    tall = 0
    do i = 1, 2
      call simd_normal_fill(s, tall, each(i), stat=stat)
      call refused('(3, 1000) would fit')
      call simd_normal_add(s, tall, each(i), stat=stat)
      call refused('x is (1000, 3)')
      call simd_normal_fill(s, wide, each(i))
      call simd_normal_fill(s, paths, each(i), stat=stat)
      call check((stat == SIMD_NORMAL_OK) .eqv. (i == 1), 'only vectors repeat unasked')
      call simd_normal_fill(s, paths, again(i))
      call simd_normal_free(again(i))
      call check(same(wide(1, :, 1000), mean) .and. same(paths(4:, 10), mean), 'vectors')
      call check(all(abs(tall) <= 0), 'nothing is lost')
      call simd_normal_free(each(i))
    end do
    call simd_normal_free(s)
  end subroutine

  subroutine parameters()
    real(real64), parameter :: mu(2, 3) = reshape([1, 2, 3, 4, 5, 6], [2, 3])
    type(simd_normal_sampler) :: s
    type(simd_normal_distribution) :: first, from
    real(real64) :: turned(3, 2), many(2, 3, 4), late(4, 2, 3), flat(12)
    s = simd_normal_new(1)
    from = simd_normal_normal_each_new(mu, transpose(mu), stat=stat)
    call refused('sigma is (3, 2), but a parameter before it is (2, 3)')
    from = simd_normal_normal_each_new(mu, zero, method=SIMD_NORMAL_ZIGGURAT)
    call simd_normal_fill(s, turned, from, stat=stat)
    call refused('parameters of shape (2, 3)')
    call simd_normal_fill(s, late, from, stat=stat)
    call refused('(2, 3, 4) would fit')
    call simd_normal_fill(s, many, from)
    call simd_normal_fill(s, flat, from, stat=stat)
    call refused('ask for `cycled`')
    first = simd_normal_normal_each_new(mu, zero, cycled=.true.)
    call simd_normal_fill(s, flat, first)
    call check(same([many(:, :, 4)], [mu]) .and. same(flat, [mu, mu]), 'parameters')
    call simd_normal_free(first)
    call simd_normal_free(from)
    call simd_normal_free(s)
  end subroutine

  ! A fill from the program's own arrays has the rules of a distribution that copies them.
  subroutine sweeps()
    integer, parameter :: NORMAL = SIMD_NORMAL_FAMILY_NORMAL
    type(simd_normal_sampler) :: s, t
    real(real64) :: mu(2, 3), turned(3, 2), many(2, 3, 4), tall(1000, 3)
    mu = reshape([1, 2, 3, 4, 5, 6], [2, 3])
    s = simd_normal_new(1)
    t = simd_normal_new(1)
    tall = 0
    call simd_normal_fill_each(s, tall, NORMAL, mu(2, :), zero, stat=stat)
    call refused('(3, 1000) would fit')
    call simd_normal_fill_each(s, turned, NORMAL, mu, zero, stat=stat)
    call refused('parameters of shape (2, 3)')
    call simd_normal_fill_each(s, many, NORMAL, mu, transpose(mu), stat=stat)
    call refused('second is (3, 2), but a parameter before it is (2, 3)')
    call simd_normal_fill_each(s, many, NORMAL, mu, stat=stat)
    call refused('their count is 1')
    call simd_normal_fill_each(s, tall(1, :), NORMAL, mu(1, :), -one, stat=stat)
    call check(stat == SIMD_NORMAL_BAD_PARAMETER .and. all(abs(tall) <= 0), 'nothing is lost')
    call check(simd_normal_next_u64(s) == simd_normal_next_u64(t), 'nor of the sampler')

    call simd_normal_fill_each(s, many, NORMAL, 2*mu, zero, method=SIMD_NORMAL_ZIGGURAT)
    call simd_normal_fill_each(s, turned, NORMAL, transpose(mu), zero)
    call check(same([many(:, :, 4)], [2*mu]) .and. same([turned], [transpose(mu)]), 'expressions')
    associate (row => mu(2, 3:1:-1))
      call simd_normal_fill_each(s, tall(7, :), NORMAL, row, zero)
    end associate
    call simd_normal_fill_each(s, tall(1:0, 1), NORMAL, tall(1:0, 2), one)
    call check(same(tall(7, :), mu(2, 3:1:-1)) .and. count(abs(tall) > 0) == 3, 'sections')
    call simd_normal_free(s)
    call simd_normal_free(t)
  end subroutine

  subroutine repeats()
    integer, parameter :: NORMAL = SIMD_NORMAL_FAMILY_NORMAL
    real(real64), parameter :: mu(4) = [0, 0, 0, 1]
    type(simd_normal_sampler) :: s
    type(simd_normal_distribution) :: thrice
    real(real64) :: v(12), xyz(3, 4, 2), turned(4, 3), square(4, 4)
    real(real64), allocatable :: none(:)
    s = simd_normal_new(1)
    call simd_normal_fill_each(s, v, NORMAL, mu, zero, stat=stat)
    call refused('`repeat_each`')
    call simd_normal_fill_each(s, v, NORMAL, mu, zero, cycled=.true.)
    call check(same(v, [mu, mu, mu]), 'cycled')
    call simd_normal_fill_each(s, v, NORMAL, mu, zero, repeat_each=3)
    call check(same(v, [spread(mu, 1, 3)]), 'repeat_each')
    thrice = simd_normal_normal_each_new(mu, zero, repeat_each=3)
    call simd_normal_fill(s, xyz, thrice)
    call check(same([xyz], [v, v]), 'neighbours along the first dimension')
    call simd_normal_fill(s, turned, thrice, stat=stat)
    call refused('(3, 4) would fit')
    call simd_normal_fill_each(s, square, NORMAL, reshape(mu, [1, 4]), zero, stat=stat)
    call refused('lies along a later dimension')
    call simd_normal_fill_each(s, square, NORMAL, reshape(mu, [4, 1]), zero)
    call check(same(square(:, 2), mu), 'a column')
    call simd_normal_fill_each(s, turned, NORMAL, mu(1:1), zero, repeat_each=3, stat=stat)
    call refused('(3, 4) would fit')
    call simd_normal_fill_each(s, v(1:4), NORMAL, mu(1:1), zero, repeat_each=3, stat=stat)
    call refused('not a multiple of the dimension 3')
    call simd_normal_fill_each(s, xyz, NORMAL, mu(4:4), zero, repeat_each=3)
    call check(all(abs(xyz - 1) <= 0), 'one value for all particles')
    allocate (none(0))
    call simd_normal_fill_each(s, v(1:0), NORMAL, none/2, pack(v, v > 9))
    call simd_normal_free(thrice)
    call simd_normal_free(s)
  end subroutine

  ! As on a rank of a parallel program. Skipping a sample passes what a fill of one takes.
  subroutine few_particles()
    type(simd_normal_sampler) :: s, t
    type(simd_normal_distribution) :: kicks
    real(real64), allocatable :: masses(:), v(:, :)
    integer :: n, i
    s = simd_normal_new(1)
    t = simd_normal_new(1)
    do n = 0, 4
      masses = [(i*one, i=1, n)]
      allocate (v(3, n))
      kicks = simd_normal_normal_each_new(zero, sqrt(masses), repeat_each=3, method=SIMD_NORMAL_INVERSE_CDF)
      call check(simd_normal_distribution_dimension(kicks) == 3*n, 'the dimension of a few particles')
      call simd_normal_fill(s, v, kicks)
      call simd_normal_skip(t, 1, kicks)
      call check(all(simd_normal_to_bytes(s) == simd_normal_to_bytes(t)), 'a skip over a few particles')
      call simd_normal_free(kicks)
      deallocate (v)
    end do
    call simd_normal_free(s)
    call simd_normal_free(t)
  end subroutine

  ! The factor of the covariance is reshape([2, 1, 0, 3], [2, 2]).
  subroutine matrices()
    real(real64), parameter :: mean(2) = [0, 5], covariance(2, 2) = reshape([4, 2, 2, 10], [2, 2])
    type(simd_normal_distribution) :: pair
    real(real64) :: z(2, 9), expected(2, 9), x(2, 9), planes(9, 2), stack(2, 2, 9), grid(2, 3, 4)
    real(real32) :: single(2)
    integer :: i
    z = reshape([(i, i=1, 18)], [2, 9])
    expected(1, :) = 2*z(1, :)
    expected(2, :) = 5 + z(1, :) + 3*z(2, :)
    pair = simd_normal_multivariate_new(mean, covariance)
    x = z
    planes = transpose(z)
    call simd_normal_correlate(pair, planes, stat=stat)
    call refused('(2, 9) would fit')
    call simd_normal_correlate_planar(pair, x, stat=stat)
    call refused('must lie along the last dimension')
    call simd_normal_correlate(pair, x)
    call simd_normal_correlate_planar(pair, planes)
    call check(same([x], [expected]) .and. same([transpose(planes)], [expected]), 'correlate')
    call simd_normal_free(pair)

    x = z
    planes = transpose(z)
    stack = spread(covariance, 3, 9)
    stack(:, :, 4) = 0
    expected(:, 4) = mean
    call simd_normal_correlate_each(x, spread(mean, 1, 9), stack, stat=stat)
    call refused('means is (9, 2)')
    call simd_normal_correlate_each(x, mean, spread(covariance, 1, 9), stat=stat)
    call refused('covariances must be (n, n) or (n, n, m), but is (9, 2, 2)')
    grid = 0
    call simd_normal_correlate_each(grid, reshape(grid, [2, 4, 3]), covariance, stat=stat)
    call refused('means is (2, 4, 3), but x is (2, 3, 4)')
    call simd_normal_correlate_each(grid, mean, spread(stack(:, :, 1:4), 4, 3), stat=stat)
    call refused('covariances is (2, 2, 4, 3), but x is (2, 3, 4)')
    call simd_normal_correlate_each(grid, mean, spread(stack(:, :, 1:3), 4, 4))
    call check(same([grid], [spread(mean, 2, 12)]), 'matrices along two dimensions')
    call simd_normal_correlate_canonical(x, mean, stack, stat=stat)
    call check(stat == SIMD_NORMAL_BAD_PARAMETER .and. index(simd_normal_last_error(), 'at index 3') > 0, 'a singular precision')
    call simd_normal_correlate_each(x, spread(mean, 2, 9), stack)
    call simd_normal_correlate_each(planes(7, :), mean, stack(:, :, 7))
    call simd_normal_correlate_each(x(:, 1:0), mean, stack(:, :, 1:0))
    call check(same([x], [expected]) .and. same(planes(7, :), expected(:, 7)), 'correlate_each')
    single = 0
    call simd_normal_correlate_canonical(single, [1.0, 3.0], reshape([2.0, -1.0, -1.0, 1.0], [2, 2]))
    call check(all(abs(single - [4, 7]) <= 0), 'correlate_canonical')
  end subroutine

  subroutine keys()
    integer, parameter :: N = 50
    type(simd_normal_key) :: now, each(N)
    type(simd_normal_sampler) :: s, t
    real(real64) :: rows(N, 3), columns(3, N), u(N), v(N)
    real(real32) :: singles(2, N), pair(2)
    integer :: i, ids(N)
    now = simd_normal_key_child(simd_normal_key_new(42), 7_int64)
    ids = [(N - i, i=1, N)]
    rows = 0
    call simd_normal_fill(now, ids, rows, zero, one, stat=stat)
    call refused('(3, 50) would fit')
    call simd_normal_fill(now, ids(:4), u, zero, one, stat=stat)
    call refused('number of ids, 4')
    call simd_normal_fill(now, rows(1, :), zero, -one, stat=stat)
    call check(stat == SIMD_NORMAL_BAD_PARAMETER .and. all(abs(rows) <= 0), 'nothing is lost')

    each = simd_normal_key_child(now, ids)
    do concurrent(i=1:N)
      call simd_normal_fill(simd_normal_key_child(now, ids(i)), rows(i, :), one, 2*one)
      call simd_normal_fill_uniform(each(i), u(i), one, 2*one)
    end do
    call simd_normal_fill(now, ids, columns, one, 2*one)
    call simd_normal_fill_uniform(now, int(ids, int64), v, one, 2*one)
    call check(same([rows], [transpose(columns)]) .and. minval(abs(rows)) > 0, 'children')
    call check(same(u, v) .and. minval(u) >= 1 .and. maxval(u) < 2, 'uniforms')
    call simd_normal_fill_normal(now, ids, singles, 0.0, 1.0)
    call simd_normal_fill(each(9), pair)
    call check(all(abs(pair - singles(:, 9)) <= 0), 'real32')

    s = simd_normal_key_sampler(each(N))
    t = simd_normal_key_sampler(simd_normal_key_child(now, 0))
    call check(simd_normal_next_u64(s) == simd_normal_next_u64(t), 'a sampler')
    call simd_normal_free(s)
    call simd_normal_free(t)
  end subroutine

end program
