!> simd-normal for Fortran 2018, over the C library. Compile this file with your program.
!>
!> Every procedure that can fail takes an optional `stat`: SIMD_NORMAL_OK, or a code whose
!> message simd_normal_last_error() gives. Without `stat`, an error stops the program with
!> that message. After an error, arrays and samplers are as they were.
!>
!> Fills take real32 and real64 arrays of any rank, in array element order. With
!> `parallel=.true.` they give the same values on every core.
module simd_normal
  use, intrinsic :: iso_c_binding
  implicit none
  private

  integer(c_int), parameter, public :: SIMD_NORMAL_OK = 0
  integer(c_int), parameter, public :: SIMD_NORMAL_NULL_POINTER = 1
  integer(c_int), parameter, public :: SIMD_NORMAL_MISALIGNED = 2
  integer(c_int), parameter, public :: SIMD_NORMAL_BAD_LENGTH = 3
  integer(c_int), parameter, public :: SIMD_NORMAL_UNKNOWN_VALUE = 4
  integer(c_int), parameter, public :: SIMD_NORMAL_BAD_PARAMETER = 5
  integer(c_int), parameter, public :: SIMD_NORMAL_WRONG_TYPE = 6
  integer(c_int), parameter, public :: SIMD_NORMAL_BAD_CHECKPOINT = 7
  integer(c_int), parameter, public :: SIMD_NORMAL_UNAVAILABLE = 8
  integer(c_int), parameter, public :: SIMD_NORMAL_INTERNAL = 9

  integer(c_int), parameter, public :: SIMD_NORMAL_BOX_MULLER = 0
  integer(c_int), parameter, public :: SIMD_NORMAL_POLAR = 1
  integer(c_int), parameter, public :: SIMD_NORMAL_INVERSE_CDF = 2
  integer(c_int), parameter, public :: SIMD_NORMAL_ZIGGURAT = 3

  integer(c_int), parameter, public :: SIMD_NORMAL_AVX512 = 0
  integer(c_int), parameter, public :: SIMD_NORMAL_AVX2 = 1
  integer(c_int), parameter, public :: SIMD_NORMAL_PORTABLE = 2
  integer(c_int), parameter, public :: SIMD_NORMAL_SCALAR = 3

  !> A reproducible source of samples. `handle` is that of the C interface.
  type, public :: simd_normal_sampler
    type(c_ptr) :: handle = c_null_ptr
  end type

  !> A distribution of one real kind, which is made once and may be shared by threads.
  type, public :: simd_normal_distribution
    type(c_ptr) :: handle = c_null_ptr
  end type

  public :: simd_normal_from_os
  public :: simd_normal_clone
  public :: simd_normal_to_bytes
  public :: simd_normal_from_bytes
  public :: simd_normal_get_backend
  public :: simd_normal_set_backend
  public :: simd_normal_last_error
  public :: simd_normal_version
  public :: simd_normal_new
  public :: simd_normal_stream
  public :: simd_normal_skip
  public :: simd_normal_free
  public :: simd_normal_fill
  public :: simd_normal_quantile
  public :: simd_normal_normal_new
  public :: simd_normal_log_normal_new
  public :: simd_normal_truncated_normal_new
  public :: simd_normal_uniform_new
  public :: simd_normal_exponential_new
  public :: simd_normal_multivariate_new
  public :: simd_normal_multivariate_from_cholesky
  public :: simd_normal_fill_normal

  interface simd_normal_new
    module procedure new_i64, new_i32
  end interface
  interface simd_normal_stream
    module procedure stream_i64, stream_i32
  end interface
  interface simd_normal_skip
    module procedure skip_i64, skip_i32
  end interface
  interface simd_normal_free
    module procedure free_sampler, free_distribution
  end interface
  interface simd_normal_fill
    module procedure fill_normal_f64, fill_f64, fill_normal_f32, fill_f32
  end interface
  interface simd_normal_quantile
    module procedure quantile_f64, quantile_f32
  end interface
  interface simd_normal_normal_new
    module procedure normal_new_f64, normal_new_f32
  end interface
  interface simd_normal_log_normal_new
    module procedure log_normal_new_f64, log_normal_new_f32
  end interface
  interface simd_normal_truncated_normal_new
    module procedure truncated_normal_new_f64, truncated_normal_new_f32
  end interface
  interface simd_normal_uniform_new
    module procedure uniform_new_f64, uniform_new_f32
  end interface
  interface simd_normal_exponential_new
    module procedure exponential_new_f64, exponential_new_f32
  end interface
  interface simd_normal_multivariate_new
    module procedure multivariate_new_f64, multivariate_new_f32
  end interface
  interface simd_normal_multivariate_from_cholesky
    module procedure from_cholesky_f64, from_cholesky_f32
  end interface
  interface simd_normal_fill_normal
    module procedure fill_normal_f64, fill_normal_f32
  end interface

  interface
    function c_new(seed) result(res) &
        bind(c, name='simd_normal_new')
      import
      integer(c_int64_t), value :: seed
      type(c_ptr) :: res
    end function
    function c_stream(seed, id) result(res) &
        bind(c, name='simd_normal_stream')
      import
      integer(c_int64_t), value :: seed, id
      type(c_ptr) :: res
    end function
    function c_from_os(made) result(res) &
        bind(c, name='simd_normal_from_os')
      import
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_clone(s, made) result(res) &
        bind(c, name='simd_normal_clone')
      import
      type(c_ptr), value :: s
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    subroutine c_free(s) bind(c, name='simd_normal_free')
      import
      type(c_ptr), value :: s
    end subroutine
    subroutine c_distribution_free(d) bind(c, name='simd_normal_distribution_free')
      import
      type(c_ptr), value :: d
    end subroutine
    function c_checkpoint_size(s, n) result(res) &
        bind(c, name='simd_normal_checkpoint_size')
      import
      type(c_ptr), value :: s
      integer(c_size_t), intent(inout) :: n
      integer(c_int) :: res
    end function
    function c_to_bytes(s, bytes, n) result(res) &
        bind(c, name='simd_normal_to_bytes')
      import
      type(c_ptr), value :: s
      integer(c_int8_t), intent(inout) :: bytes(*)
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_from_bytes(bytes, n, made) result(res) &
        bind(c, name='simd_normal_from_bytes')
      import
      integer(c_int8_t), intent(in) :: bytes(*)
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_get_backend(s, backend) result(res) &
        bind(c, name='simd_normal_get_backend')
      import
      type(c_ptr), value :: s
      integer(c_int), intent(inout) :: backend
      integer(c_int) :: res
    end function
    function c_set_backend(s, backend) result(res) &
        bind(c, name='simd_normal_set_backend')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: backend
      integer(c_int) :: res
    end function
    function c_skip(s, n, d) result(res) &
        bind(c, name='simd_normal_skip')
      import
      type(c_ptr), value :: s, d
      integer(c_int64_t), value :: n
      integer(c_int) :: res
    end function
    function c_last_error() result(res) &
        bind(c, name='simd_normal_last_error')
      import
      type(c_ptr) :: res
    end function
    function c_version() result(res) &
        bind(c, name='simd_normal_version')
      import
      type(c_ptr) :: res
    end function
    function c_fill_normal_f64(s, buf, n, mu, sigma) result(res) &
        bind(c, name='simd_normal_fill_normal_f64')
      import
      type(c_ptr), value :: s, buf
      integer(c_size_t), value :: n
      real(c_double), value :: mu, sigma
      integer(c_int) :: res
    end function
    function c_fill_f64(s, buf, n, d) result(res) &
        bind(c, name='simd_normal_fill_f64')
      import
      type(c_ptr), value :: s, buf, d
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_par_fill_normal_f64(s, buf, n, mu, sigma) result(res) &
        bind(c, name='simd_normal_par_fill_normal_f64')
      import
      type(c_ptr), value :: s, buf
      integer(c_size_t), value :: n
      real(c_double), value :: mu, sigma
      integer(c_int) :: res
    end function
    function c_par_fill_f64(s, buf, n, d) result(res) &
        bind(c, name='simd_normal_par_fill_f64')
      import
      type(c_ptr), value :: s, buf, d
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_quantile_f64(buf, n) result(res) &
        bind(c, name='simd_normal_quantile_f64')
      import
      type(c_ptr), value :: buf
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_normal_new_f64(mu, sigma, method, made) result(res) &
        bind(c, name='simd_normal_normal_new_f64')
      import
      real(c_double), value :: mu, sigma
      integer(c_int), value :: method
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_log_normal_new_f64(mu, sigma, made) result(res) &
        bind(c, name='simd_normal_log_normal_new_f64')
      import
      real(c_double), value :: mu, sigma
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_truncated_normal_new_f64(mu, sigma, low, high, made) result(res) &
        bind(c, name='simd_normal_truncated_normal_new_f64')
      import
      real(c_double), value :: mu, sigma, low, high
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_uniform_new_f64(low, high, made) result(res) &
        bind(c, name='simd_normal_uniform_new_f64')
      import
      real(c_double), value :: low, high
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_exponential_new_f64(rate, made) result(res) &
        bind(c, name='simd_normal_exponential_new_f64')
      import
      real(c_double), value :: rate
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_multivariate_new_f64(mean, matrix, n, tolerance, made) result(res) &
        bind(c, name='simd_normal_multivariate_new_f64')
      import
      real(c_double), intent(in) :: mean(*), matrix(*)
      integer(c_size_t), value :: n
      real(c_double), value :: tolerance
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_multivariate_from_cholesky_f64(mean, matrix, n, made) result(res) &
        bind(c, name='simd_normal_multivariate_from_cholesky_f64')
      import
      real(c_double), intent(in) :: mean(*), matrix(*)
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_fill_normal_f32(s, buf, n, mu, sigma) result(res) &
        bind(c, name='simd_normal_fill_normal_f32')
      import
      type(c_ptr), value :: s, buf
      integer(c_size_t), value :: n
      real(c_float), value :: mu, sigma
      integer(c_int) :: res
    end function
    function c_fill_f32(s, buf, n, d) result(res) &
        bind(c, name='simd_normal_fill_f32')
      import
      type(c_ptr), value :: s, buf, d
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_par_fill_normal_f32(s, buf, n, mu, sigma) result(res) &
        bind(c, name='simd_normal_par_fill_normal_f32')
      import
      type(c_ptr), value :: s, buf
      integer(c_size_t), value :: n
      real(c_float), value :: mu, sigma
      integer(c_int) :: res
    end function
    function c_par_fill_f32(s, buf, n, d) result(res) &
        bind(c, name='simd_normal_par_fill_f32')
      import
      type(c_ptr), value :: s, buf, d
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_quantile_f32(buf, n) result(res) &
        bind(c, name='simd_normal_quantile_f32')
      import
      type(c_ptr), value :: buf
      integer(c_size_t), value :: n
      integer(c_int) :: res
    end function
    function c_normal_new_f32(mu, sigma, method, made) result(res) &
        bind(c, name='simd_normal_normal_new_f32')
      import
      real(c_float), value :: mu, sigma
      integer(c_int), value :: method
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_log_normal_new_f32(mu, sigma, made) result(res) &
        bind(c, name='simd_normal_log_normal_new_f32')
      import
      real(c_float), value :: mu, sigma
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_truncated_normal_new_f32(mu, sigma, low, high, made) result(res) &
        bind(c, name='simd_normal_truncated_normal_new_f32')
      import
      real(c_float), value :: mu, sigma, low, high
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_uniform_new_f32(low, high, made) result(res) &
        bind(c, name='simd_normal_uniform_new_f32')
      import
      real(c_float), value :: low, high
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_exponential_new_f32(rate, made) result(res) &
        bind(c, name='simd_normal_exponential_new_f32')
      import
      real(c_float), value :: rate
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_multivariate_new_f32(mean, matrix, n, tolerance, made) result(res) &
        bind(c, name='simd_normal_multivariate_new_f32')
      import
      real(c_float), intent(in) :: mean(*), matrix(*)
      integer(c_size_t), value :: n
      real(c_float), value :: tolerance
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_multivariate_from_cholesky_f32(mean, matrix, n, made) result(res) &
        bind(c, name='simd_normal_multivariate_from_cholesky_f32')
      import
      real(c_float), intent(in) :: mean(*), matrix(*)
      integer(c_size_t), value :: n
      type(c_ptr), intent(inout) :: made
      integer(c_int) :: res
    end function
    function c_set_last_error(status, message) result(res) &
        bind(c, name='simd_normal_set_last_error')
      import
      integer(c_int), value :: status
      character(kind=c_char), intent(in) :: message(*)
      integer(c_int) :: res
    end function
    function c_strlen(string) result(res) bind(c, name='strlen')
      import
      type(c_ptr), value :: string
      integer(c_size_t) :: res
    end function
  end interface

contains

  !> The sampler for a seed. A negative integer stands for itself plus 2**64.
  function new_i64(seed) result(res)
    integer(c_int64_t), intent(in) :: seed
    type(simd_normal_sampler) :: res
    res%handle = c_new(seed)
  end function

  !> Stream number id of seed: one for each path, task or rank.
  function stream_i64(seed, id) result(res)
    integer(c_int64_t), intent(in) :: seed, id
    type(simd_normal_sampler) :: res
    res%handle = c_stream(seed, id)
  end function

  !> Moves on as if n samples had been drawn.
  subroutine skip_i64(sampler, n, distribution, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    integer(c_int64_t), intent(in) :: n
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    call check(c_skip(sampler%handle, n, distribution%handle), stat)
  end subroutine

  function new_i32(seed) result(res)
    integer(c_int32_t), intent(in) :: seed
    type(simd_normal_sampler) :: res
    res%handle = c_new(int(seed, c_int64_t))
  end function

  function stream_i32(seed, id) result(res)
    integer(c_int32_t), intent(in) :: seed, id
    type(simd_normal_sampler) :: res
    res%handle = c_stream(int(seed, c_int64_t), int(id, c_int64_t))
  end function

  subroutine skip_i32(sampler, n, distribution, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    integer(c_int32_t), intent(in) :: n
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    call check(c_skip(sampler%handle, int(n, c_int64_t), distribution%handle), stat)
  end subroutine

  !> A sampler that the operating system seeds.
  function simd_normal_from_os(stat) result(res)
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    call check(c_from_os(res%handle), stat)
  end function

  !> A copy that repeats the values. Plain assignment copies only the handle.
  function simd_normal_clone(sampler, stat) result(res)
    type(simd_normal_sampler), intent(in) :: sampler
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    call check(c_clone(sampler%handle, res%handle), stat)
  end function

  !> Frees a sampler or a distribution, and leaves it empty.
  subroutine free_sampler(sampler)
    type(simd_normal_sampler), intent(inout) :: sampler
    call c_free(sampler%handle)
    sampler%handle = c_null_ptr
  end subroutine

  subroutine free_distribution(distribution)
    type(simd_normal_distribution), intent(inout) :: distribution
    call c_distribution_free(distribution%handle)
    distribution%handle = c_null_ptr
  end subroutine

  !> A checkpoint, which Rust, Python and C open too.
  function simd_normal_to_bytes(sampler, stat) result(res)
    type(simd_normal_sampler), intent(in) :: sampler
    integer, intent(out), optional :: stat
    integer(c_size_t) :: n
    integer(c_int) :: status
    integer(c_int8_t), allocatable :: res(:)
    n = 0
    status = c_checkpoint_size(sampler%handle, n)
    allocate (res(n))
    if (status == SIMD_NORMAL_OK) status = c_to_bytes(sampler%handle, res, n)
    call check(status, stat)
  end function

  !> The sampler that a checkpoint holds.
  function simd_normal_from_bytes(bytes, stat) result(res)
    integer(c_int8_t), intent(in) :: bytes(:)
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    call check(c_from_bytes(bytes, size(bytes, kind=c_size_t), res%handle), stat)
  end function

  !> The back end that a sampler runs on.
  function simd_normal_get_backend(sampler, stat) result(res)
    type(simd_normal_sampler), intent(in) :: sampler
    integer, intent(out), optional :: stat
    integer(c_int) :: res
    res = -1
    call check(c_get_backend(sampler%handle, res), stat)
  end function

  !> Moves a sampler to a back end, at the same place in its stream.
  subroutine simd_normal_set_backend(sampler, backend, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    integer(c_int), intent(in) :: backend
    integer, intent(out), optional :: stat
    call check(c_set_backend(sampler%handle, backend), stat)
  end subroutine

  !> The message of this thread's last error.
  function simd_normal_last_error() result(res)
    character(len=:), allocatable :: res
    res = text(c_last_error())
  end function

  !> The library's version.
  function simd_normal_version() result(res)
    character(len=:), allocatable :: res
    res = text(c_version())
  end function

  !> Fills x with normal samples, by Box-Muller.
  subroutine fill_normal_f64(sampler, x, mu, sigma, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), contiguous, target :: x(..)
    real(c_double), intent(in) :: mu, sigma
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    type(c_ptr) :: at
    at = c_null_ptr
    if (size(x, kind=c_size_t) > 0) at = c_loc(x)
    if (asked(parallel)) then
      call check(c_par_fill_normal_f64(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    else
      call check(c_fill_normal_f64(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    end if
  end subroutine

  !> Fills x from a distribution of its kind. Vectors lie along its first dimension.
  subroutine fill_f64(sampler, x, distribution, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), contiguous, target :: x(..)
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    type(c_ptr) :: at
    at = c_null_ptr
    if (size(x, kind=c_size_t) > 0) at = c_loc(x)
    if (asked(parallel)) then
      call check(c_par_fill_f64(sampler%handle, at, size(x, kind=c_size_t), distribution%handle), stat)
    else
      call check(c_fill_f64(sampler%handle, at, size(x, kind=c_size_t), distribution%handle), stat)
    end if
  end subroutine

  !> Replaces each probability with its standard normal quantile.
  subroutine quantile_f64(x, stat)
    real(c_double), intent(inout), contiguous, target :: x(..)
    integer, intent(out), optional :: stat
    type(c_ptr) :: at
    at = c_null_ptr
    if (size(x, kind=c_size_t) > 0) at = c_loc(x)
    call check(c_quantile_f64(at, size(x, kind=c_size_t)), stat)
  end subroutine

  !> The normal, sampled by one of the methods.
  function normal_new_f64(mu, sigma, method, stat) result(res)
    real(c_double), intent(in) :: mu, sigma
    integer(c_int), intent(in) :: method
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_normal_new_f64(mu, sigma, method, res%handle), stat)
  end function

  !> The distribution whose logarithm is normal.
  function log_normal_new_f64(mu, sigma, stat) result(res)
    real(c_double), intent(in) :: mu, sigma
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_log_normal_new_f64(mu, sigma, res%handle), stat)
  end function

  !> The normal, given that it lies in [low, high].
  function truncated_normal_new_f64(mu, sigma, low, high, stat) result(res)
    real(c_double), intent(in) :: mu, sigma, low, high
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_truncated_normal_new_f64(mu, sigma, low, high, res%handle), stat)
  end function

  !> The uniform distribution on [low, high).
  function uniform_new_f64(low, high, stat) result(res)
    real(c_double), intent(in) :: low, high
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_uniform_new_f64(low, high, res%handle), stat)
  end function

  !> The exponential distribution of mean 1 / rate.
  function exponential_new_f64(rate, stat) result(res)
    real(c_double), intent(in) :: rate
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_exponential_new_f64(rate, res%handle), stat)
  end function

  !> The normal of vectors. Each correlation may be off by tolerance.
  function multivariate_new_f64(mean, covariance, tolerance, stat) result(res)
    real(c_double), intent(in) :: mean(:), covariance(:, :)
    real(c_double), intent(in), optional :: tolerance
    integer, intent(out), optional :: stat
    real(c_double) :: allowed
    type(simd_normal_distribution) :: res
    allowed = 0
    if (present(tolerance)) allowed = tolerance
    if (.not. square('covariance', shape(covariance), size(mean), stat)) return
    call check(c_multivariate_new_f64(mean, transpose(covariance), size(mean, kind=c_size_t), &
                                      allowed, res%handle), stat)
  end function

  !> The normal of vectors mean + matmul(lower, z), where lower(i, j) is 0 for j > i.
  function from_cholesky_f64(mean, lower, stat) result(res)
    real(c_double), intent(in) :: mean(:), lower(:, :)
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (.not. square('lower', shape(lower), size(mean), stat)) return
    call check(c_multivariate_from_cholesky_f64(mean, transpose(lower), &
                                                size(mean, kind=c_size_t), res%handle), stat)
  end function

  subroutine fill_normal_f32(sampler, x, mu, sigma, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), contiguous, target :: x(..)
    real(c_float), intent(in) :: mu, sigma
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    type(c_ptr) :: at
    at = c_null_ptr
    if (size(x, kind=c_size_t) > 0) at = c_loc(x)
    if (asked(parallel)) then
      call check(c_par_fill_normal_f32(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    else
      call check(c_fill_normal_f32(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    end if
  end subroutine

  subroutine fill_f32(sampler, x, distribution, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), contiguous, target :: x(..)
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    type(c_ptr) :: at
    at = c_null_ptr
    if (size(x, kind=c_size_t) > 0) at = c_loc(x)
    if (asked(parallel)) then
      call check(c_par_fill_f32(sampler%handle, at, size(x, kind=c_size_t), distribution%handle), stat)
    else
      call check(c_fill_f32(sampler%handle, at, size(x, kind=c_size_t), distribution%handle), stat)
    end if
  end subroutine

  subroutine quantile_f32(x, stat)
    real(c_float), intent(inout), contiguous, target :: x(..)
    integer, intent(out), optional :: stat
    type(c_ptr) :: at
    at = c_null_ptr
    if (size(x, kind=c_size_t) > 0) at = c_loc(x)
    call check(c_quantile_f32(at, size(x, kind=c_size_t)), stat)
  end subroutine

  function normal_new_f32(mu, sigma, method, stat) result(res)
    real(c_float), intent(in) :: mu, sigma
    integer(c_int), intent(in) :: method
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_normal_new_f32(mu, sigma, method, res%handle), stat)
  end function

  function log_normal_new_f32(mu, sigma, stat) result(res)
    real(c_float), intent(in) :: mu, sigma
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_log_normal_new_f32(mu, sigma, res%handle), stat)
  end function

  function truncated_normal_new_f32(mu, sigma, low, high, stat) result(res)
    real(c_float), intent(in) :: mu, sigma, low, high
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_truncated_normal_new_f32(mu, sigma, low, high, res%handle), stat)
  end function

  function uniform_new_f32(low, high, stat) result(res)
    real(c_float), intent(in) :: low, high
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_uniform_new_f32(low, high, res%handle), stat)
  end function

  function exponential_new_f32(rate, stat) result(res)
    real(c_float), intent(in) :: rate
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_exponential_new_f32(rate, res%handle), stat)
  end function

  function multivariate_new_f32(mean, covariance, tolerance, stat) result(res)
    real(c_float), intent(in) :: mean(:), covariance(:, :)
    real(c_float), intent(in), optional :: tolerance
    integer, intent(out), optional :: stat
    real(c_float) :: allowed
    type(simd_normal_distribution) :: res
    allowed = 0
    if (present(tolerance)) allowed = tolerance
    if (.not. square('covariance', shape(covariance), size(mean), stat)) return
    call check(c_multivariate_new_f32(mean, transpose(covariance), size(mean, kind=c_size_t), &
                                      allowed, res%handle), stat)
  end function

  function from_cholesky_f32(mean, lower, stat) result(res)
    real(c_float), intent(in) :: mean(:), lower(:, :)
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (.not. square('lower', shape(lower), size(mean), stat)) return
    call check(c_multivariate_from_cholesky_f32(mean, transpose(lower), &
                                                size(mean, kind=c_size_t), res%handle), stat)
  end function

  subroutine check(status, stat)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=:), allocatable :: message
    if (present(stat)) then
      stat = status
    else if (status /= SIMD_NORMAL_OK) then
      message = 'simd_normal: '//simd_normal_last_error()
      error stop message
    end if
  end subroutine

  !> Whether a matrix is n by n. If not, that is an error.
  function square(name, sides, n, stat) result(res)
    character(len=*), intent(in) :: name
    integer, intent(in) :: sides(2), n
    integer, intent(out), optional :: stat
    logical :: res
    character(len=120) :: message
    res = all(sides == n)
    if (res) return
    write (message, '(a, i0, 3a, i0, a, i0)') &
      'wrong shape: mean has length ', n, ', but ', name, ' is ', sides(1), ' x ', sides(2)
    call check(c_set_last_error(SIMD_NORMAL_BAD_LENGTH, trim(message)//c_null_char), stat)
  end function

  logical function asked(option)
    logical, intent(in), optional :: option
    asked = .false.
    if (present(option)) asked = option
  end function

  function text(string) result(res)
    type(c_ptr), intent(in) :: string
    character(len=:), allocatable :: res
    character(kind=c_char), pointer :: characters(:)
    call c_f_pointer(string, characters, [c_strlen(string)])
    allocate (character(len=size(characters)) :: res)
    if (len(res) > 0) res = transfer(characters, res)
  end function

end module
