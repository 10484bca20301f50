!> simd-normal for Fortran 2018, over the C library. Compile this file with your program.
!> It is written by fypp, from bindings/c/fortran in the project's source.
!>
!> Every procedure that can fail takes an optional `stat=`: SIMD_NORMAL_OK, or a code whose
!> message simd_normal_last_error() gives. Without `stat`, an error stops the program with
!> that message. After an error, arrays and samplers are as they were.
!>
!> Arrays are real32 or real64, of any rank and any section, and are taken in array element
!> order. With `parallel=.true.` a fill gives the same values on every core.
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
  integer(c_int), parameter, public :: SIMD_NORMAL_OUT_OF_MEMORY = 10

  integer(c_int), parameter, public :: SIMD_NORMAL_BOX_MULLER = 0
  integer(c_int), parameter, public :: SIMD_NORMAL_POLAR = 1
  integer(c_int), parameter, public :: SIMD_NORMAL_INVERSE_CDF = 2
  integer(c_int), parameter, public :: SIMD_NORMAL_ZIGGURAT = 3
  integer(c_int), parameter, public :: SIMD_NORMAL_AUTO = 4

  integer(c_int), parameter, public :: SIMD_NORMAL_AVX512 = 0
  integer(c_int), parameter, public :: SIMD_NORMAL_AVX2 = 1
  integer(c_int), parameter, public :: SIMD_NORMAL_PORTABLE = 2
  integer(c_int), parameter, public :: SIMD_NORMAL_SCALAR = 3

  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_NORMAL = 0
  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_LOG_NORMAL = 1
  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_TRUNCATED_NORMAL = 2
  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_TRUNCATED_BY_REJECTION = 3
  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_GAMMA = 4
  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_CHI_SQUARED = 5
  integer(c_int), parameter, public :: SIMD_NORMAL_FAMILY_STUDENT_T = 6

  integer, parameter :: MOST_RANK = 15
  !> The terms of `which`, in the C function that fills from a key.
  integer(c_int), parameter :: OF_f64 = 0, OF_f32 = 1, OF_NORMAL = 0, OF_UNIFORM = 2, OF_CHILDREN = 4

  !> A reproducible source of samples. `handle` is that of the C interface.
  type, public :: simd_normal_sampler
    type(c_ptr) :: handle = c_null_ptr
  end type

  !> No program has a value of this type, so the arguments after one must be given by name.
  type :: by_name
  end type

  !> What the rule for shapes needs to know of parameters for each element.
  type :: pairing
    !> Whether there are any.
    logical :: each = .false.
    !> Their extents above 1, if there are several, and then zeros.
    integer(c_size_t) :: extents(MOST_RANK) = 0
    !> The dimensions that hold the one long side of a parameter such as (1, n).
    logical :: along(MOST_RANK) = .false.
    !> The elements that each value serves.
    integer(c_size_t) :: neighbours = 1
    !> Whether a parameter that was taken as empty may have been an assumed-size array.
    logical :: unsized = .false.
  end type

  !> A distribution of one real kind, which is made once and may be shared by threads.
  type, public :: simd_normal_distribution
    type(c_ptr) :: handle = c_null_ptr
    type(pairing), private :: pairs
  end type

  !> A name for some noise, such as "seed 42, time step 7, particle 1000". It has no state and
  !> nothing to free. A key that is used twice gives the same noise twice: take a child for each use.
  type, bind(c), public :: simd_normal_key
    integer(c_int32_t) :: parts(5) = 0
  end type

  !> A source of single values, for simd_normal_draw.
  type, public :: simd_normal_draws_f64
    type(c_ptr) :: handle = c_null_ptr
  end type

  !> A source of single values, for simd_normal_draw.
  type, public :: simd_normal_draws_f32
    type(c_ptr) :: handle = c_null_ptr
  end type

  !> A parameter of the C function that fills from the caller's arrays.
  type, bind(c) :: place
    type(c_ptr) :: values
    integer(c_size_t) :: len
  end type

  !> What the C header shows of draws.
  type, bind(c) :: cursor
    integer(c_intptr_t) :: next, end
  end type

  public :: simd_normal_from_os
  public :: simd_normal_from_seed
  public :: simd_normal_next_u64
  public :: simd_normal_to_bytes
  public :: simd_normal_from_bytes
  public :: simd_normal_get_backend
  public :: simd_normal_set_backend
  public :: simd_normal_backend_is_available
  public :: simd_normal_backend_is_fused
  public :: simd_normal_backend_name
  public :: simd_normal_last_error
  public :: simd_normal_version
  public :: simd_normal_distribution_dimension
  public :: simd_normal_draws_new_f64
  public :: simd_normal_draws_new_f32
  public :: simd_normal_key_sampler

  public :: simd_normal_new
  interface simd_normal_new
    module procedure new_i64
    module procedure new_i32
  end interface
  public :: simd_normal_stream
  interface simd_normal_stream
    module procedure stream_i64_i64
    module procedure stream_i64_i32
    module procedure stream_i32_i64
    module procedure stream_i32_i32
  end interface
  public :: simd_normal_skip
  interface simd_normal_skip
    module procedure skip_i64
    module procedure skip_i32
  end interface
  public :: simd_normal_clone
  interface simd_normal_clone
    module procedure simd_normal_clone
    module procedure clone_draws_f64, clone_draws_f32
  end interface
  public :: simd_normal_free
  interface simd_normal_free
    module procedure free_sampler
    module procedure free_distribution
    module procedure free_draws_f64, free_draws_f32
  end interface
  public :: simd_normal_key_new
  interface simd_normal_key_new
    module procedure key_new_i64
    module procedure key_new_i32
  end interface
  public :: simd_normal_key_child
  interface simd_normal_key_child
    module procedure key_child_i64
    module procedure key_child_i32
  end interface
  public :: simd_normal_fill
  interface simd_normal_fill
    module procedure fill_standard_f64, fill_standard_f32
    module procedure fill_normal_f64, fill_normal_f32
    module procedure fill_f64, fill_f32
    module procedure key_standard_f64, key_standard_f32
    module procedure key_normal_f64, key_normal_f32
    module procedure children_normal_i64_f64, children_normal_i64_f32
    module procedure children_normal_i32_f64, children_normal_i32_f32
  end interface
  public :: simd_normal_fill_normal
  interface simd_normal_fill_normal
    module procedure fill_standard_f64, fill_standard_f32
    module procedure fill_normal_f64, fill_normal_f32
    module procedure key_standard_f64, key_standard_f32
    module procedure key_normal_f64, key_normal_f32
    module procedure children_normal_i64_f64, children_normal_i64_f32
    module procedure children_normal_i32_f64, children_normal_i32_f32
  end interface
  public :: simd_normal_fill_uniform
  interface simd_normal_fill_uniform
    module procedure key_uniform_f64, key_uniform_f32
    module procedure children_uniform_i64_f64, children_uniform_i64_f32
    module procedure children_uniform_i32_f64, children_uniform_i32_f32
  end interface
  public :: simd_normal_quantile
  interface simd_normal_quantile
    module procedure quantile_f64, quantile_f32
    module procedure sampler_quantile_f64, sampler_quantile_f32
  end interface
  public :: simd_normal_add
  interface simd_normal_add
    module procedure add_f64, add_f32
  end interface
  public :: simd_normal_normal
  interface simd_normal_normal
    module procedure normal_f64, normal_f32
  end interface
  public :: simd_normal_truncated_normal
  interface simd_normal_truncated_normal
    module procedure truncated_normal_f64, truncated_normal_f32
  end interface
  public :: simd_normal_gamma
  interface simd_normal_gamma
    module procedure gamma_f64, gamma_f32
  end interface
  public :: simd_normal_fill_each
  interface simd_normal_fill_each
    module procedure fill_each_f64, fill_each_f32
  end interface
  public :: simd_normal_fill_unseeded
  interface simd_normal_fill_unseeded
    module procedure fill_unseeded_f64, fill_unseeded_f32
  end interface
  public :: simd_normal_draw
  interface simd_normal_draw
    module procedure draw_f64, draw_f32
  end interface
  public :: simd_normal_draws_sampler
  interface simd_normal_draws_sampler
    module procedure draws_sampler_f64, draws_sampler_f32
  end interface
  public :: simd_normal_normal_new
  interface simd_normal_normal_new
    module procedure normal_new_f64, normal_new_f32
  end interface
  public :: simd_normal_multivariate_new
  interface simd_normal_multivariate_new
    module procedure multivariate_new_f64, multivariate_new_f32
  end interface
  public :: simd_normal_correlate
  interface simd_normal_correlate
    module procedure correlate_f64, correlate_f32
  end interface
  public :: simd_normal_correlate_planar
  interface simd_normal_correlate_planar
    module procedure correlate_planar_f64, correlate_planar_f32
  end interface
  public :: simd_normal_correlate_each
  interface simd_normal_correlate_each
    module procedure correlate_each_f64, correlate_each_f32
  end interface
  public :: simd_normal_correlate_canonical
  interface simd_normal_correlate_canonical
    module procedure correlate_canonical_f64, correlate_canonical_f32
  end interface
  public :: simd_normal_log_normal_new
  interface simd_normal_log_normal_new
    module procedure log_normal_new_f64, log_normal_new_f32
  end interface
  public :: simd_normal_truncated_by_rejection_new
  interface simd_normal_truncated_by_rejection_new
    module procedure truncated_by_rejection_new_f64, truncated_by_rejection_new_f32
  end interface
  public :: simd_normal_truncated_normal_new
  interface simd_normal_truncated_normal_new
    module procedure truncated_normal_new_f64, truncated_normal_new_f32
  end interface
  public :: simd_normal_uniform_new
  interface simd_normal_uniform_new
    module procedure uniform_new_f64, uniform_new_f32
  end interface
  public :: simd_normal_exponential_new
  interface simd_normal_exponential_new
    module procedure exponential_new_f64, exponential_new_f32
  end interface
  public :: simd_normal_gamma_new
  interface simd_normal_gamma_new
    module procedure gamma_new_f64, gamma_new_f32
  end interface
  public :: simd_normal_chi_squared_new
  interface simd_normal_chi_squared_new
    module procedure chi_squared_new_f64, chi_squared_new_f32
  end interface
  public :: simd_normal_student_t_new
  interface simd_normal_student_t_new
    module procedure student_t_new_f64, student_t_new_f32
  end interface
  public :: simd_normal_normal_each_new
  interface simd_normal_normal_each_new
    module procedure normal_each_new_f64, normal_each_new_f32
  end interface
  public :: simd_normal_log_normal_each_new
  interface simd_normal_log_normal_each_new
    module procedure log_normal_each_new_f64, log_normal_each_new_f32
  end interface
  public :: simd_normal_truncated_normal_each_new
  interface simd_normal_truncated_normal_each_new
    module procedure truncated_normal_each_new_f64, truncated_normal_each_new_f32
  end interface
  public :: simd_normal_gamma_each_new
  interface simd_normal_gamma_each_new
    module procedure gamma_each_new_f64, gamma_each_new_f32
  end interface
  public :: simd_normal_multivariate_from_cholesky
  interface simd_normal_multivariate_from_cholesky
    module procedure multivariate_from_cholesky_f64, multivariate_from_cholesky_f32
  end interface
  public :: simd_normal_multivariate_from_precision
  interface simd_normal_multivariate_from_precision
    module procedure multivariate_from_precision_f64, multivariate_from_precision_f32
  end interface

  interface
    function c_new(w1) &
        bind(c, name='simd_normal_new')
      import
      integer(c_int64_t), value :: w1
      type(c_ptr) :: c_new
    end function
    function c_stream(w1, w2) &
        bind(c, name='simd_normal_stream')
      import
      integer(c_int64_t), value :: w1, w2
      type(c_ptr) :: c_stream
    end function
    function c_key_sampler(k1) &
        bind(c, name='simd_normal_key_sampler')
      import
      type(simd_normal_key), value :: k1
      type(c_ptr) :: c_key_sampler
    end function
    pure function c_backend_name(i1) &
        bind(c, name='simd_normal_backend_name')
      import
      integer(c_int), value :: i1
      type(c_ptr) :: c_backend_name
    end function
    pure function c_last_error() &
        bind(c, name='simd_normal_last_error')
      import
      type(c_ptr) :: c_last_error
    end function
    pure function c_version() &
        bind(c, name='simd_normal_version')
      import
      type(c_ptr) :: c_version
    end function
    function c_from_os(h1) &
        bind(c, name='simd_normal_from_os')
      import
      type(c_ptr), intent(inout) :: h1
      integer(c_int) :: c_from_os
    end function
    function c_from_seed(b1, h2) &
        bind(c, name='simd_normal_from_seed')
      import
      integer(c_int8_t), intent(in), dimension(*) :: b1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_from_seed
    end function
    function c_clone(p1, h2) &
        bind(c, name='simd_normal_clone')
      import
      type(c_ptr), value :: p1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_clone
    end function
    function c_next_u64(p1, u2) &
        bind(c, name='simd_normal_next_u64')
      import
      type(c_ptr), value :: p1
      integer(c_int64_t), intent(inout) :: u2
      integer(c_int) :: c_next_u64
    end function
    function c_checkpoint_size(p1, z2) &
        bind(c, name='simd_normal_checkpoint_size')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), intent(inout) :: z2
      integer(c_int) :: c_checkpoint_size
    end function
    function c_to_bytes(p1, o2, n3) &
        bind(c, name='simd_normal_to_bytes')
      import
      type(c_ptr), value :: p1
      integer(c_int8_t), intent(inout), dimension(*) :: o2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_to_bytes
    end function
    function c_from_bytes(b1, n2, h3) &
        bind(c, name='simd_normal_from_bytes')
      import
      integer(c_int8_t), intent(in), dimension(*) :: b1
      integer(c_size_t), value :: n2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_from_bytes
    end function
    function c_get_backend(p1, j2) &
        bind(c, name='simd_normal_get_backend')
      import
      type(c_ptr), value :: p1
      integer(c_int), intent(inout) :: j2
      integer(c_int) :: c_get_backend
    end function
    function c_set_backend(p1, i2) &
        bind(c, name='simd_normal_set_backend')
      import
      type(c_ptr), value :: p1
      integer(c_int), value :: i2
      integer(c_int) :: c_set_backend
    end function
    function c_skip(p1, w2, p3) &
        bind(c, name='simd_normal_skip')
      import
      type(c_ptr), value :: p1, p3
      integer(c_int64_t), value :: w2
      integer(c_int) :: c_skip
    end function
    function c_distribution_dimension(p1, z2) &
        bind(c, name='simd_normal_distribution_dimension')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), intent(inout) :: z2
      integer(c_int) :: c_distribution_dimension
    end function
    function c_distribution_with_method(p1, i2, h3) &
        bind(c, name='simd_normal_distribution_with_method')
      import
      type(c_ptr), value :: p1
      integer(c_int), value :: i2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_distribution_with_method
    end function
    function c_distribution_cycled(p1, h2) &
        bind(c, name='simd_normal_distribution_cycled')
      import
      type(c_ptr), value :: p1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_distribution_cycled
    end function
    function c_distribution_repeat_each(p1, n2, h3) &
        bind(c, name='simd_normal_distribution_repeat_each')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), value :: n2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_distribution_repeat_each
    end function
    pure function c_set_last_error(i1, t2) &
        bind(c, name='simd_normal_set_last_error')
      import
      integer(c_int), value :: i1
      character(kind=c_char), intent(in), dimension(*) :: t2
      integer(c_int) :: c_set_last_error
    end function
    subroutine c_free(p1) &
        bind(c, name='simd_normal_free')
      import
      type(c_ptr), value :: p1
    end subroutine
    subroutine c_distribution_free(p1) &
        bind(c, name='simd_normal_distribution_free')
      import
      type(c_ptr), value :: p1
    end subroutine
    function c_backend_is_available(i1) &
        bind(c, name='simd_normal_backend_is_available')
      import
      integer(c_int), value :: i1
      logical(c_bool) :: c_backend_is_available
    end function
    function c_backend_is_fused(i1) &
        bind(c, name='simd_normal_backend_is_fused')
      import
      integer(c_int), value :: i1
      logical(c_bool) :: c_backend_is_fused
    end function
    pure function c_strlen(p1) &
        bind(c, name='strlen')
      import
      type(c_ptr), value :: p1
      integer(c_size_t) :: c_strlen
    end function
    pure subroutine c_memcpy(s1, p2, n3) &
        bind(c, name='memcpy')
      import
      character(kind=c_char), intent(inout), dimension(*) :: s1
      type(c_ptr), value :: p2
      integer(c_size_t), value :: n3
    end subroutine
    pure function c_key_new(w1) &
        bind(c, name='simd_normal_key_new')
      import
      integer(c_int64_t), value :: w1
      type(simd_normal_key) :: c_key_new
    end function
    pure function c_key_child(k1, w2) &
        bind(c, name='simd_normal_key_child')
      import
      type(simd_normal_key), value :: k1
      integer(c_int64_t), value :: w2
      type(simd_normal_key) :: c_key_child
    end function
    pure subroutine c_key_fill_for_fortran(q1, l2, n3, p4, n5, r6, r7, i8, j9) &
        bind(c, name='simd_normal_key_fill_for_fortran')
      import
      type(simd_normal_key), intent(in) :: q1
      integer(c_int64_t), intent(in), dimension(*) :: l2
      integer(c_size_t), value :: n3, n5
      type(c_ptr), value :: p4
      real(c_double), value :: r6, r7
      integer(c_int), value :: i8
      integer(c_int), intent(inout) :: j9
    end subroutine
    function c_fill_normal_f64(p1, p2, n3, r4, r5) &
        bind(c, name='simd_normal_fill_normal_f64')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      real(c_double), value :: r4, r5
      integer(c_int) :: c_fill_normal_f64
    end function
    function c_par_fill_normal_f64(p1, p2, n3, r4, r5) &
        bind(c, name='simd_normal_par_fill_normal_f64')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      real(c_double), value :: r4, r5
      integer(c_int) :: c_par_fill_normal_f64
    end function
    function c_fill_f64(p1, p2, n3, p4) &
        bind(c, name='simd_normal_fill_f64')
      import
      type(c_ptr), value :: p1, p2, p4
      integer(c_size_t), value :: n3
      integer(c_int) :: c_fill_f64
    end function
    function c_par_fill_f64(p1, p2, n3, p4) &
        bind(c, name='simd_normal_par_fill_f64')
      import
      type(c_ptr), value :: p1, p2, p4
      integer(c_size_t), value :: n3
      integer(c_int) :: c_par_fill_f64
    end function
    function c_add_f64(p1, p2, n3, p4) &
        bind(c, name='simd_normal_add_f64')
      import
      type(c_ptr), value :: p1, p2, p4
      integer(c_size_t), value :: n3
      integer(c_int) :: c_add_f64
    end function
    function c_fill_each_repeating_f64(p1, p2, n3, i4, i5, e6, n7, n8, c9) &
        bind(c, name='simd_normal_fill_each_repeating_f64')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3, n7, n8
      integer(c_int), value :: i4, i5
      type(place), intent(in), dimension(*) :: e6
      logical(c_bool), value :: c9
      integer(c_int) :: c_fill_each_repeating_f64
    end function
    function c_correlate_f64(p1, p2, n3) &
        bind(c, name='simd_normal_correlate_f64')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_correlate_f64
    end function
    function c_correlate_planar_f64(p1, p2, n3) &
        bind(c, name='simd_normal_correlate_planar_f64')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_correlate_planar_f64
    end function
    function c_correlate_each_f64(p1, n2, n3, p4, n5, p6, n7) &
        bind(c, name='simd_normal_correlate_each_f64')
      import
      type(c_ptr), value :: p1, p4, p6
      integer(c_size_t), value :: n2, n3, n5, n7
      integer(c_int) :: c_correlate_each_f64
    end function
    function c_correlate_canonical_f64(p1, n2, n3, p4, n5, p6, n7) &
        bind(c, name='simd_normal_correlate_canonical_f64')
      import
      type(c_ptr), value :: p1, p4, p6
      integer(c_size_t), value :: n2, n3, n5, n7
      integer(c_int) :: c_correlate_canonical_f64
    end function
    function c_fill_unseeded_f64(p1, n2, r3, r4) &
        bind(c, name='simd_normal_fill_unseeded_f64')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), value :: n2
      real(c_double), value :: r3, r4
      integer(c_int) :: c_fill_unseeded_f64
    end function
    function c_quantile_f64(p1, n2) &
        bind(c, name='simd_normal_quantile_f64')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), value :: n2
      integer(c_int) :: c_quantile_f64
    end function
    function c_sampler_quantile_f64(p1, p2, n3) &
        bind(c, name='simd_normal_sampler_quantile_f64')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_sampler_quantile_f64
    end function
    function c_normal_new_f64(r1, r2, i3, h4) &
        bind(c, name='simd_normal_normal_new_f64')
      import
      real(c_double), value :: r1, r2
      integer(c_int), value :: i3
      type(c_ptr), intent(inout) :: h4
      integer(c_int) :: c_normal_new_f64
    end function
    function c_multivariate_new_f64(a1, a2, n3, r4, h5) &
        bind(c, name='simd_normal_multivariate_new_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a2
      integer(c_size_t), value :: n3
      real(c_double), value :: r4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_multivariate_new_f64
    end function
    function c_draws_new_f64(p1, p2, h3) &
        bind(c, name='simd_normal_draws_new_f64')
      import
      type(c_ptr), value :: p1, p2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_draws_new_f64
    end function
    function c_draws_refill_f64(p1) &
        bind(c, name='simd_normal_draws_refill_f64')
      import
      type(c_ptr), value :: p1
      integer(c_int) :: c_draws_refill_f64
    end function
    function c_draws_clone_f64(p1, h2) &
        bind(c, name='simd_normal_draws_clone_f64')
      import
      type(c_ptr), value :: p1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_draws_clone_f64
    end function
    function c_draws_sampler_f64(p1, h2) &
        bind(c, name='simd_normal_draws_sampler_f64')
      import
      type(c_ptr), value :: p1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_draws_sampler_f64
    end function
    function c_normal_f64(p1, r2, r3, x4) &
        bind(c, name='simd_normal_normal_f64')
      import
      type(c_ptr), value :: p1
      real(c_double), value :: r2, r3
      real(c_double), intent(inout) :: x4
      integer(c_int) :: c_normal_f64
    end function
    function c_truncated_normal_f64(p1, r2, r3, r4, r5, x6) &
        bind(c, name='simd_normal_truncated_normal_f64')
      import
      type(c_ptr), value :: p1
      real(c_double), value :: r2, r3, r4, r5
      real(c_double), intent(inout) :: x6
      integer(c_int) :: c_truncated_normal_f64
    end function
    function c_gamma_f64(p1, r2, r3, x4) &
        bind(c, name='simd_normal_gamma_f64')
      import
      type(c_ptr), value :: p1
      real(c_double), value :: r2, r3
      real(c_double), intent(inout) :: x4
      integer(c_int) :: c_gamma_f64
    end function
    function c_log_normal_new_f64(r1, r2, h3) &
        bind(c, name='simd_normal_log_normal_new_f64')
      import
      real(c_double), value :: r1, r2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_log_normal_new_f64
    end function
    function c_truncated_by_rejection_new_f64(r1, r2, r3, r4, h5) &
        bind(c, name='simd_normal_truncated_by_rejection_new_f64')
      import
      real(c_double), value :: r1, r2, r3, r4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_truncated_by_rejection_new_f64
    end function
    function c_truncated_normal_new_f64(r1, r2, r3, r4, h5) &
        bind(c, name='simd_normal_truncated_normal_new_f64')
      import
      real(c_double), value :: r1, r2, r3, r4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_truncated_normal_new_f64
    end function
    function c_uniform_new_f64(r1, r2, h3) &
        bind(c, name='simd_normal_uniform_new_f64')
      import
      real(c_double), value :: r1, r2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_uniform_new_f64
    end function
    function c_exponential_new_f64(r1, h2) &
        bind(c, name='simd_normal_exponential_new_f64')
      import
      real(c_double), value :: r1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_exponential_new_f64
    end function
    function c_gamma_new_f64(r1, r2, h3) &
        bind(c, name='simd_normal_gamma_new_f64')
      import
      real(c_double), value :: r1, r2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_gamma_new_f64
    end function
    function c_chi_squared_new_f64(r1, h2) &
        bind(c, name='simd_normal_chi_squared_new_f64')
      import
      real(c_double), value :: r1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_chi_squared_new_f64
    end function
    function c_student_t_new_f64(r1, h2) &
        bind(c, name='simd_normal_student_t_new_f64')
      import
      real(c_double), value :: r1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_student_t_new_f64
    end function
    function c_normal_each_new_f64(a1, n2, a3, n4, h5) &
        bind(c, name='simd_normal_normal_each_new_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a3
      integer(c_size_t), value :: n2, n4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_normal_each_new_f64
    end function
    function c_log_normal_each_new_f64(a1, n2, a3, n4, h5) &
        bind(c, name='simd_normal_log_normal_each_new_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a3
      integer(c_size_t), value :: n2, n4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_log_normal_each_new_f64
    end function
    function c_truncated_normal_each_new_f64(a1, n2, a3, n4, a5, n6, a7, n8, h9) &
        bind(c, name='simd_normal_truncated_normal_each_new_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a3, a5, a7
      integer(c_size_t), value :: n2, n4, n6, n8
      type(c_ptr), intent(inout) :: h9
      integer(c_int) :: c_truncated_normal_each_new_f64
    end function
    function c_gamma_each_new_f64(a1, n2, a3, n4, h5) &
        bind(c, name='simd_normal_gamma_each_new_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a3
      integer(c_size_t), value :: n2, n4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_gamma_each_new_f64
    end function
    function c_multivariate_from_cholesky_f64(a1, a2, n3, h4) &
        bind(c, name='simd_normal_multivariate_from_cholesky_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a2
      integer(c_size_t), value :: n3
      type(c_ptr), intent(inout) :: h4
      integer(c_int) :: c_multivariate_from_cholesky_f64
    end function
    function c_multivariate_from_precision_f64(a1, a2, n3, h4) &
        bind(c, name='simd_normal_multivariate_from_precision_f64')
      import
      real(c_double), intent(in), dimension(*) :: a1, a2
      integer(c_size_t), value :: n3
      type(c_ptr), intent(inout) :: h4
      integer(c_int) :: c_multivariate_from_precision_f64
    end function
    subroutine c_draws_free_f64(p1) &
        bind(c, name='simd_normal_draws_free_f64')
      import
      type(c_ptr), value :: p1
    end subroutine
    function c_fill_normal_f32(p1, p2, n3, r4, r5) &
        bind(c, name='simd_normal_fill_normal_f32')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      real(c_float), value :: r4, r5
      integer(c_int) :: c_fill_normal_f32
    end function
    function c_par_fill_normal_f32(p1, p2, n3, r4, r5) &
        bind(c, name='simd_normal_par_fill_normal_f32')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      real(c_float), value :: r4, r5
      integer(c_int) :: c_par_fill_normal_f32
    end function
    function c_fill_f32(p1, p2, n3, p4) &
        bind(c, name='simd_normal_fill_f32')
      import
      type(c_ptr), value :: p1, p2, p4
      integer(c_size_t), value :: n3
      integer(c_int) :: c_fill_f32
    end function
    function c_par_fill_f32(p1, p2, n3, p4) &
        bind(c, name='simd_normal_par_fill_f32')
      import
      type(c_ptr), value :: p1, p2, p4
      integer(c_size_t), value :: n3
      integer(c_int) :: c_par_fill_f32
    end function
    function c_add_f32(p1, p2, n3, p4) &
        bind(c, name='simd_normal_add_f32')
      import
      type(c_ptr), value :: p1, p2, p4
      integer(c_size_t), value :: n3
      integer(c_int) :: c_add_f32
    end function
    function c_fill_each_repeating_f32(p1, p2, n3, i4, i5, e6, n7, n8, c9) &
        bind(c, name='simd_normal_fill_each_repeating_f32')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3, n7, n8
      integer(c_int), value :: i4, i5
      type(place), intent(in), dimension(*) :: e6
      logical(c_bool), value :: c9
      integer(c_int) :: c_fill_each_repeating_f32
    end function
    function c_correlate_f32(p1, p2, n3) &
        bind(c, name='simd_normal_correlate_f32')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_correlate_f32
    end function
    function c_correlate_planar_f32(p1, p2, n3) &
        bind(c, name='simd_normal_correlate_planar_f32')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_correlate_planar_f32
    end function
    function c_correlate_each_f32(p1, n2, n3, p4, n5, p6, n7) &
        bind(c, name='simd_normal_correlate_each_f32')
      import
      type(c_ptr), value :: p1, p4, p6
      integer(c_size_t), value :: n2, n3, n5, n7
      integer(c_int) :: c_correlate_each_f32
    end function
    function c_correlate_canonical_f32(p1, n2, n3, p4, n5, p6, n7) &
        bind(c, name='simd_normal_correlate_canonical_f32')
      import
      type(c_ptr), value :: p1, p4, p6
      integer(c_size_t), value :: n2, n3, n5, n7
      integer(c_int) :: c_correlate_canonical_f32
    end function
    function c_fill_unseeded_f32(p1, n2, r3, r4) &
        bind(c, name='simd_normal_fill_unseeded_f32')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), value :: n2
      real(c_float), value :: r3, r4
      integer(c_int) :: c_fill_unseeded_f32
    end function
    function c_quantile_f32(p1, n2) &
        bind(c, name='simd_normal_quantile_f32')
      import
      type(c_ptr), value :: p1
      integer(c_size_t), value :: n2
      integer(c_int) :: c_quantile_f32
    end function
    function c_sampler_quantile_f32(p1, p2, n3) &
        bind(c, name='simd_normal_sampler_quantile_f32')
      import
      type(c_ptr), value :: p1, p2
      integer(c_size_t), value :: n3
      integer(c_int) :: c_sampler_quantile_f32
    end function
    function c_normal_new_f32(r1, r2, i3, h4) &
        bind(c, name='simd_normal_normal_new_f32')
      import
      real(c_float), value :: r1, r2
      integer(c_int), value :: i3
      type(c_ptr), intent(inout) :: h4
      integer(c_int) :: c_normal_new_f32
    end function
    function c_multivariate_new_f32(a1, a2, n3, r4, h5) &
        bind(c, name='simd_normal_multivariate_new_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a2
      integer(c_size_t), value :: n3
      real(c_float), value :: r4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_multivariate_new_f32
    end function
    function c_draws_new_f32(p1, p2, h3) &
        bind(c, name='simd_normal_draws_new_f32')
      import
      type(c_ptr), value :: p1, p2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_draws_new_f32
    end function
    function c_draws_refill_f32(p1) &
        bind(c, name='simd_normal_draws_refill_f32')
      import
      type(c_ptr), value :: p1
      integer(c_int) :: c_draws_refill_f32
    end function
    function c_draws_clone_f32(p1, h2) &
        bind(c, name='simd_normal_draws_clone_f32')
      import
      type(c_ptr), value :: p1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_draws_clone_f32
    end function
    function c_draws_sampler_f32(p1, h2) &
        bind(c, name='simd_normal_draws_sampler_f32')
      import
      type(c_ptr), value :: p1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_draws_sampler_f32
    end function
    function c_normal_f32(p1, r2, r3, x4) &
        bind(c, name='simd_normal_normal_f32')
      import
      type(c_ptr), value :: p1
      real(c_float), value :: r2, r3
      real(c_float), intent(inout) :: x4
      integer(c_int) :: c_normal_f32
    end function
    function c_truncated_normal_f32(p1, r2, r3, r4, r5, x6) &
        bind(c, name='simd_normal_truncated_normal_f32')
      import
      type(c_ptr), value :: p1
      real(c_float), value :: r2, r3, r4, r5
      real(c_float), intent(inout) :: x6
      integer(c_int) :: c_truncated_normal_f32
    end function
    function c_gamma_f32(p1, r2, r3, x4) &
        bind(c, name='simd_normal_gamma_f32')
      import
      type(c_ptr), value :: p1
      real(c_float), value :: r2, r3
      real(c_float), intent(inout) :: x4
      integer(c_int) :: c_gamma_f32
    end function
    function c_log_normal_new_f32(r1, r2, h3) &
        bind(c, name='simd_normal_log_normal_new_f32')
      import
      real(c_float), value :: r1, r2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_log_normal_new_f32
    end function
    function c_truncated_by_rejection_new_f32(r1, r2, r3, r4, h5) &
        bind(c, name='simd_normal_truncated_by_rejection_new_f32')
      import
      real(c_float), value :: r1, r2, r3, r4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_truncated_by_rejection_new_f32
    end function
    function c_truncated_normal_new_f32(r1, r2, r3, r4, h5) &
        bind(c, name='simd_normal_truncated_normal_new_f32')
      import
      real(c_float), value :: r1, r2, r3, r4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_truncated_normal_new_f32
    end function
    function c_uniform_new_f32(r1, r2, h3) &
        bind(c, name='simd_normal_uniform_new_f32')
      import
      real(c_float), value :: r1, r2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_uniform_new_f32
    end function
    function c_exponential_new_f32(r1, h2) &
        bind(c, name='simd_normal_exponential_new_f32')
      import
      real(c_float), value :: r1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_exponential_new_f32
    end function
    function c_gamma_new_f32(r1, r2, h3) &
        bind(c, name='simd_normal_gamma_new_f32')
      import
      real(c_float), value :: r1, r2
      type(c_ptr), intent(inout) :: h3
      integer(c_int) :: c_gamma_new_f32
    end function
    function c_chi_squared_new_f32(r1, h2) &
        bind(c, name='simd_normal_chi_squared_new_f32')
      import
      real(c_float), value :: r1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_chi_squared_new_f32
    end function
    function c_student_t_new_f32(r1, h2) &
        bind(c, name='simd_normal_student_t_new_f32')
      import
      real(c_float), value :: r1
      type(c_ptr), intent(inout) :: h2
      integer(c_int) :: c_student_t_new_f32
    end function
    function c_normal_each_new_f32(a1, n2, a3, n4, h5) &
        bind(c, name='simd_normal_normal_each_new_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a3
      integer(c_size_t), value :: n2, n4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_normal_each_new_f32
    end function
    function c_log_normal_each_new_f32(a1, n2, a3, n4, h5) &
        bind(c, name='simd_normal_log_normal_each_new_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a3
      integer(c_size_t), value :: n2, n4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_log_normal_each_new_f32
    end function
    function c_truncated_normal_each_new_f32(a1, n2, a3, n4, a5, n6, a7, n8, h9) &
        bind(c, name='simd_normal_truncated_normal_each_new_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a3, a5, a7
      integer(c_size_t), value :: n2, n4, n6, n8
      type(c_ptr), intent(inout) :: h9
      integer(c_int) :: c_truncated_normal_each_new_f32
    end function
    function c_gamma_each_new_f32(a1, n2, a3, n4, h5) &
        bind(c, name='simd_normal_gamma_each_new_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a3
      integer(c_size_t), value :: n2, n4
      type(c_ptr), intent(inout) :: h5
      integer(c_int) :: c_gamma_each_new_f32
    end function
    function c_multivariate_from_cholesky_f32(a1, a2, n3, h4) &
        bind(c, name='simd_normal_multivariate_from_cholesky_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a2
      integer(c_size_t), value :: n3
      type(c_ptr), intent(inout) :: h4
      integer(c_int) :: c_multivariate_from_cholesky_f32
    end function
    function c_multivariate_from_precision_f32(a1, a2, n3, h4) &
        bind(c, name='simd_normal_multivariate_from_precision_f32')
      import
      real(c_float), intent(in), dimension(*) :: a1, a2
      integer(c_size_t), value :: n3
      type(c_ptr), intent(inout) :: h4
      integer(c_int) :: c_multivariate_from_precision_f32
    end function
    subroutine c_draws_free_f32(p1) &
        bind(c, name='simd_normal_draws_free_f32')
      import
      type(c_ptr), value :: p1
    end subroutine
  end interface

contains

  !> The sampler for a seed. A negative integer stands for itself plus 2**64.
  function new_i64(seed) result(res)
    integer(c_int64_t), intent(in) :: seed
    type(simd_normal_sampler) :: res
    res%handle = c_new(int(seed, c_int64_t))
  end function

  !> Stream number id of seed: one for each path, task or rank.
  function stream_i64_i64(seed, id) result(res)
    integer(c_int64_t), intent(in) :: seed
    integer(c_int64_t), intent(in) :: id
    type(simd_normal_sampler) :: res
    res%handle = c_stream(int(seed, c_int64_t), int(id, c_int64_t))
  end function

  !> Stream number id of seed: one for each path, task or rank.
  function stream_i64_i32(seed, id) result(res)
    integer(c_int64_t), intent(in) :: seed
    integer(c_int32_t), intent(in) :: id
    type(simd_normal_sampler) :: res
    res%handle = c_stream(int(seed, c_int64_t), int(id, c_int64_t))
  end function

  !> Moves on as if n samples had been drawn.
  subroutine skip_i64(sampler, n, distribution, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    integer(c_int64_t), intent(in) :: n
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    if (is_negative('n', int(n, c_int64_t), stat)) return
    call check(c_skip(sampler%handle, int(n, c_int64_t), distribution%handle), stat)
  end subroutine

  !> The sampler for a seed. A negative integer stands for itself plus 2**64.
  function new_i32(seed) result(res)
    integer(c_int32_t), intent(in) :: seed
    type(simd_normal_sampler) :: res
    res%handle = c_new(int(seed, c_int64_t))
  end function

  !> Stream number id of seed: one for each path, task or rank.
  function stream_i32_i64(seed, id) result(res)
    integer(c_int32_t), intent(in) :: seed
    integer(c_int64_t), intent(in) :: id
    type(simd_normal_sampler) :: res
    res%handle = c_stream(int(seed, c_int64_t), int(id, c_int64_t))
  end function

  !> Stream number id of seed: one for each path, task or rank.
  function stream_i32_i32(seed, id) result(res)
    integer(c_int32_t), intent(in) :: seed
    integer(c_int32_t), intent(in) :: id
    type(simd_normal_sampler) :: res
    res%handle = c_stream(int(seed, c_int64_t), int(id, c_int64_t))
  end function

  !> Moves on as if n samples had been drawn.
  subroutine skip_i32(sampler, n, distribution, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    integer(c_int32_t), intent(in) :: n
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    if (is_negative('n', int(n, c_int64_t), stat)) return
    call check(c_skip(sampler%handle, int(n, c_int64_t), distribution%handle), stat)
  end subroutine

  !> The sampler for 32 bytes.
  function simd_normal_from_seed(seed, rest_by_name, stat) result(res)
    integer(c_int8_t), intent(in) :: seed(:)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    character(len=60) :: message
    if (present(rest_by_name)) continue
    if (size(seed) == 32) then
      call check(c_from_seed(seed, res%handle), stat)
    else
      write (message, '(a, i0)') 'seed must have 32 bytes, but has ', size(seed)
      call refuse(SIMD_NORMAL_BAD_LENGTH, message, stat)
    end if
  end function

  !> The next 64 random bits.
  function simd_normal_next_u64(sampler, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    integer, intent(out), optional :: stat
    integer(c_int64_t) :: res
    res = 0
    call check(c_next_u64(sampler%handle, res), stat)
  end function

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
  function simd_normal_from_bytes(bytes, rest_by_name, stat) result(res)
    integer(c_int8_t), intent(in) :: bytes(:)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    if (present(rest_by_name)) continue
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
    character(len=c_strlen(c_last_error())) :: res
    res = text(c_last_error())
  end function

  !> The library's version.
  function simd_normal_version() result(res)
    character(len=c_strlen(c_version())) :: res
    res = text(c_version())
  end function

  !> Whether this CPU can run a back end.
  logical function simd_normal_backend_is_available(backend) result(res)
    integer(c_int), intent(in) :: backend
    res = logical(c_backend_is_available(backend))
  end function

  !> Whether a back end gives the reference bits.
  logical function simd_normal_backend_is_fused(backend) result(res)
    integer(c_int), intent(in) :: backend
    res = logical(c_backend_is_fused(backend))
  end function

  !> The name of a back end, or "unknown".
  function simd_normal_backend_name(backend) result(res)
    integer(c_int), intent(in) :: backend
    character(len=c_strlen(c_backend_name(backend))) :: res
    res = text(c_backend_name(backend))
  end function

  !> The elements in one sample: 1, unless the samples are vectors.
  function simd_normal_distribution_dimension(distribution, stat) result(res)
    type(simd_normal_distribution), intent(in) :: distribution
    integer, intent(out), optional :: stat
    integer(c_size_t) :: res
    res = 0
    call check(c_distribution_dimension(distribution%handle, res), stat)
  end function

  !> Applies a constructor's options to the distribution that it has made, if it has made one.
  subroutine adjust(made, stat, method, cycled)
    type(simd_normal_distribution), intent(inout) :: made
    integer, intent(inout), optional :: stat
    integer(c_int), intent(in), optional :: method
    logical, intent(in), optional :: cycled
    type(c_ptr) :: next
    integer(c_int) :: status
    if (.not. c_associated(made%handle)) return
    next = c_null_ptr
    status = SIMD_NORMAL_OK
    if (status == SIMD_NORMAL_OK .and. present(method)) then
      status = c_distribution_with_method(made%handle, method, next)
      call c_distribution_free(made%handle)
      made%handle = next
      next = c_null_ptr
    end if
    if (status == SIMD_NORMAL_OK .and. made%pairs%neighbours /= 1) then
      status = c_distribution_repeat_each(made%handle, made%pairs%neighbours, next)
      call c_distribution_free(made%handle)
      made%handle = next
      next = c_null_ptr
    end if
    if (status == SIMD_NORMAL_OK .and. asked(cycled)) then
      status = c_distribution_cycled(made%handle, next)
      call c_distribution_free(made%handle)
      made%handle = next
      next = c_null_ptr
    end if
    call check(status, stat)
  end subroutine

  !> Notes that there are parameters for each element, unless `repeat_each` is refused.
  logical function has_neighbours(pairs, repeat_each, stat) result(res)
    type(pairing), intent(inout) :: pairs
    integer, intent(in), optional :: repeat_each
    integer, intent(out), optional :: stat
    pairs%each = .true.
    if (present(repeat_each)) pairs%neighbours = repeat_each
    res = .not. is_negative('repeat_each', int(pairs%neighbours, c_int64_t), stat)
  end function

  !> Whether n is negative. If so, that is an error.
  logical function is_negative(name, n, stat) result(res)
    character(len=*), intent(in) :: name
    integer(c_int64_t), intent(in) :: n
    integer, intent(out), optional :: stat
    character(len=80) :: message
    res = n < 0
    if (.not. res) return
    write (message, '(2a, i0)') name, ' must not be negative, but is ', n
    call refuse(SIMD_NORMAL_BAD_PARAMETER, message, stat)
  end function

  !> Fills x with normal samples, by the default method.
  subroutine fill_normal_f64(sampler, x, mu, sigma, rest_by_name, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    if (asked(parallel)) then
      call check(c_par_fill_normal_f64(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    else
      call check(c_fill_normal_f64(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    end if
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Fills x from a distribution of its kind. Vectors lie along its first dimension.
  subroutine fill_f64(sampler, x, distribution, rest_by_name, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), target :: x(..)
    type(simd_normal_distribution), intent(in) :: distribution
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at, handle, made
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    made = c_null_ptr
    if (rank(x) > 1 .or. distribution%pairs%unsized) then
      if (.not. fits(shape(x, c_size_t), distribution, made, stat)) return
    end if
    handle = distribution%handle
    if (c_associated(made)) handle = made
    if (asked(parallel)) then
      call check(c_par_fill_f64(sampler%handle, at, size(x, kind=c_size_t), handle), stat)
    else
      call check(c_fill_f64(sampler%handle, at, size(x, kind=c_size_t), handle), stat)
    end if
    if (c_associated(made)) call c_distribution_free(made)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Adds to each element of x the value that a fill would write there.
  subroutine add_f64(sampler, x, distribution, rest_by_name, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), target :: x(..)
    type(simd_normal_distribution), intent(in) :: distribution
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at, handle, made
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    made = c_null_ptr
    if (rank(x) > 1 .or. distribution%pairs%unsized) then
      if (.not. fits(shape(x, c_size_t), distribution, made, stat)) return
    end if
    handle = distribution%handle
    if (c_associated(made)) handle = made
    call check(c_add_f64(sampler%handle, at, size(x, kind=c_size_t), handle), stat)
    if (c_associated(made)) call c_distribution_free(made)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Fills x with normal samples that cannot be repeated.
  subroutine fill_unseeded_f64(x, mu, sigma, rest_by_name, stat)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    call check(c_fill_unseeded_f64(at, size(x, kind=c_size_t), mu, sigma), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Replaces each probability with its standard normal quantile.
  subroutine quantile_f64(x, rest_by_name, stat)
    real(c_double), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    call check(c_quantile_f64(at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> The same, on the back end of a sampler. It draws nothing.
  subroutine sampler_quantile_f64(sampler, x, rest_by_name, stat)
    type(simd_normal_sampler), intent(in) :: sampler
    real(c_double), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    call check(c_sampler_quantile_f64(sampler%handle, at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Fills x with normal samples of mean 0 and deviation 1.
  subroutine fill_standard_f64(sampler, x, rest_by_name, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    real(c_double), parameter :: mu = 0, sigma = 1
    if (present(rest_by_name)) continue
    call fill_normal_f64(sampler, x, mu, sigma, stat=stat, parallel=parallel)
  end subroutine

  !> One normal sample: the value that a fill would write next.
  function normal_f64(sampler, mu, sigma, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double) :: res
    if (present(rest_by_name)) continue
    res = 0
    call check(c_normal_f64(sampler%handle, mu, sigma, res), stat)
  end function

  !> One truncated normal sample: the value that a fill would write next, by rejection.
  function truncated_normal_f64(sampler, mu, sigma, low, high, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(in) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double) :: res
    if (present(rest_by_name)) continue
    res = 0
    call check(c_truncated_normal_f64(sampler%handle, mu, sigma, low, high, res), stat)
  end function

  !> One gamma sample: the value that a fill would write next.
  function gamma_f64(sampler, shape, scale, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(in) :: shape, scale
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double) :: res
    if (present(rest_by_name)) continue
    res = 0
    call check(c_gamma_f64(sampler%handle, shape, scale, res), stat)
  end function

  !> The normal, sampled by the default method or by the one that is given.
  function normal_new_f64(mu, sigma, method, stat) result(res)
    real(c_double), intent(in) :: mu, sigma
    integer(c_int), intent(in), optional :: method
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_normal_new_f64(mu, sigma, or_auto(method), res%handle), stat)
  end function

  !> The log normal distribution, as in C.
  function log_normal_new_f64(mu, sigma, rest_by_name, stat, method) result(res)
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_log_normal_new_f64(mu, sigma, res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> The truncated by rejection distribution, as in C.
  function truncated_by_rejection_new_f64(mu, sigma, low, high, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_truncated_by_rejection_new_f64(mu, sigma, low, high, res%handle), stat)
  end function

  !> The truncated normal distribution, as in C.
  function truncated_normal_new_f64(mu, sigma, low, high, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_truncated_normal_new_f64(mu, sigma, low, high, res%handle), stat)
  end function

  !> The uniform distribution, as in C.
  function uniform_new_f64(low, high, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_uniform_new_f64(low, high, res%handle), stat)
  end function

  !> The exponential distribution, as in C.
  function exponential_new_f64(rate, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: rate
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_exponential_new_f64(rate, res%handle), stat)
  end function

  !> The gamma distribution, as in C.
  function gamma_new_f64(shape, scale, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: shape, scale
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_gamma_new_f64(shape, scale, res%handle), stat)
  end function

  !> The chi squared distribution, as in C.
  function chi_squared_new_f64(k, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: k
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_chi_squared_new_f64(k, res%handle), stat)
  end function

  !> The student t distribution, as in C.
  function student_t_new_f64(nu, rest_by_name, stat) result(res)
    real(c_double), intent(in) :: nu
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_student_t_new_f64(nu, res%handle), stat)
  end function

  !> A normal for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function normal_each_new_f64(mu, sigma, rest_by_name, stat, cycled, repeat_each, method) result(res)
    real(c_double), intent(in), dimension(..) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_double), allocatable, dimension(:) :: mus, sigmas
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f64('mu', mu, mus, res%pairs, stat)) return
    if (.not. copied_f64('sigma', sigma, sigmas, res%pairs, stat)) return
    call check(c_normal_each_new_f64( &
               mus, size(mus, kind=c_size_t), &
               sigmas, size(sigmas, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, method, cycled=cycled)
  end function

  !> A log normal for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function log_normal_each_new_f64(mu, sigma, rest_by_name, stat, cycled, repeat_each, method) result(res)
    real(c_double), intent(in), dimension(..) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_double), allocatable, dimension(:) :: mus, sigmas
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f64('mu', mu, mus, res%pairs, stat)) return
    if (.not. copied_f64('sigma', sigma, sigmas, res%pairs, stat)) return
    call check(c_log_normal_each_new_f64( &
               mus, size(mus, kind=c_size_t), &
               sigmas, size(sigmas, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, method, cycled=cycled)
  end function

  !> A truncated normal for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function truncated_normal_each_new_f64(mu, sigma, low, high, rest_by_name, stat, cycled, repeat_each) result(res)
    real(c_double), intent(in), dimension(..) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    type(simd_normal_distribution) :: res
    real(c_double), allocatable, dimension(:) :: mus, sigmas, lows, highs
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f64('mu', mu, mus, res%pairs, stat)) return
    if (.not. copied_f64('sigma', sigma, sigmas, res%pairs, stat)) return
    if (.not. copied_f64('low', low, lows, res%pairs, stat)) return
    if (.not. copied_f64('high', high, highs, res%pairs, stat)) return
    call check(c_truncated_normal_each_new_f64( &
               mus, size(mus, kind=c_size_t), &
               sigmas, size(sigmas, kind=c_size_t), &
               lows, size(lows, kind=c_size_t), &
               highs, size(highs, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, cycled=cycled)
  end function

  !> A gamma for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function gamma_each_new_f64(shape, scale, rest_by_name, stat, cycled, repeat_each) result(res)
    real(c_double), intent(in), dimension(..) :: shape, scale
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    type(simd_normal_distribution) :: res
    real(c_double), allocatable, dimension(:) :: shapes, scales
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f64('shape', shape, shapes, res%pairs, stat)) return
    if (.not. copied_f64('scale', scale, scales, res%pairs, stat)) return
    call check(c_gamma_each_new_f64( &
               shapes, size(shapes, kind=c_size_t), &
               scales, size(scales, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, cycled=cycled)
  end function

  !> The normal of vectors. Each correlation may be off by tolerance.
  function multivariate_new_f64(mean, covariance, tolerance, rest_by_name, stat, method) result(res)
    real(c_double), intent(in) :: mean(:), covariance(:, :)
    real(c_double), intent(in), optional :: tolerance
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    real(c_double) :: allowed
    real(c_double), allocatable :: rows(:, :)
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    allowed = 0
    if (present(tolerance)) allowed = tolerance
    if (.not. by_rows_f64('covariance', covariance, size(mean), rows, stat)) return
    call check(c_multivariate_new_f64(mean, rows, size(mean, kind=c_size_t), &
                                      allowed, res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> The normal of vectors mean + matmul(lower, z), where lower(i, j) is 0 for j > i.
  function multivariate_from_cholesky_f64(mean, lower, rest_by_name, stat, method) result(res)
    real(c_double), intent(in) :: mean(:), lower(:, :)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_double), allocatable :: rows(:, :)
    if (present(rest_by_name)) continue
    if (.not. by_rows_f64('lower', lower, size(mean), rows, stat)) return
    call check(c_multivariate_from_cholesky_f64(mean, rows, size(mean, kind=c_size_t), res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> The normal of vectors whose covariance is the inverse of precision.
  function multivariate_from_precision_f64(mean, precision, rest_by_name, stat, method) result(res)
    real(c_double), intent(in) :: mean(:), precision(:, :)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_double), allocatable :: rows(:, :)
    if (present(rest_by_name)) continue
    if (.not. by_rows_f64('precision', precision, size(mean), rows, stat)) return
    call check(c_multivariate_from_precision_f64(mean, rows, size(mean, kind=c_size_t), res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> Draws that give the values of a fill, from where a sampler stands. That moves to an unrelated
  !> stream, so it never repeats them.
  function simd_normal_draws_new_f64(sampler, distribution, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    type(simd_normal_distribution), intent(in) :: distribution
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_draws_f64) :: res
    if (present(rest_by_name)) continue
    call check(c_draws_new_f64(sampler%handle, distribution%handle, res%handle), stat)
  end function

  !> The next value. It stops the program if the draws have not been made.
  function draw_f64(draws) result(res)
    type(simd_normal_draws_f64), intent(inout) :: draws
    real(c_double) :: res
    type(cursor), pointer :: at
    real(c_double), pointer :: value
    if (.not. c_associated(draws%handle)) call check(c_draws_refill_f64(draws%handle))
    call c_f_pointer(draws%handle, at)
    if (at%next == at%end) call check(c_draws_refill_f64(draws%handle))
    call c_f_pointer(transfer(at%next, c_null_ptr), value)
    at%next = at%next + c_sizeof(res)
    res = value
  end function

  !> A new sampler: the one that a fill of as many values as have been drawn would have left.
  function draws_sampler_f64(draws, stat) result(res)
    type(simd_normal_draws_f64), intent(in) :: draws
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    call check(c_draws_sampler_f64(draws%handle, res%handle), stat)
  end function

  function clone_draws_f64(draws, stat) result(res)
    type(simd_normal_draws_f64), intent(in) :: draws
    integer, intent(out), optional :: stat
    type(simd_normal_draws_f64) :: res
    call check(c_draws_clone_f64(draws%handle, res%handle), stat)
  end function

  subroutine free_draws_f64(draws)
    type(simd_normal_draws_f64), intent(inout) :: draws
    call c_draws_free_f64(draws%handle)
    draws%handle = c_null_ptr
  end subroutine

  !> Fills x from a SIMD_NORMAL_FAMILY_, whose parameters are scalars or arrays, in the order of
  !> its `_new`. They are read during the call, and only a section with gaps is copied.
  !> For arrays that are shorter than x, each value serves `repeat_each` neighbours, and if `cycled`
  !> they start again when they end.
  subroutine fill_each_f64(sampler, x, family, first, second, third, fourth, &
                           rest_by_name, method, stat, cycled, repeat_each)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_double), intent(inout), target :: x(..)
    integer(c_int), intent(in) :: family
    real(c_double), intent(in), target :: first(..)
    real(c_double), intent(in), target, optional, dimension(..) :: second, third, fourth
    type(by_name), intent(in), optional :: rest_by_name
    integer(c_int), intent(in), optional :: method
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    real(c_double), allocatable, target, dimension(:) :: copy, firsts, seconds, thirds, fourths
    type(place) :: places(4)
    type(c_ptr) :: at
    type(pairing) :: pairs
    integer(c_size_t) :: n, given
    logical :: ok, cycles
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(pairs, repeat_each, stat)) return
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    n = size(x, kind=c_size_t)
    given = 1
    places = place(c_null_ptr, 1)
    if (.not. located_f64('first', first, firsts, places(1), pairs, n, stat)) return
    if (present(second)) then
      if (.not. located_f64('second', second, seconds, places(2), pairs, n, stat)) return
      given = 2
    end if
    if (present(third)) then
      if (.not. located_f64('third', third, thirds, places(3), pairs, n, stat)) return
      given = 3
    end if
    if (present(fourth)) then
      if (.not. located_f64('fourth', fourth, fourths, places(4), pairs, n, stat)) return
      given = 4
    end if
    cycles = .false.
    if (rank(x) > 1) then
      if (.not. pairs_up(shape(x, c_size_t), pairs, maxval(places%len), cycles, stat)) return
    end if
    call check(c_fill_each_repeating_f64(sampler%handle, at, n, family, or_auto(method), places, given, &
                                       pairs%neighbours, logical(cycles .or. asked(cycled), c_bool)), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Finds where a parameter's values lie side by side, unless it is refused.
  logical function located_f64(name, x, copy, at, pairs, filled, stat) result(res)
    character(len=*), intent(in) :: name
    real(c_double), intent(in), target :: x(..)
    real(c_double), allocatable, intent(inout), target :: copy(:)
    type(place), intent(out) :: at
    type(pairing), intent(inout) :: pairs
    integer(c_size_t), intent(in) :: filled
    integer, intent(out), optional :: stat
    at = place(c_null_ptr, 0)
    ! With nothing to fill, a parameter of unknown size may be empty.
    res = filled == 0 .and. is_unsized_f64(x)
    if (res) return
    call check_size_f64(name, x, res, stat)
    if (res .and. rank(x) > 1) res = agrees(name, shape(x, c_size_t), pairs, stat)
    if (.not. res) return
    at%len = size(x, kind=c_size_t)
    if (at%len == 0) return
    if (is_contiguous(x)) then
      at%values = c_loc(x)
    else
      call gather_f64(name, x, copy, stat)
      res = allocated(copy)
      if (res) at%values = c_loc(copy)
    end if
  end function

  !> Turns the standard normals in x into samples of a multivariate normal. Vectors lie along its first dimension.
  subroutine correlate_f64(distribution, x, rest_by_name, stat)
    type(simd_normal_distribution), intent(in) :: distribution
    real(c_double), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (ok .and. rank(x) > 1) ok = holds('vectors', shape(x, c_size_t), dimension_or_1(distribution), stat)
    if (.not. ok) return
    call check(c_correlate_f64(distribution%handle, at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Turns the standard normals in x into samples of a multivariate normal. Vectors lie along its last dimension.
  subroutine correlate_planar_f64(distribution, x, rest_by_name, stat)
    type(simd_normal_distribution), intent(in) :: distribution
    real(c_double), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (ok .and. rank(x) > 1) ok = holds_planes(shape(x, c_size_t), dimension_or_1(distribution), stat)
    if (.not. ok) return
    call check(c_correlate_planar_f64(distribution%handle, at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> The same with no distribution made. For vectors of n, covariances is (n, n) or has a matrix for each,
  !> as (n, n, m), and means is (n) or has a column for each.
  subroutine correlate_each_f64(x, means, covariances, rest_by_name, stat)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in), target :: means(..), covariances(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target, dimension(:) :: copy, terms, entries
    type(place) :: places(2)
    type(pairing) :: unused(2)
    type(c_ptr) :: at
    integer(c_size_t) :: n, filled
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    filled = size(x, kind=c_size_t)
    if (.not. are_square('covariances', shape(covariances, c_size_t), n, stat)) return
    if (.not. located_f64('means', means, terms, places(1), unused(1), filled, stat)) return
    if (.not. located_f64('covariances', covariances, entries, places(2), unused(2), filled, stat)) return
    if (rank(x) > 1) ok = holds('vectors', shape(x, c_size_t), n, stat)
    if (ok .and. rank(means) > 1) ok = holds('vectors', shape(means, c_size_t), n, stat, 'means')
    if (ok) ok = stacked_alike('means', shape(means, c_size_t), 1, shape(x, c_size_t), stat)
    if (ok) ok = stacked_alike('covariances', shape(covariances, c_size_t), 2, shape(x, c_size_t), stat)
    if (.not. ok) return
    call check(c_correlate_each_f64(at, filled, n, places(1)%values, places(1)%len, places(2)%values, places(2)%len), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> The same with no distribution made. For vectors of n, precisions is (n, n) or has a matrix for each,
  !> as (n, n, m), and linear_terms is (n) or has a column for each.
  subroutine correlate_canonical_f64(x, linear_terms, precisions, rest_by_name, stat)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in), target :: linear_terms(..), precisions(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target, dimension(:) :: copy, terms, entries
    type(place) :: places(2)
    type(pairing) :: unused(2)
    type(c_ptr) :: at
    integer(c_size_t) :: n, filled
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    filled = size(x, kind=c_size_t)
    if (.not. are_square('precisions', shape(precisions, c_size_t), n, stat)) return
    if (.not. located_f64('linear_terms', linear_terms, terms, places(1), unused(1), filled, stat)) return
    if (.not. located_f64('precisions', precisions, entries, places(2), unused(2), filled, stat)) return
    if (rank(x) > 1) ok = holds('vectors', shape(x, c_size_t), n, stat)
    if (ok .and. rank(linear_terms) > 1) ok = holds('vectors', shape(linear_terms, c_size_t), n, stat, 'linear_terms')
    if (ok) ok = stacked_alike('linear_terms', shape(linear_terms, c_size_t), 1, shape(x, c_size_t), stat)
    if (ok) ok = stacked_alike('precisions', shape(precisions, c_size_t), 2, shape(x, c_size_t), stat)
    if (.not. ok) return
    call check(c_correlate_canonical_f64(at, filled, n, places(1)%values, places(1)%len, places(2)%values, places(2)%len), stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Whether x is an assumed-size array. gfortran makes two kinds of empty array look the same: an
  !> expression, and a section that ends two before its start, as x(2:0).
  pure logical function is_unsized_f64(x) result(res)
    real(c_double), intent(in) :: x(..)
    res = .false.
    if (rank(x) > 0) res = size(x, rank(x), c_size_t) < 0
  end function

  pure subroutine check_size_f64(name, x, ok, stat)
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: x(..)
    logical, intent(out) :: ok
    integer, intent(out), optional :: stat
    ok = .not. is_unsized_f64(x)
    if (ok) return
    call refuse(SIMD_NORMAL_BAD_LENGTH, name//' is an assumed-size array, whose length is unknown: '// &
                'pass a section, such as '//name//'(1:n). If it is an empty section '//name//'(i:j), pass '// &
                name//'(i:max(j, i - 1))', stat)
  end subroutine

  !> The elements of x, whose size is known, in order. There is no copy if memory is short.
  pure subroutine gather_f64(name, x, copy, stat)
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: x(..)
    real(c_double), allocatable, intent(out) :: copy(:)
    integer, intent(out), optional :: stat
    integer(c_size_t) :: at, i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15
    integer :: failed
    allocate (copy(size(x, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of '//name, stat)
      return
    end if
    at = 0
    select rank (x)
    rank (0)
        at = at + 1
        copy(at) = x
    rank (1)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1)
      end do
    rank (2)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2)
      end do; end do
    rank (3)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3)
      end do; end do; end do
    rank (4)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4)
      end do; end do; end do; end do
    rank (5)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5)
      end do; end do; end do; end do; end do
    rank (6)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6)
      end do; end do; end do; end do; end do; end do
    rank (7)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7)
      end do; end do; end do; end do; end do; end do; end do
    rank (8)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8)
      end do; end do; end do; end do; end do; end do; end do; end do
    rank (9)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9)
      end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (10)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (11)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (12)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (13)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (14)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (15)
      do i15 = lbound(x, 15, c_size_t), ubound(x, 15, c_size_t)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    end select
  end subroutine

  !> Copies a parameter for each element, unless it is refused. One of unknown size counts as empty,
  !> and is refused only when there is something to fill.
  logical function copied_f64(name, x, copy, pairs, stat) result(res)
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: x(..)
    real(c_double), allocatable, intent(out) :: copy(:)
    type(pairing), intent(inout) :: pairs
    integer, intent(out), optional :: stat
    if (is_unsized_f64(x)) then
      allocate (copy(0))
      pairs%unsized = .true.
    else if (agrees(name, shape(x, c_size_t), pairs, stat)) then
      call gather_f64(name, x, copy, stat)
    end if
    res = allocated(copy)
  end function

  !> Finds where the elements of x lie side by side: in x itself, or else in a copy.
  pure subroutine flatten_f64(x, copy, at, ok, stat)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), allocatable, intent(inout), target :: copy(:)
    type(c_ptr), intent(out) :: at
    logical, intent(out) :: ok
    integer, intent(out), optional :: stat
    at = c_null_ptr
    call check_size_f64('x', x, ok, stat)
    if (.not. ok) return
    if (size(x, kind=c_size_t) == 0) return
    if (is_contiguous(x)) then
      at = c_loc(x)
    else
      call gather_f64('x', x, copy, stat)
      ok = allocated(copy)
      if (ok) at = c_loc(copy)
    end if
  end subroutine

  !> Puts the copy back.
  pure subroutine scatter_f64(x, copy)
    real(c_double), intent(inout) :: x(..)
    real(c_double), intent(in) :: copy(:)
    integer(c_size_t) :: at, i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15
    at = 0
    select rank (x)
    rank (0)
        at = at + 1
        x = copy(at)
    rank (1)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1) = copy(at)
      end do
    rank (2)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2) = copy(at)
      end do; end do
    rank (3)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3) = copy(at)
      end do; end do; end do
    rank (4)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4) = copy(at)
      end do; end do; end do; end do
    rank (5)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5) = copy(at)
      end do; end do; end do; end do; end do
    rank (6)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6) = copy(at)
      end do; end do; end do; end do; end do; end do
    rank (7)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7) = copy(at)
      end do; end do; end do; end do; end do; end do; end do
    rank (8)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do
    rank (9)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (10)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (11)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (12)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (13)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (14)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (15)
      do i15 = lbound(x, 15, c_size_t), ubound(x, 15, c_size_t)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    end select
  end subroutine

  !> A matrix in C's order, unless it is not n by n or memory is short.
  logical function by_rows_f64(name, matrix, n, rows, stat) result(res)
    character(len=*), intent(in) :: name
    real(c_double), intent(in) :: matrix(:, :)
    integer, intent(in) :: n
    real(c_double), allocatable, intent(out) :: rows(:, :)
    integer, intent(out), optional :: stat
    integer :: failed
    res = square(name, shape(matrix), n, stat)
    if (.not. res) return
    allocate (rows(n, n), stat=failed)
    res = failed == 0
    if (res) rows(:, :) = transpose(matrix)
    if (.not. res) call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of '//name, stat)
  end function

  !> Fills x with normal samples, by the default method.
  subroutine fill_normal_f32(sampler, x, mu, sigma, rest_by_name, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    if (asked(parallel)) then
      call check(c_par_fill_normal_f32(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    else
      call check(c_fill_normal_f32(sampler%handle, at, size(x, kind=c_size_t), mu, sigma), stat)
    end if
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Fills x from a distribution of its kind. Vectors lie along its first dimension.
  subroutine fill_f32(sampler, x, distribution, rest_by_name, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), target :: x(..)
    type(simd_normal_distribution), intent(in) :: distribution
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at, handle, made
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    made = c_null_ptr
    if (rank(x) > 1 .or. distribution%pairs%unsized) then
      if (.not. fits(shape(x, c_size_t), distribution, made, stat)) return
    end if
    handle = distribution%handle
    if (c_associated(made)) handle = made
    if (asked(parallel)) then
      call check(c_par_fill_f32(sampler%handle, at, size(x, kind=c_size_t), handle), stat)
    else
      call check(c_fill_f32(sampler%handle, at, size(x, kind=c_size_t), handle), stat)
    end if
    if (c_associated(made)) call c_distribution_free(made)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Adds to each element of x the value that a fill would write there.
  subroutine add_f32(sampler, x, distribution, rest_by_name, stat)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), target :: x(..)
    type(simd_normal_distribution), intent(in) :: distribution
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at, handle, made
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    made = c_null_ptr
    if (rank(x) > 1 .or. distribution%pairs%unsized) then
      if (.not. fits(shape(x, c_size_t), distribution, made, stat)) return
    end if
    handle = distribution%handle
    if (c_associated(made)) handle = made
    call check(c_add_f32(sampler%handle, at, size(x, kind=c_size_t), handle), stat)
    if (c_associated(made)) call c_distribution_free(made)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Fills x with normal samples that cannot be repeated.
  subroutine fill_unseeded_f32(x, mu, sigma, rest_by_name, stat)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    call check(c_fill_unseeded_f32(at, size(x, kind=c_size_t), mu, sigma), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Replaces each probability with its standard normal quantile.
  subroutine quantile_f32(x, rest_by_name, stat)
    real(c_float), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    call check(c_quantile_f32(at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> The same, on the back end of a sampler. It draws nothing.
  subroutine sampler_quantile_f32(sampler, x, rest_by_name, stat)
    type(simd_normal_sampler), intent(in) :: sampler
    real(c_float), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    call check(c_sampler_quantile_f32(sampler%handle, at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Fills x with normal samples of mean 0 and deviation 1.
  subroutine fill_standard_f32(sampler, x, rest_by_name, stat, parallel)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: parallel
    real(c_float), parameter :: mu = 0, sigma = 1
    if (present(rest_by_name)) continue
    call fill_normal_f32(sampler, x, mu, sigma, stat=stat, parallel=parallel)
  end subroutine

  !> One normal sample: the value that a fill would write next.
  function normal_f32(sampler, mu, sigma, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float) :: res
    if (present(rest_by_name)) continue
    res = 0
    call check(c_normal_f32(sampler%handle, mu, sigma, res), stat)
  end function

  !> One truncated normal sample: the value that a fill would write next, by rejection.
  function truncated_normal_f32(sampler, mu, sigma, low, high, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(in) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float) :: res
    if (present(rest_by_name)) continue
    res = 0
    call check(c_truncated_normal_f32(sampler%handle, mu, sigma, low, high, res), stat)
  end function

  !> One gamma sample: the value that a fill would write next.
  function gamma_f32(sampler, shape, scale, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(in) :: shape, scale
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float) :: res
    if (present(rest_by_name)) continue
    res = 0
    call check(c_gamma_f32(sampler%handle, shape, scale, res), stat)
  end function

  !> The normal, sampled by the default method or by the one that is given.
  function normal_new_f32(mu, sigma, method, stat) result(res)
    real(c_float), intent(in) :: mu, sigma
    integer(c_int), intent(in), optional :: method
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    call check(c_normal_new_f32(mu, sigma, or_auto(method), res%handle), stat)
  end function

  !> The log normal distribution, as in C.
  function log_normal_new_f32(mu, sigma, rest_by_name, stat, method) result(res)
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_log_normal_new_f32(mu, sigma, res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> The truncated by rejection distribution, as in C.
  function truncated_by_rejection_new_f32(mu, sigma, low, high, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_truncated_by_rejection_new_f32(mu, sigma, low, high, res%handle), stat)
  end function

  !> The truncated normal distribution, as in C.
  function truncated_normal_new_f32(mu, sigma, low, high, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_truncated_normal_new_f32(mu, sigma, low, high, res%handle), stat)
  end function

  !> The uniform distribution, as in C.
  function uniform_new_f32(low, high, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_uniform_new_f32(low, high, res%handle), stat)
  end function

  !> The exponential distribution, as in C.
  function exponential_new_f32(rate, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: rate
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_exponential_new_f32(rate, res%handle), stat)
  end function

  !> The gamma distribution, as in C.
  function gamma_new_f32(shape, scale, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: shape, scale
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_gamma_new_f32(shape, scale, res%handle), stat)
  end function

  !> The chi squared distribution, as in C.
  function chi_squared_new_f32(k, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: k
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_chi_squared_new_f32(k, res%handle), stat)
  end function

  !> The student t distribution, as in C.
  function student_t_new_f32(nu, rest_by_name, stat) result(res)
    real(c_float), intent(in) :: nu
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    call check(c_student_t_new_f32(nu, res%handle), stat)
  end function

  !> A normal for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function normal_each_new_f32(mu, sigma, rest_by_name, stat, cycled, repeat_each, method) result(res)
    real(c_float), intent(in), dimension(..) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_float), allocatable, dimension(:) :: mus, sigmas
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f32('mu', mu, mus, res%pairs, stat)) return
    if (.not. copied_f32('sigma', sigma, sigmas, res%pairs, stat)) return
    call check(c_normal_each_new_f32( &
               mus, size(mus, kind=c_size_t), &
               sigmas, size(sigmas, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, method, cycled=cycled)
  end function

  !> A log normal for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function log_normal_each_new_f32(mu, sigma, rest_by_name, stat, cycled, repeat_each, method) result(res)
    real(c_float), intent(in), dimension(..) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_float), allocatable, dimension(:) :: mus, sigmas
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f32('mu', mu, mus, res%pairs, stat)) return
    if (.not. copied_f32('sigma', sigma, sigmas, res%pairs, stat)) return
    call check(c_log_normal_each_new_f32( &
               mus, size(mus, kind=c_size_t), &
               sigmas, size(sigmas, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, method, cycled=cycled)
  end function

  !> A truncated normal for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function truncated_normal_each_new_f32(mu, sigma, low, high, rest_by_name, stat, cycled, repeat_each) result(res)
    real(c_float), intent(in), dimension(..) :: mu, sigma, low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    type(simd_normal_distribution) :: res
    real(c_float), allocatable, dimension(:) :: mus, sigmas, lows, highs
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f32('mu', mu, mus, res%pairs, stat)) return
    if (.not. copied_f32('sigma', sigma, sigmas, res%pairs, stat)) return
    if (.not. copied_f32('low', low, lows, res%pairs, stat)) return
    if (.not. copied_f32('high', high, highs, res%pairs, stat)) return
    call check(c_truncated_normal_each_new_f32( &
               mus, size(mus, kind=c_size_t), &
               sigmas, size(sigmas, kind=c_size_t), &
               lows, size(lows, kind=c_size_t), &
               highs, size(highs, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, cycled=cycled)
  end function

  !> A gamma for each element. Each parameter is a scalar or an array, and is copied.
  !> For a longer x, each value serves `repeat_each` neighbours, and if `cycled` they start again when they end.
  function gamma_each_new_f32(shape, scale, rest_by_name, stat, cycled, repeat_each) result(res)
    real(c_float), intent(in), dimension(..) :: shape, scale
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    type(simd_normal_distribution) :: res
    real(c_float), allocatable, dimension(:) :: shapes, scales
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(res%pairs, repeat_each, stat)) return
    if (.not. copied_f32('shape', shape, shapes, res%pairs, stat)) return
    if (.not. copied_f32('scale', scale, scales, res%pairs, stat)) return
    call check(c_gamma_each_new_f32( &
               shapes, size(shapes, kind=c_size_t), &
               scales, size(scales, kind=c_size_t), &
               res%handle), stat)
    call adjust(res, stat, cycled=cycled)
  end function

  !> The normal of vectors. Each correlation may be off by tolerance.
  function multivariate_new_f32(mean, covariance, tolerance, rest_by_name, stat, method) result(res)
    real(c_float), intent(in) :: mean(:), covariance(:, :)
    real(c_float), intent(in), optional :: tolerance
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    real(c_float) :: allowed
    real(c_float), allocatable :: rows(:, :)
    type(simd_normal_distribution) :: res
    if (present(rest_by_name)) continue
    allowed = 0
    if (present(tolerance)) allowed = tolerance
    if (.not. by_rows_f32('covariance', covariance, size(mean), rows, stat)) return
    call check(c_multivariate_new_f32(mean, rows, size(mean, kind=c_size_t), &
                                      allowed, res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> The normal of vectors mean + matmul(lower, z), where lower(i, j) is 0 for j > i.
  function multivariate_from_cholesky_f32(mean, lower, rest_by_name, stat, method) result(res)
    real(c_float), intent(in) :: mean(:), lower(:, :)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_float), allocatable :: rows(:, :)
    if (present(rest_by_name)) continue
    if (.not. by_rows_f32('lower', lower, size(mean), rows, stat)) return
    call check(c_multivariate_from_cholesky_f32(mean, rows, size(mean, kind=c_size_t), res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> The normal of vectors whose covariance is the inverse of precision.
  function multivariate_from_precision_f32(mean, precision, rest_by_name, stat, method) result(res)
    real(c_float), intent(in) :: mean(:), precision(:, :)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int), intent(in), optional :: method
    type(simd_normal_distribution) :: res
    real(c_float), allocatable :: rows(:, :)
    if (present(rest_by_name)) continue
    if (.not. by_rows_f32('precision', precision, size(mean), rows, stat)) return
    call check(c_multivariate_from_precision_f32(mean, rows, size(mean, kind=c_size_t), res%handle), stat)
    call adjust(res, stat, method)
  end function

  !> Draws that give the values of a fill, from where a sampler stands. That moves to an unrelated
  !> stream, so it never repeats them.
  function simd_normal_draws_new_f32(sampler, distribution, rest_by_name, stat) result(res)
    type(simd_normal_sampler), intent(inout) :: sampler
    type(simd_normal_distribution), intent(in) :: distribution
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    type(simd_normal_draws_f32) :: res
    if (present(rest_by_name)) continue
    call check(c_draws_new_f32(sampler%handle, distribution%handle, res%handle), stat)
  end function

  !> The next value. It stops the program if the draws have not been made.
  function draw_f32(draws) result(res)
    type(simd_normal_draws_f32), intent(inout) :: draws
    real(c_float) :: res
    type(cursor), pointer :: at
    real(c_float), pointer :: value
    if (.not. c_associated(draws%handle)) call check(c_draws_refill_f32(draws%handle))
    call c_f_pointer(draws%handle, at)
    if (at%next == at%end) call check(c_draws_refill_f32(draws%handle))
    call c_f_pointer(transfer(at%next, c_null_ptr), value)
    at%next = at%next + c_sizeof(res)
    res = value
  end function

  !> A new sampler: the one that a fill of as many values as have been drawn would have left.
  function draws_sampler_f32(draws, stat) result(res)
    type(simd_normal_draws_f32), intent(in) :: draws
    integer, intent(out), optional :: stat
    type(simd_normal_sampler) :: res
    call check(c_draws_sampler_f32(draws%handle, res%handle), stat)
  end function

  function clone_draws_f32(draws, stat) result(res)
    type(simd_normal_draws_f32), intent(in) :: draws
    integer, intent(out), optional :: stat
    type(simd_normal_draws_f32) :: res
    call check(c_draws_clone_f32(draws%handle, res%handle), stat)
  end function

  subroutine free_draws_f32(draws)
    type(simd_normal_draws_f32), intent(inout) :: draws
    call c_draws_free_f32(draws%handle)
    draws%handle = c_null_ptr
  end subroutine

  !> Fills x from a SIMD_NORMAL_FAMILY_, whose parameters are scalars or arrays, in the order of
  !> its `_new`. They are read during the call, and only a section with gaps is copied.
  !> For arrays that are shorter than x, each value serves `repeat_each` neighbours, and if `cycled`
  !> they start again when they end.
  subroutine fill_each_f32(sampler, x, family, first, second, third, fourth, &
                           rest_by_name, method, stat, cycled, repeat_each)
    type(simd_normal_sampler), intent(inout) :: sampler
    real(c_float), intent(inout), target :: x(..)
    integer(c_int), intent(in) :: family
    real(c_float), intent(in), target :: first(..)
    real(c_float), intent(in), target, optional, dimension(..) :: second, third, fourth
    type(by_name), intent(in), optional :: rest_by_name
    integer(c_int), intent(in), optional :: method
    integer, intent(out), optional :: stat
    logical, intent(in), optional :: cycled
    integer, intent(in), optional :: repeat_each
    real(c_float), allocatable, target, dimension(:) :: copy, firsts, seconds, thirds, fourths
    type(place) :: places(4)
    type(c_ptr) :: at
    type(pairing) :: pairs
    integer(c_size_t) :: n, given
    logical :: ok, cycles
    if (present(rest_by_name)) continue
    if (.not. has_neighbours(pairs, repeat_each, stat)) return
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    n = size(x, kind=c_size_t)
    given = 1
    places = place(c_null_ptr, 1)
    if (.not. located_f32('first', first, firsts, places(1), pairs, n, stat)) return
    if (present(second)) then
      if (.not. located_f32('second', second, seconds, places(2), pairs, n, stat)) return
      given = 2
    end if
    if (present(third)) then
      if (.not. located_f32('third', third, thirds, places(3), pairs, n, stat)) return
      given = 3
    end if
    if (present(fourth)) then
      if (.not. located_f32('fourth', fourth, fourths, places(4), pairs, n, stat)) return
      given = 4
    end if
    cycles = .false.
    if (rank(x) > 1) then
      if (.not. pairs_up(shape(x, c_size_t), pairs, maxval(places%len), cycles, stat)) return
    end if
    call check(c_fill_each_repeating_f32(sampler%handle, at, n, family, or_auto(method), places, given, &
                                       pairs%neighbours, logical(cycles .or. asked(cycled), c_bool)), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Finds where a parameter's values lie side by side, unless it is refused.
  logical function located_f32(name, x, copy, at, pairs, filled, stat) result(res)
    character(len=*), intent(in) :: name
    real(c_float), intent(in), target :: x(..)
    real(c_float), allocatable, intent(inout), target :: copy(:)
    type(place), intent(out) :: at
    type(pairing), intent(inout) :: pairs
    integer(c_size_t), intent(in) :: filled
    integer, intent(out), optional :: stat
    at = place(c_null_ptr, 0)
    ! With nothing to fill, a parameter of unknown size may be empty.
    res = filled == 0 .and. is_unsized_f32(x)
    if (res) return
    call check_size_f32(name, x, res, stat)
    if (res .and. rank(x) > 1) res = agrees(name, shape(x, c_size_t), pairs, stat)
    if (.not. res) return
    at%len = size(x, kind=c_size_t)
    if (at%len == 0) return
    if (is_contiguous(x)) then
      at%values = c_loc(x)
    else
      call gather_f32(name, x, copy, stat)
      res = allocated(copy)
      if (res) at%values = c_loc(copy)
    end if
  end function

  !> Turns the standard normals in x into samples of a multivariate normal. Vectors lie along its first dimension.
  subroutine correlate_f32(distribution, x, rest_by_name, stat)
    type(simd_normal_distribution), intent(in) :: distribution
    real(c_float), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (ok .and. rank(x) > 1) ok = holds('vectors', shape(x, c_size_t), dimension_or_1(distribution), stat)
    if (.not. ok) return
    call check(c_correlate_f32(distribution%handle, at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Turns the standard normals in x into samples of a multivariate normal. Vectors lie along its last dimension.
  subroutine correlate_planar_f32(distribution, x, rest_by_name, stat)
    type(simd_normal_distribution), intent(in) :: distribution
    real(c_float), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (ok .and. rank(x) > 1) ok = holds_planes(shape(x, c_size_t), dimension_or_1(distribution), stat)
    if (.not. ok) return
    call check(c_correlate_planar_f32(distribution%handle, at, size(x, kind=c_size_t)), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> The same with no distribution made. For vectors of n, covariances is (n, n) or has a matrix for each,
  !> as (n, n, m), and means is (n) or has a column for each.
  subroutine correlate_each_f32(x, means, covariances, rest_by_name, stat)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in), target :: means(..), covariances(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target, dimension(:) :: copy, terms, entries
    type(place) :: places(2)
    type(pairing) :: unused(2)
    type(c_ptr) :: at
    integer(c_size_t) :: n, filled
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    filled = size(x, kind=c_size_t)
    if (.not. are_square('covariances', shape(covariances, c_size_t), n, stat)) return
    if (.not. located_f32('means', means, terms, places(1), unused(1), filled, stat)) return
    if (.not. located_f32('covariances', covariances, entries, places(2), unused(2), filled, stat)) return
    if (rank(x) > 1) ok = holds('vectors', shape(x, c_size_t), n, stat)
    if (ok .and. rank(means) > 1) ok = holds('vectors', shape(means, c_size_t), n, stat, 'means')
    if (ok) ok = stacked_alike('means', shape(means, c_size_t), 1, shape(x, c_size_t), stat)
    if (ok) ok = stacked_alike('covariances', shape(covariances, c_size_t), 2, shape(x, c_size_t), stat)
    if (.not. ok) return
    call check(c_correlate_each_f32(at, filled, n, places(1)%values, places(1)%len, places(2)%values, places(2)%len), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> The same with no distribution made. For vectors of n, precisions is (n, n) or has a matrix for each,
  !> as (n, n, m), and linear_terms is (n) or has a column for each.
  subroutine correlate_canonical_f32(x, linear_terms, precisions, rest_by_name, stat)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in), target :: linear_terms(..), precisions(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target, dimension(:) :: copy, terms, entries
    type(place) :: places(2)
    type(pairing) :: unused(2)
    type(c_ptr) :: at
    integer(c_size_t) :: n, filled
    logical :: ok
    if (present(rest_by_name)) continue
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    filled = size(x, kind=c_size_t)
    if (.not. are_square('precisions', shape(precisions, c_size_t), n, stat)) return
    if (.not. located_f32('linear_terms', linear_terms, terms, places(1), unused(1), filled, stat)) return
    if (.not. located_f32('precisions', precisions, entries, places(2), unused(2), filled, stat)) return
    if (rank(x) > 1) ok = holds('vectors', shape(x, c_size_t), n, stat)
    if (ok .and. rank(linear_terms) > 1) ok = holds('vectors', shape(linear_terms, c_size_t), n, stat, 'linear_terms')
    if (ok) ok = stacked_alike('linear_terms', shape(linear_terms, c_size_t), 1, shape(x, c_size_t), stat)
    if (ok) ok = stacked_alike('precisions', shape(precisions, c_size_t), 2, shape(x, c_size_t), stat)
    if (.not. ok) return
    call check(c_correlate_canonical_f32(at, filled, n, places(1)%values, places(1)%len, places(2)%values, places(2)%len), stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Whether x is an assumed-size array. gfortran makes two kinds of empty array look the same: an
  !> expression, and a section that ends two before its start, as x(2:0).
  pure logical function is_unsized_f32(x) result(res)
    real(c_float), intent(in) :: x(..)
    res = .false.
    if (rank(x) > 0) res = size(x, rank(x), c_size_t) < 0
  end function

  pure subroutine check_size_f32(name, x, ok, stat)
    character(len=*), intent(in) :: name
    real(c_float), intent(in) :: x(..)
    logical, intent(out) :: ok
    integer, intent(out), optional :: stat
    ok = .not. is_unsized_f32(x)
    if (ok) return
    call refuse(SIMD_NORMAL_BAD_LENGTH, name//' is an assumed-size array, whose length is unknown: '// &
                'pass a section, such as '//name//'(1:n). If it is an empty section '//name//'(i:j), pass '// &
                name//'(i:max(j, i - 1))', stat)
  end subroutine

  !> The elements of x, whose size is known, in order. There is no copy if memory is short.
  pure subroutine gather_f32(name, x, copy, stat)
    character(len=*), intent(in) :: name
    real(c_float), intent(in) :: x(..)
    real(c_float), allocatable, intent(out) :: copy(:)
    integer, intent(out), optional :: stat
    integer(c_size_t) :: at, i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15
    integer :: failed
    allocate (copy(size(x, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of '//name, stat)
      return
    end if
    at = 0
    select rank (x)
    rank (0)
        at = at + 1
        copy(at) = x
    rank (1)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1)
      end do
    rank (2)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2)
      end do; end do
    rank (3)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3)
      end do; end do; end do
    rank (4)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4)
      end do; end do; end do; end do
    rank (5)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5)
      end do; end do; end do; end do; end do
    rank (6)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6)
      end do; end do; end do; end do; end do; end do
    rank (7)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7)
      end do; end do; end do; end do; end do; end do; end do
    rank (8)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8)
      end do; end do; end do; end do; end do; end do; end do; end do
    rank (9)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9)
      end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (10)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (11)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (12)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (13)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (14)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (15)
      do i15 = lbound(x, 15, c_size_t), ubound(x, 15, c_size_t)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        copy(at) = x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    end select
  end subroutine

  !> Copies a parameter for each element, unless it is refused. One of unknown size counts as empty,
  !> and is refused only when there is something to fill.
  logical function copied_f32(name, x, copy, pairs, stat) result(res)
    character(len=*), intent(in) :: name
    real(c_float), intent(in) :: x(..)
    real(c_float), allocatable, intent(out) :: copy(:)
    type(pairing), intent(inout) :: pairs
    integer, intent(out), optional :: stat
    if (is_unsized_f32(x)) then
      allocate (copy(0))
      pairs%unsized = .true.
    else if (agrees(name, shape(x, c_size_t), pairs, stat)) then
      call gather_f32(name, x, copy, stat)
    end if
    res = allocated(copy)
  end function

  !> Finds where the elements of x lie side by side: in x itself, or else in a copy.
  pure subroutine flatten_f32(x, copy, at, ok, stat)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), allocatable, intent(inout), target :: copy(:)
    type(c_ptr), intent(out) :: at
    logical, intent(out) :: ok
    integer, intent(out), optional :: stat
    at = c_null_ptr
    call check_size_f32('x', x, ok, stat)
    if (.not. ok) return
    if (size(x, kind=c_size_t) == 0) return
    if (is_contiguous(x)) then
      at = c_loc(x)
    else
      call gather_f32('x', x, copy, stat)
      ok = allocated(copy)
      if (ok) at = c_loc(copy)
    end if
  end subroutine

  !> Puts the copy back.
  pure subroutine scatter_f32(x, copy)
    real(c_float), intent(inout) :: x(..)
    real(c_float), intent(in) :: copy(:)
    integer(c_size_t) :: at, i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15
    at = 0
    select rank (x)
    rank (0)
        at = at + 1
        x = copy(at)
    rank (1)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1) = copy(at)
      end do
    rank (2)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2) = copy(at)
      end do; end do
    rank (3)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3) = copy(at)
      end do; end do; end do
    rank (4)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4) = copy(at)
      end do; end do; end do; end do
    rank (5)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5) = copy(at)
      end do; end do; end do; end do; end do
    rank (6)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6) = copy(at)
      end do; end do; end do; end do; end do; end do
    rank (7)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7) = copy(at)
      end do; end do; end do; end do; end do; end do; end do
    rank (8)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do
    rank (9)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (10)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (11)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (12)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (13)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (14)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    rank (15)
      do i15 = lbound(x, 15, c_size_t), ubound(x, 15, c_size_t)
      do i14 = lbound(x, 14, c_size_t), ubound(x, 14, c_size_t)
      do i13 = lbound(x, 13, c_size_t), ubound(x, 13, c_size_t)
      do i12 = lbound(x, 12, c_size_t), ubound(x, 12, c_size_t)
      do i11 = lbound(x, 11, c_size_t), ubound(x, 11, c_size_t)
      do i10 = lbound(x, 10, c_size_t), ubound(x, 10, c_size_t)
      do i9 = lbound(x, 9, c_size_t), ubound(x, 9, c_size_t)
      do i8 = lbound(x, 8, c_size_t), ubound(x, 8, c_size_t)
      do i7 = lbound(x, 7, c_size_t), ubound(x, 7, c_size_t)
      do i6 = lbound(x, 6, c_size_t), ubound(x, 6, c_size_t)
      do i5 = lbound(x, 5, c_size_t), ubound(x, 5, c_size_t)
      do i4 = lbound(x, 4, c_size_t), ubound(x, 4, c_size_t)
      do i3 = lbound(x, 3, c_size_t), ubound(x, 3, c_size_t)
      do i2 = lbound(x, 2, c_size_t), ubound(x, 2, c_size_t)
      do i1 = lbound(x, 1, c_size_t), ubound(x, 1, c_size_t)
        at = at + 1
        x(i1, i2, i3, i4, i5, i6, i7, i8, i9, i10, i11, i12, i13, i14, i15) = copy(at)
      end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do; end do
    end select
  end subroutine

  !> A matrix in C's order, unless it is not n by n or memory is short.
  logical function by_rows_f32(name, matrix, n, rows, stat) result(res)
    character(len=*), intent(in) :: name
    real(c_float), intent(in) :: matrix(:, :)
    integer, intent(in) :: n
    real(c_float), allocatable, intent(out) :: rows(:, :)
    integer, intent(out), optional :: stat
    integer :: failed
    res = square(name, shape(matrix), n, stat)
    if (.not. res) return
    allocate (rows(n, n), stat=failed)
    res = failed == 0
    if (res) rows(:, :) = transpose(matrix)
    if (.not. res) call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of '//name, stat)
  end function

  !> The key for a seed. A negative integer stands for itself plus 2**64.
  elemental function key_new_i64(seed) result(res)
    integer(c_int64_t), intent(in) :: seed
    type(simd_normal_key) :: res
    res = c_key_new(int(seed, c_int64_t))
  end function

  !> The key for n under this one: for a time step, a particle or a path.
  elemental function key_child_i64(key, n) result(res)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: n
    type(simd_normal_key) :: res
    res = c_key_child(key, int(n, c_int64_t))
  end function

  !> The key for a seed. A negative integer stands for itself plus 2**64.
  elemental function key_new_i32(seed) result(res)
    integer(c_int32_t), intent(in) :: seed
    type(simd_normal_key) :: res
    res = c_key_new(int(seed, c_int64_t))
  end function

  !> The key for n under this one: for a time step, a particle or a path.
  elemental function key_child_i32(key, n) result(res)
    type(simd_normal_key), intent(in) :: key
    integer(c_int32_t), intent(in) :: n
    type(simd_normal_key) :: res
    res = c_key_child(key, int(n, c_int64_t))
  end function

  !> The sampler that a key seeds, for the other distributions.
  function simd_normal_key_sampler(key) result(res)
    type(simd_normal_key), intent(in) :: key
    type(simd_normal_sampler) :: res
    res%handle = c_key_sampler(key)
  end function

  pure subroutine keyed_f64(key, ids, x, a, b, which, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: a, b
    integer(c_int), intent(in) :: which
    integer, intent(out), optional :: stat
    real(c_double), allocatable, target :: copy(:)
    type(c_ptr) :: at
    integer(c_size_t) :: n, number
    integer(c_int) :: status
    logical :: ok
    call flatten_f64(x, copy, at, ok, stat)
    if (.not. ok) return
    n = size(x, kind=c_size_t)
    number = size(ids, kind=c_size_t)
    if (rank(x) > 1 .and. number > 0) then
      if (mod(n, number) == 0 .and. .not. begins_with(shape(x, c_size_t), n/number)) then
        call refuse_shape("each id's values", [n/number], shape(x, c_size_t), stat)
        return
      end if
    end if
    status = SIMD_NORMAL_INTERNAL
    call c_key_fill_for_fortran(key, ids, number, at, n, real(a, c_double), real(b, c_double), which + OF_f64, status)
    call check(status, stat)
    if (allocated(copy)) call scatter_f64(x, copy)
  end subroutine

  !> Fills x with a key's normal samples of mean 0 and deviation 1.
  pure subroutine key_standard_f64(key, x, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    real(c_double), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_double), parameter :: mu = 0, sigma = 1
    if (present(rest_by_name)) continue
    call key_normal_f64(key, x, mu, sigma, stat=stat)
  end subroutine

  !> Fills x with a key's normal samples.
  pure subroutine key_normal_f64(key, x, mu, sigma, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), parameter :: none(0) = 0
    if (present(rest_by_name)) continue
    call keyed_f64(key, none, x, mu, sigma, OF_NORMAL, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_normal_i64_f64(key, ids, x, mu, sigma, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f64(key, wide, x, mu, sigma, OF_NORMAL + OF_CHILDREN, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_normal_i32_f64(key, ids, x, mu, sigma, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int32_t), intent(in) :: ids(:)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f64(key, wide, x, mu, sigma, OF_NORMAL + OF_CHILDREN, stat)
  end subroutine

  !> Fills x with a key's uniform samples.
  pure subroutine key_uniform_f64(key, x, low, high, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), parameter :: none(0) = 0
    if (present(rest_by_name)) continue
    call keyed_f64(key, none, x, low, high, OF_UNIFORM, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_uniform_i64_f64(key, ids, x, low, high, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f64(key, wide, x, low, high, OF_UNIFORM + OF_CHILDREN, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_uniform_i32_f64(key, ids, x, low, high, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int32_t), intent(in) :: ids(:)
    real(c_double), intent(inout), target :: x(..)
    real(c_double), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f64(key, wide, x, low, high, OF_UNIFORM + OF_CHILDREN, stat)
  end subroutine

  pure subroutine keyed_f32(key, ids, x, a, b, which, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: a, b
    integer(c_int), intent(in) :: which
    integer, intent(out), optional :: stat
    real(c_float), allocatable, target :: copy(:)
    type(c_ptr) :: at
    integer(c_size_t) :: n, number
    integer(c_int) :: status
    logical :: ok
    call flatten_f32(x, copy, at, ok, stat)
    if (.not. ok) return
    n = size(x, kind=c_size_t)
    number = size(ids, kind=c_size_t)
    if (rank(x) > 1 .and. number > 0) then
      if (mod(n, number) == 0 .and. .not. begins_with(shape(x, c_size_t), n/number)) then
        call refuse_shape("each id's values", [n/number], shape(x, c_size_t), stat)
        return
      end if
    end if
    status = SIMD_NORMAL_INTERNAL
    call c_key_fill_for_fortran(key, ids, number, at, n, real(a, c_double), real(b, c_double), which + OF_f32, status)
    call check(status, stat)
    if (allocated(copy)) call scatter_f32(x, copy)
  end subroutine

  !> Fills x with a key's normal samples of mean 0 and deviation 1.
  pure subroutine key_standard_f32(key, x, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    real(c_float), intent(inout), target :: x(..)
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    real(c_float), parameter :: mu = 0, sigma = 1
    if (present(rest_by_name)) continue
    call key_normal_f32(key, x, mu, sigma, stat=stat)
  end subroutine

  !> Fills x with a key's normal samples.
  pure subroutine key_normal_f32(key, x, mu, sigma, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), parameter :: none(0) = 0
    if (present(rest_by_name)) continue
    call keyed_f32(key, none, x, mu, sigma, OF_NORMAL, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_normal_i64_f32(key, ids, x, mu, sigma, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f32(key, wide, x, mu, sigma, OF_NORMAL + OF_CHILDREN, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_normal_i32_f32(key, ids, x, mu, sigma, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int32_t), intent(in) :: ids(:)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: mu, sigma
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f32(key, wide, x, mu, sigma, OF_NORMAL + OF_CHILDREN, stat)
  end subroutine

  !> Fills x with a key's uniform samples.
  pure subroutine key_uniform_f32(key, x, low, high, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), parameter :: none(0) = 0
    if (present(rest_by_name)) continue
    call keyed_f32(key, none, x, low, high, OF_UNIFORM, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_uniform_i64_f32(key, ids, x, low, high, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int64_t), intent(in) :: ids(:)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f32(key, wide, x, low, high, OF_UNIFORM + OF_CHILDREN, stat)
  end subroutine

  !> Fills x(:, i) as the child for ids(i) would, and faster.
  pure subroutine children_uniform_i32_f32(key, ids, x, low, high, rest_by_name, stat)
    type(simd_normal_key), intent(in) :: key
    integer(c_int32_t), intent(in) :: ids(:)
    real(c_float), intent(inout), target :: x(..)
    real(c_float), intent(in) :: low, high
    type(by_name), intent(in), optional :: rest_by_name
    integer, intent(out), optional :: stat
    integer(c_int64_t), allocatable :: wide(:)
    integer :: failed
    if (present(rest_by_name)) continue
    allocate (wide(size(ids, kind=c_size_t)), stat=failed)
    if (failed /= 0) then
      call refuse(SIMD_NORMAL_OUT_OF_MEMORY, 'there is no memory for a copy of ids', stat)
      return
    end if
    wide(:) = ids
    call keyed_f32(key, wide, x, low, high, OF_UNIFORM + OF_CHILDREN, stat)
  end subroutine

  !> The extents above 1, and then zeros.
  pure function long_sides(sides) result(res)
    integer(c_size_t), intent(in) :: sides(:)
    integer(c_size_t) :: res(MOST_RANK)
    integer :: axis, taken
    res = 0
    taken = 0
    if (any(sides <= 0)) return
    do axis = 1, size(sides)
      if (sides(axis) == 1) cycle
      taken = taken + 1
      res(taken) = sides(axis)
    end do
  end function

  !> Such as "(1000, 3)", without the zeros, and then blanks.
  pure function listed(sides) result(res)
    integer(c_size_t), intent(in) :: sides(:)
    character(len=22*(MOST_RANK + 1)) :: res
    write (res, '("(", *(i0, :, ", "))') pack(sides, sides /= 0)
    res = trim(res)//')'
  end function

  !> Refuses an array of these sides as a place for groups of `extents`, and names a shape that fits.
  pure subroutine refuse_shape(what, extents, sides, stat, name)
    character(len=*), intent(in) :: what
    character(len=*), intent(in), optional :: name
    integer(c_size_t), intent(in) :: extents(:), sides(:)
    integer, intent(out), optional :: stat
    integer(c_size_t) :: groups
    character(len=20) :: array
    array = 'x'
    if (present(name)) array = name
    groups = max(1_c_size_t, product(sides)/product(extents, extents /= 0))
    call refuse(SIMD_NORMAL_BAD_LENGTH, 'wrong shape: '//what//' of shape '//trim(listed(extents))// &
                ' must lie along the first dimensions, but '//trim(array)//' is '//trim(listed(sides))//': '// &
                trim(listed([extents, groups]))//' would fit', stat)
  end subroutine

  !> Whether groups of n can lie along the first dimension: no other may look as if it were meant.
  !> If not, that is an error.
  logical function holds(what, sides, n, stat, name) result(res)
    character(len=*), intent(in) :: what
    character(len=*), intent(in), optional :: name
    integer(c_size_t), intent(in) :: sides(:), n
    integer, intent(out), optional :: stat
    integer(c_size_t) :: extents(MOST_RANK)
    extents = long_sides(sides)
    res = n <= 1 .or. extents(1) == n .or. all(extents /= n)
    if (.not. res) call refuse_shape(what, [n], sides, stat, name)
  end function

  !> The same for planar vectors, and the last dimension.
  logical function holds_planes(sides, n, stat) result(res)
    integer(c_size_t), intent(in) :: sides(:), n
    integer, intent(out), optional :: stat
    integer(c_size_t) :: extents(MOST_RANK)
    extents = long_sides(sides(size(sides):1:-1))
    res = n <= 1 .or. extents(1) == n .or. all(extents /= n)
    if (res) return
    call refuse(SIMD_NORMAL_BAD_LENGTH, 'wrong shape: planar vectors of shape '//trim(listed([n]))// &
                ' must lie along the last dimension, but x is '//trim(listed(sides)), stat)
  end function

  !> Whether an array of these sides holds n by n matrices, for some n. If not, that is an error.
  logical function are_square(name, sides, n, stat) result(res)
    character(len=*), intent(in) :: name
    integer(c_size_t), intent(in) :: sides(:)
    integer(c_size_t), intent(out) :: n
    integer, intent(out), optional :: stat
    n = 0
    res = size(sides) >= 2
    if (res) n = sides(1)
    if (res) res = sides(2) == n
    if (res) return
    call refuse(SIMD_NORMAL_BAD_LENGTH, 'wrong shape: '//name//' must be (n, n) or (n, n, m), but is '//trim(listed(sides)), stat)
  end function

  !> Whether items, whose own axes are the first so many, are stacked as the vectors of x are. If not, that is an error.
  logical function stacked_alike(name, sides, own, x, stat) result(res)
    character(len=*), intent(in) :: name
    integer(c_size_t), intent(in) :: sides(:), x(:)
    integer, intent(in) :: own
    integer, intent(out), optional :: stat
    integer(c_size_t) :: items(MOST_RANK), vectors(MOST_RANK)
    items = long_sides(sides(own + 1:))
    vectors = long_sides(x(2:))
    res = items(2) == 0 .or. vectors(2) == 0 .or. all(items == vectors)
    if (res) return
    call refuse(SIMD_NORMAL_BAD_LENGTH, 'wrong shape: '//name//' is '//trim(listed(sides))//', but x is '// &
                trim(listed(x))//': their last dimensions must be alike', stat)
  end function

  !> A handle that is not valid is refused later, by the call that it is for.
  integer(c_size_t) function dimension_or_1(distribution) result(res)
    type(simd_normal_distribution), intent(in) :: distribution
    res = 1
    if (c_distribution_dimension(distribution%handle, res) /= SIMD_NORMAL_OK) res = 1
  end function

  !> Whether an array of these sides can take n values of each parameter. If not, that is an error.
  !> `cycles` tells whether its shape shows that they are to start again.
  logical function pairs_up(sides, pairs, n, cycles, stat) result(res)
    integer(c_size_t), intent(in) :: sides(:), n
    type(pairing), intent(in) :: pairs
    logical, intent(out) :: cycles
    integer, intent(out), optional :: stat
    integer(c_size_t) :: rest(size(sides)), extents(MOST_RANK)
    integer :: axis
    cycles = .false.
    res = .true.
    if (any(sides <= 0) .or. count(sides /= 1) < 2) return
    res = holds('neighbours', sides, pairs%neighbours, stat)
    if (.not. (res .and. n > 1 .and. begins_with(sides, pairs%neighbours))) return
    do axis = 1, size(sides)
      rest(axis) = merge(1_c_size_t, sides(axis), product(sides(:axis)) <= pairs%neighbours)
    end do
    extents = long_sides(rest)
    if (extents(2) == 0) return
    if (pairs%extents(1) /= 0) then
      res = all(extents == pairs%extents .or. pairs%extents == 0)
      if (.not. res) call refuse_shape('parameters', pairs%extents, rest, stat)
    else
      res = holds('vectors', rest, n, stat)
      do axis = 2, size(rest)
        if (.not. (res .and. pairs%along(axis) .and. rest(axis) == n .and. any(rest(:axis - 1) /= 1))) cycle
        res = .false.
        call refuse(SIMD_NORMAL_BAD_LENGTH, 'wrong shape: a parameter lies along a later dimension, but x is '// &
                    trim(listed(sides))//': parameters go along the first, so transpose one of the two', stat)
      end do
    end if
    cycles = res .and. begins_with(rest, n) .and. product(rest) > n
  end function

  !> The same for any distribution. `made` is a cycled copy of it if one is needed, or else null.
  logical function fits(sides, distribution, made, stat) result(res)
    integer(c_size_t), intent(in) :: sides(:)
    type(simd_normal_distribution), intent(in) :: distribution
    type(c_ptr), intent(inout) :: made
    integer, intent(out), optional :: stat
    integer(c_size_t) :: n
    logical :: cycles
    n = dimension_or_1(distribution)
    if (distribution%pairs%unsized) then
      res = any(sides <= 0)
      if (.not. res) call refuse(SIMD_NORMAL_BAD_LENGTH, 'x is not empty, but a parameter of distribution was '// &
                                 'empty or an assumed-size array: pass a section, such as sigma(1:n)', stat)
    else if (.not. distribution%pairs%each) then
      res = holds('vectors', sides, n, stat)
    else
      res = pairs_up(sides, distribution%pairs, n/max(1_c_size_t, distribution%pairs%neighbours), cycles, stat)
      if (cycles) call check(c_distribution_cycled(distribution%handle, made))
    end if
  end function

  !> Whether a parameter has the extents of those before it. If not, that is an error.
  logical function agrees(name, sides, pairs, stat) result(res)
    character(len=*), intent(in) :: name
    integer(c_size_t), intent(in) :: sides(:)
    type(pairing), intent(inout) :: pairs
    integer, intent(out), optional :: stat
    integer(c_size_t) :: own(MOST_RANK)
    own = long_sides(sides)
    if (own(2) == 0) pairs%along(:size(sides)) = pairs%along(:size(sides)) .or. sides > 1
    if (own(2) /= 0 .and. pairs%extents(1) == 0) pairs%extents = own
    ! The library refuses different sizes.
    res = own(2) == 0 .or. all(own == pairs%extents) .or. product(sides) /= product(pairs%extents, pairs%extents /= 0)
    if (res) return
    call refuse(SIMD_NORMAL_BAD_LENGTH, 'wrong shape: '//name//' is '//trim(listed(sides))// &
                ', but a parameter before it is '//trim(listed(pairs%extents)), stat)
  end function

  !> Whether the first dimensions of an array of these sides hold n values, as each id needs.
  pure logical function begins_with(sides, n) result(res)
    integer(c_size_t), intent(in) :: sides(:), n
    integer :: axis
    res = count(sides /= 1) < 2 .or. n <= 1
    do axis = 1, size(sides)
      res = res .or. product(sides(:axis)) == n
    end do
  end function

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
    call refuse(SIMD_NORMAL_BAD_LENGTH, message, stat)
  end function

  pure subroutine check(status, stat)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(len=:), allocatable :: message
    if (present(stat)) then
      stat = status
    else if (status /= SIMD_NORMAL_OK) then
      message = 'simd_normal: '//text(c_last_error())
      error stop message
    end if
  end subroutine

  !> An error of this module's own.
  pure subroutine refuse(status, message, stat)
    integer(c_int), intent(in) :: status
    character(len=*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(len=:), allocatable :: whole
    whole = 'simd_normal: '//trim(message)
    if (.not. present(stat)) error stop whole
    stat = c_set_last_error(status, trim(message)//c_null_char)
  end subroutine

  integer(c_int) function or_auto(method)
    integer(c_int), intent(in), optional :: method
    or_auto = SIMD_NORMAL_AUTO
    if (present(method)) or_auto = method
  end function

  logical function asked(option)
    logical, intent(in), optional :: option
    asked = .false.
    if (present(option)) asked = option
  end function

  !> No function here returns a deferred length, since gfortran keeps that in a static variable
  !> of the caller's, which threads would share.
  pure function text(string) result(res)
    type(c_ptr), intent(in) :: string
    character(len=c_strlen(string)) :: res
    call c_memcpy(res, string, len(res, c_size_t))
  end function

end module
