//! Polynomials over GF(2) modulo one of degree 256. `build.rs` uses this too.

/// Bit `i % 64` of word `i / 64` is the coefficient of x^i.
pub(crate) type Polynomial = [u64; 4];

pub(crate) const ONE: Polynomial = [1, 0, 0, 0];

fn sum(a: Polynomial, b: Polynomial) -> Polynomial {
    [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
}

/// `p * x`, where x^256 is `modulus`.
pub(crate) fn times_x(p: Polynomial, modulus: Polynomial) -> Polynomial {
    let shifted =
        [p[0] << 1, p[1] << 1 | p[0] >> 63, p[2] << 1 | p[1] >> 63, p[3] << 1 | p[2] >> 63];
    if p[3] >> 63 == 1 { sum(shifted, modulus) } else { shifted }
}

/// `p * p`, where `squares[i]` is x^(2i). Squaring is linear over GF(2).
pub(crate) fn square(p: Polynomial, squares: &[Polynomial; 256]) -> Polynomial {
    let mut result = [0; 4];
    for (mut word, squares) in p.into_iter().zip(squares.as_chunks::<64>().0) {
        while word != 0 {
            result = sum(result, squares[word.trailing_zeros() as usize]);
            word &= word - 1;
        }
    }
    result
}
