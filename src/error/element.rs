//! Naming the element whose parameters were refused.

use core::fmt;

/// The element that was refused.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Element {
    pub(super) index: usize,
    /// The names of the distribution's parameters.
    pub(super) names: &'static [&'static str],
    /// Which of them are slices.
    pub(super) slices: [bool; 4],
}

/// A parameter's name, with the element's index if it is a slice.
pub(super) struct Name(pub(super) &'static str, pub(super) Element);

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(name, Element { index, names, slices }) = self;
        let is_slice = names.iter().zip(slices).any(|(each, &is_slice)| each == name && is_slice);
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
