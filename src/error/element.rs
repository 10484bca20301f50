//! Naming the element whose parameters were refused.

use core::fmt;

/// The element that was refused.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Element {
    pub(super) index: usize,
    /// The names of the distribution's parameters.
    pub(super) names: &'static [&'static str],
    /// Which of them are slices.
    pub(super) slices: [bool; 4],
}

impl Element {
    /// The index, if the parameter `name` is a slice.
    pub(super) fn index_of(&self, name: &str) -> Option<usize> {
        let mut slices = self.names.iter().zip(self.slices);
        slices.any(|(&each, is_slice)| each == name && is_slice).then_some(self.index)
    }
}

/// A parameter's name, with an element's index if it is a slice.
pub(super) struct Name<'a>(pub(super) &'a str, pub(super) Option<usize>);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)?;
        self.1.map_or(Ok(()), |index| write!(f, "[{index}]"))
    }
}

/// Prints as `name = value`.
pub(super) struct Assignment<'a, T>(pub(super) Name<'a>, pub(super) T);

impl<T: fmt::Display> fmt::Display for Assignment<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.0, self.1)
    }
}
