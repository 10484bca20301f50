//! Finding the back ends that this CPU has, and running work on one.

#[cfg(feature = "std")]
mod choice;

use core::fmt;

use crate::simd::{Job, portable, scalar};
#[cfg(x86_vectors)]
use crate::simd::{avx2, avx512};

/// A set of CPU instructions that samples are computed with.
///
/// The crate picks the fastest at run time, so most programs never name one. All
/// [fused](Self::is_fused) back ends give the same bits.
///
/// # Choosing one
///
/// With the feature `std`, the environment variable `SIMD_NORMAL_BACKEND` chooses the back end of
/// the whole process: `avx512`, `avx2`, `portable` or `scalar`, in any case. It is read once, by the
/// first call that needs a back end. A name that is unknown, or that the CPU lacks, gets one line on
/// standard error, and then the fastest back end.
///
/// [`Sampler::with_backend`](crate::Sampler::with_backend) overrides that for one sampler, and
/// [`Sampler::backend`](crate::Sampler::backend) of a new sampler tells which was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// x86-64 with AVX-512 F, DQ and VL.
    Avx512,
    /// x86-64 with AVX2 and FMA.
    Avx2,
    /// The vector instructions that the build targets: SSE2, NEON, wasm simd128.
    /// Runs everywhere: without those, on plain floats.
    Portable,
    /// Multiplies and adds one float at a time. Slow, but fused on every CPU.
    Scalar,
}

const FASTEST_FIRST: [Backend; 4] =
    [Backend::Avx512, Backend::Avx2, Backend::Portable, Backend::Scalar];

impl Backend {
    /// The back ends that this CPU can run, fastest first, whichever was chosen.
    ///
    /// ```
    /// use simd_normal::{Backend, Sampler};
    ///
    /// assert!(Backend::available().any(|backend| backend == Sampler::new(1).backend()));
    /// ```
    pub fn available() -> impl Iterator<Item = Self> + Clone {
        Engine::available().map(Engine::backend)
    }

    /// Whether this back end computes `a * b + c` with one rounding, not two. All that do give
    /// the same bits for a seed.
    ///
    /// Only `Portable` can be unfused, and it is unless the build targets aarch64 or x86-64 with
    /// FMA. Its samples then differ from the others' by rounding. The ziggurat, the gamma
    /// family and the truncated normal by rejection are the same on every back end.
    #[must_use]
    pub const fn is_fused(self) -> bool {
        !matches!(self, Self::Portable) || portable::FUSED
    }

    fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "Avx512",
            Self::Avx2 => "Avx2",
            Self::Portable => "Portable",
            Self::Scalar => "Scalar",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A back end with the proof that it can run.
#[derive(Clone, Copy)]
pub(crate) enum Engine {
    #[cfg(x86_vectors)]
    Avx512(avx512::Token),
    #[cfg(x86_vectors)]
    Avx2(avx2::Token),
    Portable,
    Scalar,
}

impl Engine {
    pub(crate) fn available() -> impl Iterator<Item = Self> + Clone {
        FASTEST_FIRST.into_iter().filter_map(Self::of)
    }

    /// The engine of `backend`, if this CPU has it.
    #[inline(always)]
    pub(crate) fn of(backend: Backend) -> Option<Self> {
        match backend {
            #[cfg(x86_vectors)]
            Backend::Avx512 => avx512::Token::detect().map(Self::Avx512),
            #[cfg(x86_vectors)]
            Backend::Avx2 => avx2::Token::detect().map(Self::Avx2),
            #[cfg(not(x86_vectors))]
            Backend::Avx512 | Backend::Avx2 => None,
            Backend::Portable => Some(Self::Portable),
            Backend::Scalar => Some(Self::Scalar),
        }
    }

    #[inline]
    fn fastest() -> Self {
        Self::of(Backend::Avx512).or_else(|| Self::of(Backend::Avx2)).unwrap_or(Self::Portable)
    }

    /// The engine of this process, for every call that is not given one.
    #[inline]
    pub(crate) fn chosen() -> Self {
        #[cfg(feature = "std")]
        return choice::engine();
        #[cfg(not(feature = "std"))]
        Self::fastest()
    }

    /// This engine if it is fused, or else that of the process, or else `Scalar`. A decision that
    /// uses a multiply-add is safe on it, since all fused engines round alike.
    #[inline]
    pub(crate) fn or_fused(self) -> Self {
        let fused = |engine: Self| engine.backend().is_fused().then_some(engine);
        fused(self).or_else(|| fused(Self::chosen())).unwrap_or(Self::Scalar)
    }

    /// The `u64` lanes in the registers of a job that does not fuse.
    #[inline(always)]
    pub(crate) fn words(self) -> usize {
        match self {
            #[cfg(x86_vectors)]
            Self::Avx512(_) => 8,
            #[cfg(x86_vectors)]
            Self::Avx2(_) => 4,
            Self::Portable | Self::Scalar => 1 + usize::from(cfg!(vectors)),
        }
    }

    pub(crate) fn backend(self) -> Backend {
        match self {
            #[cfg(x86_vectors)]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(x86_vectors)]
            Self::Avx2(_) => Backend::Avx2,
            Self::Portable => Backend::Portable,
            Self::Scalar => Backend::Scalar,
        }
    }

    #[inline(always)]
    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            #[cfg(x86_vectors)]
            Self::Avx512(token) => token.run(job),
            #[cfg(x86_vectors)]
            Self::Avx2(token) => token.run(job),
            Self::Scalar if const { J::MAY_FUSE } => scalar::run(job),
            Self::Portable | Self::Scalar => portable::run(job),
        }
    }
}
