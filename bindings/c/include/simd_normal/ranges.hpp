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

#include "error.hpp"

namespace simd_normal {

namespace detail {

template <template <class> class Probe, class Range, class = void>
inline constexpr bool has = false;
template <template <class> class Probe, class Range>
inline constexpr bool has<Probe, Range, std::void_t<Probe<Range>>> = true;

template <class R> using eigen_strides = decltype(std::declval<R &>().innerStride() * std::declval<R &>().outerStride() * R::IsRowMajor);
template <class R> auto rank_of(R &range, int) -> decltype(static_cast<std::size_t>(range.rank())) { return static_cast<std::size_t>(range.rank()); }
template <class R> auto rank_of(R &, long) -> decltype(static_cast<std::size_t>(R::rank)) { return static_cast<std::size_t>(R::rank); }
template <class R> using mdspan_strides = decltype(std::declval<R &>().stride(0) * std::declval<R &>().extent(0) * detail::rank_of(std::declval<R &>(), 0));
template <class R> using xtensor_strides = decltype(std::size(std::declval<R &>().strides()) * std::declval<R &>().shape()[0]);
template <class R> using one_stride = decltype(static_cast<std::ptrdiff_t>(std::declval<R &>().stride()));
template <class R> using rows_and_cols = decltype(std::declval<R &>().rows() * std::declval<R &>().cols());
template <class R> using data_offset = decltype(std::declval<R &>().data_offset());
template <class R> using num_elements = decltype(std::declval<R &>().num_elements());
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
using element = std::remove_pointer_t<decltype(detail::start(std::declval<Range &>(), 0))>;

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
            add(Range::IsRowMajor ? 1 : 0, range.innerSize(), range.innerStride());
            add(Range::IsRowMajor ? 0 : 1, range.outerSize(), range.outerStride());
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
            add(0, std::size(range), step_of(range));
        } else if constexpr (has<num_elements, Range>) {
            size_ = static_cast<std::size_t>(range.num_elements());
        } else {
            size_ = static_cast<std::size_t>(std::size(range));
            if constexpr (has<last_element, Range>) {
                if (!ends_are(range, 1)) refuse();
            }
        }
    }

    std::size_t size() const noexcept { return size_; }

    /// The number and the length of each axis that is longer than 1, the fastest first.
    std::vector<std::size_t> order() const {
        std::vector<std::size_t> result;
        for (std::size_t i = 0; i < rank_; i++) result.insert(result.end(), {axes_[i].number, axes_[i].size});
        return result;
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
    struct axis_type {
        std::size_t number, size;
        std::ptrdiff_t stride;
    };

    template <class Size, class Stride>
    void add(std::size_t number, Size size, Stride stride) {
        const axis_type axis{number, static_cast<std::size_t>(size), static_cast<std::ptrdiff_t>(stride)};
        size_ *= axis.size;
        if (axis.size <= 1 || size_ == 0) return;
        std::size_t at = rank_++;
        for (; at > 0 && std::abs(axes_[at - 1].stride) > std::abs(axis.stride); at--) axes_[at] = axes_[at - 1];
        axes_[at] = axis;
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

    bool contiguous() const noexcept {
        std::size_t stride = 1;
        for (std::size_t i = 0; i < rank_ && size_ != 0; stride *= axes_[i++].size) {
            if (axes_[i].stride != static_cast<std::ptrdiff_t>(stride)) return false;
        }
        return true;
    }

    template <class Visit>
    void each(Visit visit) const {
        walk(first_, rank_, visit);
    }
    template <class Visit>
    void walk(T *from, std::size_t rank, Visit &visit) const {
        if constexpr (is_strided<Range>) {
            const axis_type axis = axes_[rank - 1];
            for (std::size_t i = 0; i < axis.size; i++) {
                T *at = from + static_cast<std::ptrdiff_t>(i) * axis.stride;
                rank == 1 ? visit(*at) : walk(at, rank - 1, visit);
            }
        }
    }

    T *first_;
    std::size_t size_ = 1, rank_ = 0;
    /// No more axes than this can be longer than 1.
    std::array<axis_type, is_strided<Range> ? 64 : 1> axes_;
};

/// A parameter's values, whether it is a number or a range, and the order of its axes.
template <class T>
class values {
public:
    template <class Range>
    explicit values(const Range &range) {
        if constexpr (std::is_arithmetic_v<Range>) {
            copy_.assign(1, static_cast<T>(range));
        } else {
            static_assert(std::is_same_v<std::remove_const_t<element<const Range>>, T>, "a range of parameters has the samples' type");
            const elements<const Range> all(range);
            order = all.order();
            if constexpr (is_strided<const Range>) {
                copy_ = all.to_vector();
            } else {
                all.use([&](const T *first, std::size_t size) { first_ = first, size_ = size; });
            }
        }
    }

    const T *data() const noexcept { return first_ ? first_ : copy_.data(); }
    std::size_t size() const noexcept { return first_ ? size_ : copy_.size(); }

    std::vector<std::size_t> order;

private:
    std::vector<T> copy_;
    const T *first_ = nullptr;
    std::size_t size_ = 0;
};

}  // namespace detail

}  // namespace simd_normal

#endif  // SIMD_NORMAL_RANGES_HPP
