//! The kinds of standard value, and what the rest of the crate knows of each.

use crate::real::{Real, two_to};

/// No method gives a standard normal beyond this, which the checks of parameters rely on.
pub(crate) const REACH: f64 = 9.5;

/// Where leftovers are kept. There are several, so that a loop which mixes distributions
/// wastes nothing. The order is part of the checkpoint format.
#[derive(Clone, Copy)]
enum Slot {
    Words,
    Normals,
    Exponentials,
    Signed,
}

/// The number of slots.
pub(crate) const SLOTS: usize = Slot::Signed as usize + 1;

/// What holds for the standard values of a source.
struct Facts {
    /// Names the kernel in a checkpoint, and so never changes.
    number: u8,
    slot: Slot,
    /// Whether a value can be negative.
    signed: bool,
    /// A bound below the magnitudes, for `f32` and for `f64`, with some room.
    least: [f64; 2],
    /// A bound above them, with some room.
    greatest: f64,
}

impl Facts {
    /// The facts of a method for the normal whose tails end within `greatest`.
    const fn normal(number: u8, greatest: f64) -> Self {
        let least = [two_to(-100); 2];
        Self { number, slot: Slot::Normals, signed: true, least, greatest }
    }
}

/// What a block holds: standard values, to which no parameter has been applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Words,
    BoxMuller,
    Polar,
    InverseCdf,
    Exponential,
    Signed,
    Ziggurat,
}

impl Source {
    pub(crate) const ALL: &[Self] = &[
        Self::Words,
        Self::BoxMuller,
        Self::Polar,
        Self::InverseCdf,
        Self::Exponential,
        Self::Signed,
        Self::Ziggurat,
    ];

    /// What `Method::Auto` stands for.
    #[inline(always)]
    pub(crate) const fn default_normal<F: Real>() -> Self {
        if F::SINGLE { Self::BoxMuller } else { Self::Ziggurat }
    }

    #[inline(always)]
    const fn facts(self) -> Facts {
        match self {
            Self::Words => Facts {
                number: 0,
                slot: Slot::Words,
                signed: true,
                least: [0.0; 2],
                greatest: f64::INFINITY,
            },
            Self::BoxMuller => Facts::normal(1, REACH),
            // Checkpoints of version 0.1 can hold such values.
            Self::Polar => Facts::normal(2, 13.5),
            Self::InverseCdf => Facts::normal(3, REACH),
            Self::Exponential => Facts {
                number: 4,
                slot: Slot::Exponentials,
                signed: false,
                least: [f32::EPS / 4.0, f64::EPS / 4.0],
                greatest: 46.0,
            },
            Self::Signed => Facts {
                number: 5,
                slot: Slot::Signed,
                signed: true,
                least: [two_to(-64); 2],
                greatest: 1.0,
            },
            Self::Ziggurat => Facts::normal(6, REACH),
        }
    }

    /// The index of the slot that keeps its leftovers.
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

    /// Bounds on the magnitude of a leftover.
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
