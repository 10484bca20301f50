//! The truncated normal by inverse transform: one uniform a sample, and no rejection.
//!
//! | File | Job |
//! | --- | --- |
//! | `map.rs` | turns a uniform into a sample, by the quantile or by a series |
//! | `set_up.rs`, `series.rs` | derive the constants of those two, for an interval in each lane |
//! | `plan.rs` | runs them for one interval |
//! | `each.rs`, `tile.rs`, `memo.rs` | run them for an interval for each element |

mod each;
mod map;
mod memo;
mod plan;
mod series;
mod set_up;
mod tile;

pub(super) use each::fill as fill_each;
pub(super) use plan::Plan;
