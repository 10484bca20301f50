// Where the elements of a range lie. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_RANGES_HPP
#define SIMD_NORMAL_RANGES_HPP

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <type_traits>
#include <utility>
#include <vector>

#include "shape.hpp"

namespace simd_normal {

namespace detail {

template <template <class> class Probe, class Range, class = void>
inline constexpr bool has = false;
template <template <class> class Probe, class Range>
inline constexpr bool has<Probe, Range, std::void_t<Probe<Range>>> = true;

template <class R> using eigen_strides = decltype(std::declval<R &>().innerStride() * std::declval<R &>().outerStride() * R::IsRowMajor);
template <class R> using eigen_address = decltype(&std::declval<const R &>().coeffRef(0, 0));
template <class R> auto rank_of(R &range, int) -> decltype(static_cast<std::size_t>(range.rank())) { return static_cast<std::size_t>(range.rank()); }
template <class R> auto rank_of(R &, long) -> decltype(static_cast<std::size_t>(R::rank)) { return static_cast<std::size_t>(R::rank); }
template <class R> using mdspan_strides = decltype(std::declval<R &>().stride(0) * std::declval<R &>().extent(0) * detail::rank_of(std::declval<R &>(), 0));
template <class R> using xtensor_strides = decltype(std::size(std::declval<R &>().strides()) * std::declval<R &>().shape()[0]);
template <class R> using one_stride = decltype(static_cast<std::ptrdiff_t>(std::declval<R &>().stride()));
template <class R> using rows_and_cols = decltype(std::declval<R &>().rows() * std::declval<R &>().cols());
template <class R> using data_offset = decltype(std::declval<R &>().data_offset());
template <class R> using num_elements = decltype(std::declval<R &>().num_elements());
template <class R> using boost_axes = decltype(std::declval<R &>().num_dimensions() * std::declval<R &>().shape()[0] + sizeof(std::declval<R &>().strides()[0]));
template <class R> using tensor_axes = decltype(std::declval<R &>().dimensions().size() + sizeof(R::Layout));
template <class R> using at_row_and_col = std::enable_if_t<std::is_lvalue_reference_v<decltype(std::declval<R &>()(1, 1))>>;
template <class R> using last_element = decltype(&*(std::begin(std::declval<R &>()) + 1));

template <class Range>
inline constexpr bool is_strided =
    has<eigen_strides, Range> || has<mdspan_strides, Range> || has<xtensor_strides, Range> || has<one_stride, Range>;

template <class Range>
auto start(Range &range, int) -> decltype(std::data(range)) {
    return std::data(range);
}
template <class Range, class T = typename Range::element_type,
          class = std::enable_if_t<std::is_same_v<typename Range::reference, T &>>>
auto start(Range &range, long) -> decltype(static_cast<T *>(range.data_handle())) {
    return range.data_handle();
}

/// The type of a range's elements.
template <class Range>
using element = std::remove_reference_t<decltype(*detail::start(std::declval<Range &>(), 0))>;

/// Its address stands for a type.
template <class Range>
inline char tag = 0;

/// The elements of a range, in the order of its storage: the axis of the least stride is the fastest.
///
/// `data()` and `size()` do not prove that they lie side by side. Strides are followed where
/// the type shows them, and otherwise its iterators must agree.
template <class Range>
class elements {
public:
    using T = element<Range>;

    explicit elements(Range &range) : first_(detail::start(range, 0)) {
        if constexpr (has<eigen_strides, Range>) {
            add_eigen_axis(range, Range::IsRowMajor ? 1 : 0, range.innerStride());
            add_eigen_axis(range, Range::IsRowMajor ? 0 : 1, range.outerStride());
        } else if constexpr (has<mdspan_strides, Range>) {
            for (std::size_t axis = detail::rank_of(range, 0); axis-- > 0;) add(axis, range.extent(axis), range.stride(axis));
        } else if constexpr (has<xtensor_strides, Range>) {
            for (std::size_t axis = std::size(range.strides()); axis-- > 0;) add(axis, range.shape()[axis], range.strides()[axis]);
            // Other libraries may count their strides in bytes.
            if constexpr (has<data_offset, Range>) {
                first_ += range.data_offset();
            } else if (!contiguous()) {
                refuse();
            }
        } else if constexpr (has<one_stride, Range>) {
            const std::ptrdiff_t step = step_of(range);
            if (step != 1 || !add_matrix(range)) add(0, std::size(range), step);
        } else if constexpr (has<boost_axes, Range>) {
            // Its storage has no gaps, and begins at `data()` even where an axis descends.
            for (std::size_t axis = range.num_dimensions(); axis-- > 0;) {
                add(axis, range.shape()[axis], std::abs(range.strides()[axis]));
                if (range.strides()[axis] < 0) unknown_ = &tag<std::remove_const_t<Range>>;
            }
        } else if constexpr (has<tensor_axes, Range>) {
            const auto rank = static_cast<std::size_t>(range.dimensions().size());
            for (std::size_t i = 0; i < rank; i++) {
                // Eigen's `ColMajor` is 0.
                const std::size_t axis = static_cast<int>(Range::Layout) == 0 ? i : rank - 1 - i;
                add(axis, range.dimensions()[axis], size_);
            }
        } else if constexpr (has<num_elements, Range>) {
            size_ = static_cast<std::size_t>(range.num_elements());
        } else {
            if (!add_matrix(range)) size_ = static_cast<std::size_t>(std::size(range));
            if constexpr (has<last_element, Range>) {
                if (!ends_are(range, 1)) refuse();
            }
        }
    }

    T *first() const noexcept { return first_; }
    std::size_t size() const noexcept { return size_; }

    bool contiguous() const noexcept {
        std::size_t stride = 1;
        for (std::size_t i = 0; i < rank_ && size_ != 0; stride *= axes_[i++].size) {
            if (strides_[i] != static_cast<std::ptrdiff_t>(stride)) return false;
        }
        return true;
    }

    /// It is valid as long as this is.
    detail::shape shape() const noexcept {
        return {axes_.data(), rank_, unknown_, rank_ == 1 && added_ > 1 ? std::uint64_t{1} << axes_[0].number % 64 : 0};
    }

    /// Calls `work` with the elements side by side. If they have to be copied for that, and are
    /// not const, they are copied back unless it fails.
    template <class Work>
    void use(Work work) const {
        if constexpr (is_strided<Range>) {
            if (!contiguous()) {
                auto copy = to_vector();
                work(static_cast<T *>(copy.data()), size_);
                if constexpr (!std::is_const_v<T>) each([from = copy.begin()](T &x) mutable { x = *from++; });
                return;
            }
        }
        work(first_, size_);
    }

    std::vector<std::remove_const_t<T>> to_vector() const {
        if (contiguous()) return {first_, first_ + size_};
        std::vector<std::remove_const_t<T>> copy;
        copy.reserve(size_);
        each([&](T &x) { copy.push_back(x); });
        return copy;
    }

private:
    template <class Size, class Stride>
    void add(std::size_t number, Size length, Stride step) {
        const auto size = static_cast<std::size_t>(length);
        const auto stride = static_cast<std::ptrdiff_t>(step);
        size_ *= size, added_++;
        if (size_ == 0) rank_ = 0;
        if (size <= 1 || size_ == 0) return;
        std::size_t at = rank_++;
        for (; at > 0 && std::abs(strides_[at - 1]) > std::abs(stride); at--) {
            axes_[at] = axes_[at - 1], strides_[at] = strides_[at - 1];
        }
        axes_[at] = {number, size}, strides_[at] = stride;
    }

    /// Eigen 5 gives wrong strides and inner sizes for some slices, so `rows()`, `cols()` and the address
    /// of the next element have the last word.
    template <class Index>
    void add_eigen_axis(const Range &range, std::size_t number, Index stride) {
        const Index length = number == 0 ? range.rows() : range.cols();
        if constexpr (has<eigen_address, Range>) {
            if (length > 1 && range.size() > 0) stride = &range.coeffRef(number == 0, number == 1) - first_;
        }
        add(number, length, stride);
    }

    /// Adds the axes of a contiguous range with `rows()` and `cols()`, and tells whether it is one.
    /// How far apart its lines are may show which axis is the fastest.
    bool add_matrix([[maybe_unused]] Range &range) {
        if constexpr (has<rows_and_cols, Range>) {
            const auto rows = static_cast<std::size_t>(range.rows()), cols = static_cast<std::size_t>(range.cols());
            if (rows * cols != static_cast<std::size_t>(std::size(range))) return false;
            if (rows <= 1 || cols <= 1) return add(0, rows, 1), add(1, cols, 1), true;
            std::size_t pitch = 0;
            if constexpr (has<at_row_and_col, Range>) {
                // This element exists whether indices begin at 0 or at 1.
                pitch = (reinterpret_cast<std::uintptr_t>(&range(1, 1)) - reinterpret_cast<std::uintptr_t>(first_)) / sizeof(T) - 1;
            } else if constexpr (has<one_stride, Range>) {
                pitch = static_cast<std::size_t>(range.stride());
            }
            if ((pitch == rows) == (pitch == cols)) unknown_ = &tag<std::remove_const_t<Range>>;
            add(0, rows, pitch == rows ? 1 : cols);
            add(1, cols, pitch == rows ? rows : 1);
            return true;
        }
        return false;
    }

    /// Whether its iterators begin and end as they would with this stride, in either direction.
    bool ends_are(Range &range, std::ptrdiff_t stride) const {
        const auto steps = static_cast<std::ptrdiff_t>(std::size(range)) - 1;
        if (steps < 0) return true;
        const auto offset = [&](const void *at) { return reinterpret_cast<std::uintptr_t>(at) - reinterpret_cast<std::uintptr_t>(first_); };
        const auto begin = offset(&*std::begin(range)), end = offset(&*(std::begin(range) + steps));
        return (begin == 0 || end == 0) && begin + end == static_cast<std::uintptr_t>(steps * stride) * sizeof(T);
    }

    /// A lone `stride()` may lie between elements or between rows, so something must confirm it.
    std::ptrdiff_t step_of(Range &range) const {
        const auto stride = static_cast<std::ptrdiff_t>(range.stride());
        if (stride == 1 || std::size(range) <= 1) return 1;
        if constexpr (has<last_element, Range>) {
            if (ends_are(range, 1)) return 1;
            if (ends_are(range, stride)) return stride;
        } else if constexpr (has<rows_and_cols, Range>) {
            const auto rows = static_cast<std::ptrdiff_t>(range.rows()), cols = static_cast<std::ptrdiff_t>(range.cols());
            if (rows > 1 && cols > 1 && (stride == rows || stride == cols)) return 1;
        }
        refuse();
    }

    [[noreturn]] static void refuse() {
        fail(SIMD_NORMAL_BAD_LENGTH, "a range is not contiguous, and does not show where its elements lie: pass a copy");
    }

    template <class Visit>
    void each(Visit visit) const {
        walk(first_, rank_, visit);
    }
    template <class Visit>
    void walk(T *from, std::size_t rank, Visit &visit) const {
        if constexpr (is_strided<Range>) {
            for (std::size_t i = 0; i < axes_[rank - 1].size; i++) {
                T *at = from + static_cast<std::ptrdiff_t>(i) * strides_[rank - 1];
                rank == 1 ? visit(*at) : walk(at, rank - 1, visit);
            }
        }
    }

    T *first_;
    std::size_t size_ = 1, rank_ = 0, added_ = 0;
    const void *unknown_ = nullptr;
    /// No more axes than this can be longer than 1.
    static constexpr std::size_t most_axes = is_strided<Range> || has<boost_axes, Range> || has<tensor_axes, Range> ? 64 : 2;
    std::array<axis, most_axes> axes_;
    std::array<std::ptrdiff_t, most_axes> strides_;
};

/// A parameter's values side by side, and its shape. They are copied only from a range with gaps,
/// so the range must outlive this.
template <class T, class Range, bool IS_NUMBER = std::is_arithmetic_v<Range>>
class values {
    static_assert(std::is_same_v<std::remove_const_t<element<const Range>>, T>, "a range of parameters has the samples' type");

public:
    explicit values(const Range &range) : all_(range) {
        if (!all_.contiguous()) copy_ = all_.to_vector();
    }
    const T *data() const noexcept { return copy_.empty() ? all_.first() : copy_.data(); }
    std::size_t size() const noexcept { return all_.size(); }
    detail::shape shape() const noexcept { return all_.shape(); }

private:
    elements<const Range> all_;
    std::vector<T> copy_;
};

template <class T, class Number>
class values<T, Number, true> {
public:
    explicit values(Number number) : number_(static_cast<T>(number)) {}
    const T *data() const noexcept { return &number_; }
    std::size_t size() const noexcept { return 1; }
    detail::shape shape() const noexcept { return {}; }

private:
    T number_;
};

template <class T>
struct span {
    T *first;
    std::size_t len;
    T *data() const noexcept { return first; }
    std::size_t size() const noexcept { return len; }
};

/// Whether a pointer and a length are what is meant, before `Parameters` for `mu` and `sigma`.
/// After an array, two numbers are those parameters.
template <class Pointer, class Length, class... Parameters>
using if_pointer_and_length = std::enable_if_t<std::is_pointer_v<std::decay_t<Pointer>> && std::is_integral_v<Length> &&
    (sizeof...(Parameters) == 2 || (sizeof...(Parameters) == 0 && !std::is_array_v<std::remove_reference_t<Pointer>>))>;

/// One integer after a buffer that knows its length looks like that length, and would be the mean.
template <class Range, class Number, class = element<Range>>
using if_lone_integer = std::enable_if_t<std::is_integral_v<Number>>;

}  // namespace detail

/// The `len` elements at `first` as a range, for a buffer or a parameter.
template <class T>
detail::span<T> range_of(T *first, std::size_t len) noexcept {
    return {first, len};
}

}  // namespace simd_normal

#endif  // SIMD_NORMAL_RANGES_HPP
