//! The native part of the Python package. It reads a call's arguments, broadcasts them,
//! allocates the result and fills it.

mod arguments;
mod array;
mod bitgen;
mod broadcast;
mod canonical;
mod checks;
mod compiled;
mod draw;
mod factor;
mod gammas;
mod halves;
mod host;
mod ids;
mod keyed;
mod kind;
mod laws;
mod lend;
mod memory;
mod narrow;
mod operand;
mod parameters;
mod refusal;
mod rules;
mod sampled;
mod stacks;
mod stream;
mod threads;
mod vectors;
mod words;

use pyo3::prelude::*;

use arguments::checked_out;
use array::{Array, Dtype};
use host::Object;
use lend::{Floats, writing};
use refusal::Refusal;

/// Raises unless `out` is an array of `dtype` that can be filled.
#[pyfunction]
fn check_out(out: &Object<'_>, dtype: &Object<'_>) -> PyResult<()> {
    checked_out(out, &Dtype::new(dtype)?, None).map(drop)
}

/// Replaces each probability with its normal quantile.
#[pyfunction]
fn quantile(values: &Object<'_>) -> PyResult<()> {
    let unfit = || Refusal::Value("out must be an array of float32 or float64".into());
    Ok(writing(&[], &Array::new(values).ok_or_else(unfit)?, |_, target, gil| {
        match target.floats {
            Floats::Single(values) => {
                gil.sized(values.len(), || simd_normal::normal_quantile(values))
            }
            Floats::Double(values) => {
                gil.sized(values.len(), || simd_normal::normal_quantile(values))
            }
            _ => return Err(unfit()),
        }
        Ok(())
    })?)
}

// Arrays are read in place, which is sound only while the GIL keeps other threads from changing
// them. So a free-threaded Python turns it on.
#[pymodule(gil_used = true)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    host::load(module.py())?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("LAWS", laws::all(&laws::LogNormal(Default::default())).map(|row| row.0))?;
    module.add_class::<factor::Factor>()?;
    module.add_class::<keyed::Keys>()?;
    module.add_class::<stream::Stream>()?;
    module.add_function(wrap_pyfunction!(compiled::addresses, module)?)?;
    module.add_function(wrap_pyfunction!(check_out, module)?)?;
    module.add_function(wrap_pyfunction!(quantile, module)?)
}
