// The rule for shapes. Part of simd_normal.hpp.

#ifndef SIMD_NORMAL_SHAPE_HPP
#define SIMD_NORMAL_SHAPE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "error.hpp"

namespace simd_normal::detail {

struct axis {
    std::size_t number, size;
};

/// The axes of an array that are longer than 1, in the order of its storage: the fastest first.
/// It is a view, and with fewer than two axes the array is flat.
struct shape {
    const axis *axes = nullptr;
    std::size_t rank = 0;
    /// If the order is only a guess, this stands for the array's type.
    const void *unknown = nullptr;
    /// If it is flat but its type has several axes, as a row vector's has: a bit for the long one.
    std::uint64_t along = 0;

    bool has_length(std::size_t size) const noexcept {
        return std::any_of(axes, axes + rank, [&](axis each) { return each.size == size; });
    }

    /// Whether its fastest axes are those of `other`, in the same order.
    bool begins_with(shape other) const noexcept {
        if (rank < other.rank || unknown != other.unknown || (unknown && rank != other.rank)) return false;
        for (std::size_t i = 0; i < other.rank; i++) {
            if (axes[i].size != other.axes[i].size) return false;
            for (std::size_t j = 0; j < i; j++) {
                if ((axes[j].number < axes[i].number) != (other.axes[j].number < other.axes[i].number)) return false;
            }
        }
        return true;
    }

    /// How many of its fastest axes hold exactly `len` elements, or more than all if none do.
    std::size_t axes_of(std::size_t len) const noexcept {
        std::size_t size = 1, count = 0;
        while (size < len && count < rank) size *= axes[count++].size;
        return size == len ? count : rank + 1;
    }

    bool is_row_major() const noexcept { return axes[0].number > axes[rank - 1].number; }

    std::string text() const {
        std::vector<axis> listed(axes, axes + rank);
        std::sort(listed.begin(), listed.end(), [](axis a, axis b) { return a.number < b.number; });
        std::string result;
        for (const axis each : listed) result += (result.empty() ? "(" : ", ") + std::to_string(each.size);
        if (unknown) return result + "), in an order that its type does not show";
        for (std::size_t i = 0; i < rank; i++) {
            result += (i ? ", then axis " : "), stored along axis ") + std::to_string(axes[i].number) + " of " + std::to_string(axes[i].size);
        }
        return result;
    }
};

/// A copy of a shape that is not flat, or else nothing.
class kept_shape {
public:
    kept_shape() = default;
    explicit kept_shape(shape from) : axes_(from.axes, from.axes + (from.rank < 2 ? 0 : from.rank)), unknown_(from.unknown), along_(from.along) {}
    shape view() const noexcept { return {axes_.data(), axes_.size(), unknown_, along_}; }

private:
    std::vector<axis> axes_;
    const void *unknown_ = nullptr;
    std::uint64_t along_ = 0;
};

[[noreturn]] inline void refuse_shape(const std::string &reason) { fail(SIMD_NORMAL_BAD_LENGTH, "wrong shape: " + reason); }

/// Refuses `buf` as a place for `what`, which come in groups of `len`, and names a shape that fits.
[[noreturn]] inline void refuse_buffer(shape buf, const std::string &what, std::size_t len, const std::string &name = "buf") {
    std::size_t size = 1;
    for (std::size_t i = 0; i < buf.rank; i++) size *= buf.axes[i].size;
    const std::string group = std::to_string(len), groups = std::to_string(size / len);
    const std::string fits = buf.unknown           ? "pass data() and size() if they lie side by side"
                             : buf.is_row_major() ? "(" + groups + ", " + group + ") would fit"
                                                  : "(" + group + ", " + groups + ") would fit";
    refuse_shape(what + " of " + group + " must lie along the fastest axis, but " + name + " is " + buf.text() + ": " + fits);
}

/// Vectors of `len` go along the fastest axis, so no other axis may look as if it were meant.
inline void check_vectors(shape buf, std::size_t len, const char *what = "vectors", const char *name = "buf") {
    if (buf.rank < 2 || !buf.has_length(len)) return;
    const auto fits = [&](axis each) { return each.size == len; };
    if (!std::all_of(buf.axes, buf.axes + (buf.unknown ? buf.rank : 1), fits)) refuse_buffer(buf, what, len, name);
}

/// Planar vectors of `len` go along the slowest axis, so no other axis may look as if it were meant.
inline void check_planes(shape z, std::size_t len) {
    if (z.rank < 2 || !z.has_length(len)) return;
    const auto fits = [&](axis each) { return each.size == len; };
    if (std::all_of(z.axes + (z.unknown ? 0 : z.rank - 1), z.axes + z.rank, fits)) return;
    refuse_shape("planar vectors of " + std::to_string(len) + " must lie along the slowest axis, but z is " + z.text() + ": its transpose would fit");
}

/// Each `n` x `n` matrix must lie together: in the two fastest axes, in one, or side by side with the others.
inline void check_matrices(shape all, std::size_t n) {
    if (all.rank < 2 || n <= 1) return;
    const std::size_t first = all.axes[0].size, second = all.axes[1].size;
    const bool one_square = all.rank == 2 && first == n && second == n;
    if (one_square || (!all.unknown && (first == n * n || (first == n && (second == n || all.rank == 2))))) return;
    const std::string side = std::to_string(n);
    refuse_shape("matrices of " + side + " x " + side + " must lie along the fastest axes, but their array is " + all.text() +
                 ": the matrices would fit one after another");
}

/// Parameters of several axes meet the elements of `buf` in the order of storage.
inline void check_arrays(shape buf, shape parameters) {
    if (buf.rank < 2 || buf.begins_with(parameters)) return;
    refuse_shape("the parameters are " + parameters.text() + ", but buf is " + buf.text() +
                 ": the parameters' shape and order would fit, with any slower axes");
}

/// Where vectors and their matrices are each stacked along several axes, those must agree.
inline void check_stack(shape z, shape matrices, std::size_t n) {
    const auto beyond = [](shape all, std::size_t len) {
        const std::size_t own = std::min(all.axes_of(len), all.rank);
        return shape{all.axes + own, all.rank - own, all.unknown};
    };
    if (z.rank > 1 && matrices.rank > 1 && beyond(matrices, n * n).rank > 1) check_arrays(beyond(z, n), beyond(matrices, n * n));
}

/// The shape of those parameters that are not flat. Elements pair up in the order of storage, so
/// these must agree on it.
inline shape common_shape(std::initializer_list<shape> parameters) {
    shape before;
    std::uint64_t along = 0;
    for (const shape own : parameters) {
        along |= own.along;
        if (own.rank < 2) continue;
        if (before.rank != 0 && !own.begins_with(before)) {
            refuse_shape("a parameter is " + before.text() + ", but another is " + own.text() + ": they must be alike");
        }
        before = own;
    }
    before.along = along;
    return before;
}

/// For `len` values of each parameter, which have this common shape and serve so many `neighbours`
/// each. Tells whether the shape of `buf` shows that they are to be cycled.
inline bool check_parameters(shape buf, shape parameters, std::size_t len, std::size_t neighbours) {
    check_vectors(buf, neighbours, "neighbours");
    if (buf.rank < 2 || len <= 1) return false;
    const std::size_t served = buf.axes_of(neighbours);
    if (served > buf.rank) return false;
    buf.axes += served, buf.rank -= served;
    if (parameters.rank != 0) return check_arrays(buf, parameters), buf.rank > 1;
    check_vectors(buf, len);
    for (std::size_t i = 1; i < buf.rank; i++) {
        if (buf.axes[i].size != len || !(parameters.along >> buf.axes[i].number % 64 & 1)) continue;
        refuse_shape("a parameter lies along axis " + std::to_string(buf.axes[i].number) + ", but buf is " + buf.text() +
                     ": parameters go along the fastest axis, so transpose one of the two");
    }
    return buf.axes_of(len) < (buf.unknown && !buf.has_length(len) ? 0 : buf.rank);
}

/// The `len` values of each id must make up the fastest axes.
inline void check_parts(shape buf, std::size_t len) {
    if (buf.rank < 2) return;
    const std::size_t rank = buf.axes_of(len);
    const bool in_doubt = buf.unknown && rank != 0 && rank != buf.rank;
    if (rank > buf.rank || in_doubt) refuse_buffer(buf, "each id's values", len);
}

}  // namespace simd_normal::detail

#endif  // SIMD_NORMAL_SHAPE_HPP
