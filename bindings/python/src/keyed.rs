//! Draws from a key, or from many of its children.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simd_normal::{Key, Method, Normal, Parameter, Uniform};

use crate::arguments::{Wanted, checked_out, shape_text};
use crate::array::{Array, C_ORDER};
use crate::draw::{Supply, Values, call, narrowed};
use crate::host::Object;
use crate::kind::{Kind, PASS, Real};
use crate::laws;
use crate::lend::Floats;
use crate::refusal::{Outcome, Refusal, collected};

/// A key, or with ids its children.
#[pyclass(module = "simd_normal._native", frozen)]
pub(crate) struct Keys {
    key: Key,
    ids: Option<Vec<u64>>,
    /// That of the ids, which begins that of a result.
    shape: Vec<isize>,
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

    /// `ids` are native `uint64`, in C's order.
    fn children(&self, ids: &[u8], shape: Vec<isize>) -> PyResult<Self> {
        let ids = collected(ids.as_chunks().0.iter().map(|&id| u64::from_ne_bytes(id)))?;
        Ok(Self { key: self.key, ids: Some(ids), shape })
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
        let wanted = Wanted::new([size, dtype, out, &no_workers], normal)?;
        let keyed = Keyed { key: self.key, ids: self.ids.as_deref(), normal };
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
    pub(crate) ids: Option<&'a [u64]>,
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
        // A key gives its values only from the first on, so a batch is whole rows.
        let batch = if len <= PASS { len } else { PASS.next_multiple_of(row) };
        let wide = |at, wide: &mut [f32]| self.fill_rows(values, row, at, wide);
        match out {
            Floats::Double(out) => self.fill_batches(values, row, batch, out),
            Floats::Single(out) => self.fill_batches(values, row, batch, out),
            Floats::Half(out) => narrowed(out, batch, values.reads_out(), wide),
            Floats::Brain(out) => narrowed(out, batch, values.reads_out(), wide),
        }
    }
}

impl Keyed<'_> {
    #[inline]
    fn fill_batches<F: Real>(
        self,
        values: Values<'_>,
        row: usize,
        batch: usize,
        out: &mut [F],
    ) -> Outcome {
        if let Values::Same(_) = values {
            return self.fill_rows(values, row, 0, out);
        }
        out.chunks_mut(batch)
            .enumerate()
            .try_for_each(|(index, part)| self.fill_rows(values, row, index * batch, part))
    }

    /// Fills `out`, which is whole rows and begins `start` elements into the result.
    #[inline]
    fn fill_rows<F: Real>(
        self,
        values: Values<'_>,
        row: usize,
        start: usize,
        out: &mut [F],
    ) -> Outcome {
        let (normal, law) = (self.normal, F::law(kind_of(self.normal)));
        let ids = self.ids.map(|ids| &ids[start / row..][..out.len() / row]);
        let fill = |out: &mut [F], a, b| match (ids, normal) {
            (None, true) => self.key.fill_normal(out, a, b),
            (None, false) => self.key.fill_uniform(out, a, b),
            (Some(ids), true) => self.key.children(ids).fill_normal(out, a, b),
            (Some(ids), false) => self.key.children(ids).fill_uniform(out, a, b),
        };
        let walk = match values {
            Values::Each(walk) => walk,
            Values::Same(&[a, b, ..]) => {
                let (a, b) = (F::of(a), F::of(b));
                if if normal { Normal::new(a, b).is_ok() } else { Uniform::new(a, b).is_ok() } {
                    fill(out, a, b);
                } else {
                    fill(out, F::of(0.0), F::of(1.0));
                    law.apply_formula(out, [a, b, a, b].map(Parameter::All));
                }
                return Ok(());
            }
        };
        let old = collected(out[..if walk.reads_out() { out.len() } else { 0 }].iter().copied())?;
        fill(out, F::of(0.0), F::of(1.0));
        let (mut done, mut buffers) = (0, Default::default());
        while done < out.len() {
            let piece = walk.piece(start + done..start + out.len());
            let each = walk.parameters(&piece, old.get(done..).unwrap_or_default(), &mut buffers);
            law.apply_formula(&mut out[done..][..piece.len()], each);
            done += piece.len();
        }
        Ok(())
    }
}
