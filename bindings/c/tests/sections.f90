! Every procedure that takes an array works on any section, however it is named.
program sections
  use, intrinsic :: iso_fortran_env, only: int8, real32, real64
  use simd_normal
  implicit none

  type particle
    real(real64) :: mass, x
    integer :: id
  end type

  integer, parameter :: WAYS = 6
  real(real64), parameter :: zero = 0, one = 1, untouched = 0.25_real64
  type(simd_normal_sampler) :: s
  type(simd_normal_distribution) :: noise
  integer :: way

  noise = simd_normal_normal_new(zero, one, SIMD_NORMAL_ZIGGURAT)
  do way = 1, WAYS
    call buffers()
  end do
  call parameters()
  call assumed_size()
  call simd_normal_free(s)
  call simd_normal_free(noise)

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what
    if (.not. holds) error stop what//', way '//achar(48 + way)
  end subroutine

  logical function same(a, b)
    real(real64), intent(in) :: a(:), b(:)
    same = size(a) == size(b)
    if (same) same = all(abs(a - b) <= 0)
  end function

  subroutine restart()
    call simd_normal_free(s)
    s = simd_normal_new(1)
  end subroutine

  !> What this way makes of a plain array.
  function expected(n) result(x)
    integer, intent(in) :: n
    real(real64) :: x(n)
    x = untouched
    call use(x)
  end function

  subroutine use(x)
    real(real64), intent(inout) :: x(..)
    call restart()
    select case (way)
    case (1); call simd_normal_fill(s, x, one, one)
    case (2); call simd_normal_fill(s, x, noise, parallel=.true.)
    case (3); call simd_normal_add(s, x, noise)
    case (4); call simd_normal_quantile(x)
    case (5); call simd_normal_fill(s, x)
    case (6); call simd_normal_fill_unseeded(x, one, zero)
    end select
  end subroutine

  !> Only `wanted`, which is what the section now holds, has changed among `whole`.
  subroutine only(wanted, whole, what)
    real(real64), intent(in) :: wanted(:), whole(:)
    character(len=*), intent(in) :: what
    call check(same(wanted, expected(size(wanted))), what)
    call check(count(abs(whole - untouched) > 0) == size(wanted), what//' and no more')
  end subroutine

  subroutine buffers()
    real(real64), target :: x(4, 5), v(9), cube(3, 4, 2, 2, 2)
    real(real64), pointer :: p(:)
    real(real32) :: singles(3, 3), plain(3)
    type(particle), target :: crowd(6)

    x = untouched
    associate (row => x(2, :))
      call use(row)
    end associate
    call only(x(2, :), [x], 'a row')

    x = untouched
    associate (row => x(2, :))
      call restart()
      call simd_normal_fill(s, row, one, one)
      if (way == 1) call only(x(2, :), [x], 'a row, directly')
    end associate

    v = untouched
    associate (back => v(9:1:-1))
      call use(back)
    end associate
    call only(v(9:1:-1), v, 'reversed')

    x = untouched
    associate (corner => x(1:2, 4:2:-1))
      call use(corner)
    end associate
    call only([x(1:2, 4:2:-1)], [x], 'a corner')

    cube = untouched
    associate (part => cube(::2, 2:, :, 2:1:-1, 1:1))
      call use(part)
    end associate
    call only([cube(::2, 2:, :, 2:1:-1, 1:1)], [cube], 'five axes')

    x = untouched
    p => x(3, ::2)
    call use(p)
    call use(x(1, 5:4))
    call only(x(3, ::2), [x], 'a pointer')

    crowd = particle(untouched, untouched, 7)
    call use(crowd%x)
    call only(crowd%x, [crowd%mass, crowd%x], 'a component')

    crowd = particle(untouched, untouched, 7)
    associate (xs => crowd%x)
      call use(xs)
    end associate
    call only(crowd%x, [crowd%mass, crowd%x], 'a named component')

    crowd = particle(untouched, untouched, 7)
    p => crowd%x
    call use(p)
    call only(crowd%x, [crowd%mass, crowd%x], 'a pointer to a component')
    call check(all(crowd%id == 7), 'the other components')

    if (way == 1) then
      crowd = particle(untouched, untouched, 7)
      call restart()
      call simd_normal_fill(s, p, one, one)
      call only(crowd%x, [crowd%mass, crowd%x], 'a pointer to a component, directly')
      crowd = particle(untouched, untouched, 7)
      call restart()
      associate (xs => crowd%x)
        call simd_normal_fill(s, xs, one, one)
      end associate
      call only(crowd%x, [crowd%mass, crowd%x], 'a named component, directly')
      crowd = particle(untouched, untouched, 7)
      call restart()
      call simd_normal_fill(s, crowd%x, one, one)
      call only(crowd%x, [crowd%mass, crowd%x], 'a component, directly')
    end if

    singles = 0
    call restart()
    associate (row => singles(2, :))
      call simd_normal_fill(s, row)
    end associate
    call restart()
    call simd_normal_fill(s, plain)
    call check(all(abs(singles(2, :) - plain) <= 0) .and. count(abs(singles) > 0) == 3, 'real32')
  end subroutine

  function drawn(made) result(x)
    type(simd_normal_distribution), intent(in) :: made
    type(simd_normal_distribution) :: own
    real(real64) :: x(4)
    call restart()
    call simd_normal_fill(s, x, made)
    own = made
    call simd_normal_free(own)
  end function

  subroutine parameters()
    real(real64), target :: x(4, 4)
    real(real64) :: mean(2), matrix(2, 2)
    real(real64), pointer :: p(:)
    type(particle), target :: crowd(2)
    integer(int8) :: bytes(2, 564)
    type(simd_normal_sampler) :: t
    x = 99
    mean = [3, 4]
    matrix = reshape([2, 1, 1, 3], [2, 2])
    x(4, 4:2:-2) = mean
    x(1:3:2, 1:3:2) = matrix
    associate (row => x(4, 4:2:-2), square => x(1:3:2, 1:3:2))
      call check(same(drawn(simd_normal_multivariate_new(row, square)), &
                      drawn(simd_normal_multivariate_new(mean, matrix))), 'a covariance')
      call check(same(drawn(simd_normal_multivariate_from_precision(row, square)), &
                      drawn(simd_normal_multivariate_from_precision(mean, matrix))), 'a precision')
      call check(same(drawn(simd_normal_normal_each_new(square, zero)), [matrix]), 'means')
    end associate
    crowd = [particle(99, 3, 7), particle(99, 4, 7)]
    p => crowd%x
    call check(same(drawn(simd_normal_normal_each_new(p, zero, cycled=.true.)), [mean, mean]), 'components as means')
    call check(same(drawn(simd_normal_multivariate_new(p, 0*matrix)), [mean, mean]), 'components as a mean')

    bytes(1, :) = 0
    bytes(2, :) = simd_normal_to_bytes(s)
    associate (row => bytes(2, :))
      t = simd_normal_from_bytes(row)
    end associate
    call check(simd_normal_next_u64(t) == simd_normal_next_u64(s), 'a checkpoint')
    call simd_normal_free(t)
  end subroutine

  subroutine assumed_size()
    real(real64) :: x(3, 2)
    x = untouched
    call old_style(x, x)
    call check(all(abs(x - untouched) <= 0), 'nothing is lost')
  end subroutine

  subroutine old_style(line, grid)
    real(real64) :: line(*), grid(3, *)
    integer :: stats(3)
    type(simd_normal_distribution) :: none
    none = simd_normal_normal_each_new(zero, line)
    call simd_normal_fill(s, line(1:3), none, stat=stats(1))
    call check(index(simd_normal_last_error(), 'empty or an assumed-size array') > 0, 'an assumed-size parameter')
    call simd_normal_free(none)
    call simd_normal_fill(s, line, zero, one, stat=stats(2))
    call simd_normal_quantile(grid, stat=stats(3))
    call check(all(stats == SIMD_NORMAL_BAD_LENGTH), 'assumed size')
    call check(index(simd_normal_last_error(), 'x is an assumed-size array') > 0, 'its message')
  end subroutine

end program
