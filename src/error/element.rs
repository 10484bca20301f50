//! Naming the element whose parameters were refused.

use core::fmt;

/// The parameters that can have a value for each element.
pub(crate) const NAMES: [&str; 4] = ["mu", "sigma", "low", "high"];

/// The element that was refused, and which of [`NAMES`] are slices.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Element {
    pub(super) index: usize,
    pub(super) slices: [bool; 4],
}

/// A parameter's name, with the element's index if it is a slice.
pub(super) struct Name(pub(super) &'static str, pub(super) Element);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(name, Element { index, slices }) = self;
        let is_slice = NAMES.iter().zip(slices).any(|(each, &is_slice)| each == name && is_slice);
        if is_slice { write!(f, "{name}[{index}]") } else { f.write_str(name) }
    }
}

/// Prints as `name = value`.
pub(super) struct Given<T>(pub(super) Name, pub(super) T);

impl<T: fmt::Display> fmt::Display for Given<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.0, self.1)
    }
}
