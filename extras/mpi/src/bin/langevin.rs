//! Runs the particles of `examples/langevin.rs` over MPI. Each rank owns a slab of space, so
//! particles move between ranks. The trajectory has the same bits on any number of them.

#[path = "../../../../examples/particles/mod.rs"]
mod particles;

use mpi::Count;
use mpi::datatype::{Partition, PartitionMut};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};
use particles::{Particle, STEPS, Summary, advance, at_rest};

/// A particle travels as its id and the bits of its six numbers.
const WORDS: usize = 7;

fn packed(Particle { id, x, v }: &Particle) -> [u64; WORDS] {
    let ([a, b, c], [d, e, f]) = (x.map(f64::to_bits), v.map(f64::to_bits));
    [*id, a, b, c, d, e, f]
}

fn unpacked(&[id, a, b, c, d, e, f]: &[u64; WORDS]) -> Particle {
    Particle { id, x: [a, b, c].map(f64::from_bits), v: [d, e, f].map(f64::from_bits) }
}

/// Sends each particle to the rank that `owner` names, and returns those that arrive.
fn exchange(
    world: &SimpleCommunicator,
    mut mine: Vec<Particle>,
    owner: impl Fn(&Particle) -> usize,
) -> Vec<Particle> {
    let starts = |counts: &[Count]| -> Vec<Count> {
        (0..counts.len()).map(|rank| counts[..rank].iter().sum()).collect()
    };
    mine.sort_by_key(&owner);
    let (mut sent, mut received) = (vec![0; world.size() as usize], vec![0; world.size() as usize]);
    mine.iter().for_each(|particle| sent[owner(particle)] += WORDS as Count);
    world.all_to_all_into(&sent[..], &mut received[..]);

    let outgoing: Vec<u64> = mine.iter().flat_map(packed).collect();
    let mut incoming = vec![0_u64; received.iter().sum::<Count>() as usize];
    world.all_to_all_varcount_into(
        &Partition::new(&outgoing[..], &sent[..], starts(&sent)),
        &mut PartitionMut::new(&mut incoming[..], &received[..], starts(&received)),
    );
    incoming.as_chunks().0.iter().map(unpacked).collect()
}

fn main() {
    let universe = mpi::initialize().expect("MPI starts once");
    let world = universe.world();
    let (rank, ranks) = (world.rank() as usize, world.size() as usize);
    // The slabs are one unit thick, but for the two outer ones.
    let slab = |particle: &Particle| ((particle.x[0] + ranks as f64 / 2.0) as usize).min(ranks - 1);

    let (mut mine, mut departures) = (at_rest(), 0);
    mine.retain(|particle| slab(particle) == rank);
    for step in 0..STEPS {
        advance(&mut mine, step);
        departures += mine.iter().filter(|particle| slab(particle) != rank).count();
        mine = exchange(&world, mine, slab);
    }
    assert!(ranks == 1 || departures > 0, "no particle left rank {rank}");

    let all = exchange(&world, mine, |_| 0);
    if rank == 0 {
        Summary::of(all).print();
    }
}
