//! Draws from a key, or from many of its children.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use simd_normal::{Key, Method, Normal, Parameter, Uniform};

use crate::arguments::{Types, Wanted, checked_out, shape_text};
use crate::array::{Array, C_ORDER};
use crate::broadcast::Values;
use crate::draw::{Supply, call, narrowed};
use crate::host::Object;
use crate::ids::Ids;
use crate::kind::{Kind, Sampled};
use crate::laws;
use crate::lend::Floats;
use crate::parameters::{PASS, Real};
use crate::refusal::{Outcome, Refusal};

/// A key, or with ids its children.
#[pyclass(module = "simd_normal._native", frozen)]
pub(crate) struct Keys {
    key: Key,
    ids: Option<Kept>,
    /// That of the ids, which begins that of a result.
    shape: Vec<isize>,
}

/// What [`Ids`] borrow from.
#[derive(FromPyObject)]
enum Kept {
    /// The first id, the step, and their number.
    Range(u64, u64, usize),
    /// Native integers that are not negative, in C's order, and the bytes in each.
    Stored(PyBackedBytes, usize),
}

#[pymethods]
impl Keys {
    #[new]
    fn new(parts: [u32; 5]) -> Self {
        Self::one(Key::from_parts(parts))
    }

    #[staticmethod]
    fn of_seed(seed: u64) -> Self {
        Self::one(Key::new(seed))
    }

    #[getter]
    fn parts(&self) -> (u32, u32, u32, u32, u32) {
        self.key.to_parts().into()
    }

    fn child(&self, id: u64) -> Self {
        Self::one(self.key.child(id))
    }

    fn children(&self, ids: Kept, shape: Vec<isize>) -> Self {
        Self { key: self.key, ids: Some(ids), shape }
    }

    /// The checkpoint of its sampler.
    fn checkpoint(&self) -> Vec<u8> {
        self.key.sampler().to_bytes()
    }

    fn draw<'py>(
        &self,
        normal: bool,
        a: &Object<'py>,
        b: &Object<'py>,
        size: &Object<'py>,
        dtype: &Object<'py>,
        out: &Object<'py>,
    ) -> PyResult<Object<'py>> {
        let (py, kind) = (a.py(), kind_of(normal));
        let no_workers = py.None().into_bound(py);
        let types = if normal { Types::Complex } else { Types::Plain };
        let wanted = Wanted::new([size, dtype, out, &no_workers], types)?;
        let ids = self.ids.as_ref().map(|kept| match *kept {
            Kept::Range(first, step, len) => Ids::Range { first, step, len },
            Kept::Stored(ref bytes, width) => Ids::Stored { bytes, width, signed: false },
        });
        let keyed = Keyed { key: self.key, ids, normal };
        let allocate = |shape: &[isize]| self.result(shape, &wanted);
        call(kind, &[a, b], &wanted, allocate, |checked| Ok(checked.fill(&wanted, keyed)?))
    }
}

impl Keys {
    fn one(key: Key) -> Self {
        Self { key, ids: None, shape: Vec::new() }
    }

    /// The array for the samples, unless there is only one. `own` is the parameters' shape.
    fn result<'py>(&self, own: &[isize], wanted: &Wanted<'_, 'py>) -> PyResult<Option<Array<'py>>> {
        let shape = wanted.shape()?.map(|size| [&self.shape[..], &size].concat());
        let Some(out) = wanted.out else {
            // One key's samples take the parameters' shape, as a generator's do.
            let otherwise = if self.ids.is_some() { &self.shape } else { own };
            let scalar = shape.is_none() && otherwise.is_empty();
            return (!scalar)
                .then(|| wanted.of_shape(shape.as_deref().unwrap_or(otherwise)))
                .transpose();
        };
        // A value belongs to its index, and so cannot follow the order of storage.
        let out = checked_out(out, &wanted.dtype, shape.as_deref())?;
        if out.is(C_ORDER) && out.shape().starts_with(&self.shape) {
            return Ok(Some(out));
        }
        let begins = if self.shape.is_empty() {
            String::new()
        } else {
            format!(" and begin with the ids' shape {}", shape_text(&self.shape))
        };
        Err(PyValueError::new_err(format!(
            "out must be in C's order{begins}, but has shape {} and strides {}",
            shape_text(&out.shape()),
            shape_text(&out.strides())
        )))
    }
}

pub(crate) fn kind_of(normal: bool) -> &'static dyn Kind {
    if normal { &laws::Normal(Method::Ziggurat) } else { &laws::Uniform }
}

#[derive(Clone, Copy)]
pub(crate) struct Keyed<'a> {
    pub(crate) key: Key,
    pub(crate) ids: Option<Ids<'a>>,
    pub(crate) normal: bool,
}

impl Supply for Keyed<'_> {
    #[inline]
    fn fill(self, values: Values<'_>, out: Floats<'_>) -> Outcome {
        let len = match &out {
            Floats::Double(out) => out.len(),
            Floats::Single(out) => out.len(),
            Floats::Half(out) => out.len(),
            Floats::Brain(out) => out.len(),
        };
        if len == 0 {
            return Ok(());
        }
        let row = self.ids.map_or(len, |ids| len / ids.len());
        if row > Key::MAX_LEN {
            return Err(Refusal::Value(format!(
                "size asks for {row} values from one key, which has only 2**30"
            )));
        }
        let wide = |at, wide: &mut [f32]| self.fill_part(values, row, at, wide);
        match out {
            Floats::Double(out) => self.fill_part(values, row, 0, out),
            Floats::Single(out) => self.fill_part(values, row, 0, out),
            Floats::Half(out) => narrowed(out, PASS, values.reads_out(), wide),
            Floats::Brain(out) => narrowed(out, PASS, values.reads_out(), wide),
        }
    }
}

/// The ids that are made words at a time: a multiple of those that the crate takes together.
const RUN: usize = 384;

impl Keyed<'_> {
    /// Fills `out`, which begins `start` elements into a result with `row` for each key.
    #[inline]
    fn fill_part<F: Sampled>(
        self,
        values: Values<'_>,
        row: usize,
        mut start: usize,
        mut out: &mut [F],
    ) -> Outcome {
        let (law, standard) = (F::law(kind_of(self.normal)), [F::of(0.0), F::of(1.0)]);
        match values {
            Values::Same(numbers) => {
                let all @ [a, b, ..] = numbers.map(F::of);
                if if self.normal { Normal::new(a, b).is_ok() } else { Uniform::new(a, b).is_ok() }
                {
                    self.by_crate([a, b], row, start, out);
                } else {
                    self.by_crate(standard, row, start, out);
                    law.apply_formula(out, all.map(Parameter::All));
                }
            }
            Values::Each(walk) => {
                let mut buffers = Default::default();
                while !out.is_empty() {
                    let piece = walk.piece(start..start + out.len());
                    let part = out.split_off_mut(..piece.len()).expect("a piece lies within it");
                    let each = walk.parameters(&piece, part, &mut buffers);
                    self.by_crate(standard, row, start, part);
                    law.apply_formula(part, each);
                    start = piece.end;
                }
            }
        }
        Ok(())
    }

    /// The same, with parameters that the crate takes.
    #[inline]
    fn by_crate<F: Real>(self, [a, b]: [F; 2], row: usize, mut start: usize, mut out: &mut [F]) {
        let of_one = |key: Key, within, out: &mut [F]| match self.normal {
            true => key.fill_normal_at(within, out, a, b),
            false => key.fill_uniform_at(within, out, a, b),
        };
        let Some(ids) = self.ids else { return of_one(self.key, start, out) };
        let mut words = [0; RUN];
        while !out.is_empty() {
            let within = start % row;
            let rows = if within == 0 { (out.len() / row).min(RUN) } else { 0 };
            let len = if rows > 0 { rows * row } else { (row - within).min(out.len()) };
            let part = out.split_off_mut(..len).expect("it lies within it");
            ids.read(start / row, &mut words[..rows.max(1)]);
            match (&words[..rows], self.normal) {
                ([], _) => of_one(self.key.child(words[0]), within, part),
                (ids, true) => self.key.children(ids).fill_normal(part, a, b),
                (ids, false) => self.key.children(ids).fill_uniform(part, a, b),
            }
            start += len;
        }
    }
}
