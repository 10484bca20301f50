//! Elementary functions from exactly rounded operations, so that they give the
//! same bits on every fused back end. Each states its worst error, and
//! `accuracy_tests.rs` holds it to that.

#[cfg(test)]
mod accuracy_tests;
mod coefficients;
mod exp;
mod hazard;
mod log2;
mod quantile;
pub(crate) mod scalar;
mod sin_cos;

pub(crate) use exp::{exp, exp_in_parts, exp_of_one, exp2, last_logarithm, ordinary_within};
pub(crate) use hazard::{excess, twice_tail};
pub(crate) use log2::{
    ReducedLog, log2_below, log2_evaluate, log2_of_ratio, log2_reduce, minus_log2_of_sum,
    reduce_sum,
};
pub(crate) use quantile::{quantile, quantile_of_log};
pub(crate) use sin_cos::quarter_circle;
