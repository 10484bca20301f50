//! The loop that rewrites a buffer, value by value.

use crate::real::Real;
use crate::simd::{Job, Register, Vector, apart};

/// The registers that are interleaved to hide latency.
const WIDE: usize = 4;

/// A function of one float. It may also be given padding, whose results are dropped.
pub(crate) trait Map {
    /// Whether the padding can be zeros without raising a flag. If not, it is halves.
    const TAKES_ZERO: bool = true;

    fn apply<F: Real, R: Register, const N: usize>(&self, x: Vector<F, R, N>) -> Vector<F, R, N>;
}

/// Zeros in the first `len` lanes and halves in the others.
#[inline(always)]
fn padding<F: Real, R: Register>(cpu: R, len: usize) -> R {
    const SINGLE: &[f32] = [[0.0; 16], [0.5; 16]].as_flattened();
    const DOUBLE: &[f64] = [[0.0; 8], [0.5; 8]].as_flattened();
    if F::SINGLE { cpu.load(&SINGLE[16 - len..]) } else { cpu.load(&DOUBLE[8 - len..]) }
}

pub(crate) struct InPlace<'a, F, M>(pub(crate) &'a M, pub(crate) &'a mut [F]);

impl<F: Real, M: Map> Job for InPlace<'_, F, M> {
    type Output = ();

    #[inline(always)]
    fn run<R: Register>(self, cpu: R) {
        let Self(map, buf) = self;
        let mut chunks = buf.chunks_exact_mut(Vector::<F, R, WIDE>::LEN);
        for chunk in &mut chunks {
            apart!(cpu, map.apply(Vector::<F, R, WIDE>::load(cpu, chunk))).store(chunk);
        }
        for chunk in chunks.into_remainder().chunks_mut(R::lanes::<F>()) {
            let mut values = Vector::<F, R, 1>::new([cpu.load_most(chunk)]);
            if !M::TAKES_ZERO {
                values.registers[0] = values.registers[0].or(padding::<F, R>(cpu, chunk.len()));
            }
            apart!(cpu, map.apply(values)).registers[0].store_most(chunk);
        }
    }
}
