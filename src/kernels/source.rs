//! The list of kernels that draw, and what the rest of the crate knows of each.

use super::entry::entry_points;
use super::fill::Kernel;
use super::{box_muller, exponential, inverse_cdf, polar, truncated, uniform, ziggurat};
use crate::real::Real;

/// Where the rest of a block waits. Each family has a place of its own, so a loop
/// that mixes them wastes nothing. The order is part of the checkpoint format.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Words,
    Normals,
    Exponentials,
    Signed,
}

/// The number of slots.
pub(crate) const SLOTS: usize = Slot::Signed as usize + 1;

/// What a kernel says of its standard values.
pub(super) struct Facts {
    /// Names the kernel in a checkpoint, and so never changes.
    pub(super) number: u8,
    pub(super) slot: Slot,
    /// Whether a value can be negative.
    pub(super) signed: bool,
    /// A bound below the magnitudes, for `f32` and for `f64`, with some room.
    pub(super) least: [f64; 2],
    /// A bound above them, with some room.
    pub(super) greatest: f64,
}

impl Facts {
    /// The facts of a method for the normal whose tails end within `greatest`.
    pub(super) const fn normal(number: u8, greatest: f64) -> Self {
        let least = [crate::real::two_to(-100); 2];
        Self { number, slot: Slot::Normals, signed: true, least, greatest }
    }
}

macro_rules! sources {
    ($($name:ident = $kernel:ty,)*) => {
        /// What a block holds: standard values, to which no parameter has been applied.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Source {
            $($name,)*
        }

        impl Source {
            pub(crate) const ALL: &[Self] = &[$(Self::$name),*];

            #[inline(always)]
            const fn facts(self) -> Facts {
                match self {
                    $(Self::$name => <$kernel as Kernel>::FACTS,)*
                }
            }
        }

        $(impl Listed for $kernel {
            const SOURCE: Source = Source::$name;
        })*

        entry_points!(f32; $($name = $kernel,)*);
        entry_points!(f64; $($name = $kernel,)*);
    };
}

/// A kernel's name in the list.
pub(super) trait Listed {
    const SOURCE: Source;
}

sources! {
    Words = uniform::Uniform,
    BoxMuller = box_muller::BoxMuller,
    Polar = polar::Polar,
    InverseCdf = inverse_cdf::InverseCdf,
    Exponential = exponential::Exponential,
    Signed = truncated::SignedUniform,
    Ziggurat = ziggurat::Ziggurat,
}

impl Source {
    /// The index of the slot that the rest of a block waits in.
    #[inline(always)]
    pub(crate) const fn slot(self) -> usize {
        self.facts().slot as usize
    }

    /// Names this source and the type of its values. Words serve every type.
    #[inline(always)]
    pub(crate) const fn tag<T>(self) -> u8 {
        match self {
            Self::Words => 0,
            _ => 2 * self.facts().number + (size_of::<T>() == 8) as u8,
        }
    }

    /// Bounds on the magnitude of a value, which parameter checks rely on.
    #[inline(always)]
    pub(crate) const fn magnitudes<F: Real>(self) -> (f64, f64) {
        (self.facts().least[!F::SINGLE as usize], self.facts().greatest)
    }

    /// Whether `value` has a sign and a magnitude that this source can give.
    pub(crate) fn can_give<F: Real>(self, value: F) -> bool {
        let ((least, greatest), value) = (self.magnitudes::<F>(), value.widen());
        (least..=greatest).contains(&if self.facts().signed { value.abs() } else { value })
    }
}
