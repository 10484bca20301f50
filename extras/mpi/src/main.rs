//! Prices the options of `examples/option_pricing.rs` over MPI, with the same
//! bits on any number of ranks.
//!
//! ```sh
//! cargo build --release --manifest-path extras/mpi/Cargo.toml
//! mpirun -n 2 extras/mpi/target/release/simd-normal-mpi
//! mpirun -n 3 extras/mpi/target/release/langevin
//! ```

#[path = "../../../examples/pricing/mod.rs"]
mod pricing;

use mpi::traits::{Communicator, Root};
use pricing::BATCHES;

fn main() {
    let universe = mpi::initialize().expect("MPI starts once");
    let world = universe.world();
    let (rank, ranks) = (world.rank() as u64, world.size() as u64);

    // Each rank takes an equal run of batches; those past the end add zeros.
    let share = BATCHES.div_ceil(ranks);
    let batch = |id: u64| if id < BATCHES { pricing::batch(id) } else { [0.0; 4] };
    let mine: Vec<f64> = (rank * share..(rank + 1) * share).flat_map(batch).collect();

    // Gather and add in order. `MPI_Reduce` may add in any order it likes.
    let root = world.process_at_rank(0);
    if rank == 0 {
        let mut all = vec![0.0; mine.len() * ranks as usize];
        root.gather_into_root(&mine, &mut all);
        pricing::report(pricing::add_in_order(all.as_chunks().0.iter().copied()));
    } else {
        root.gather_into(&mine);
    }
}
