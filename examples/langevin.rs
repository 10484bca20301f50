//! A simulation whose trajectory does not depend on its threads or on the order of its
//! particles, because its noise comes from keys.
//!
//! `cargo run --release --example langevin`

mod particles;

use std::thread;

use particles::{STEPS, Summary, advance, at_rest};
use rand::seq::SliceRandom;

/// With `shuffled`, the particles are put in a new order before each time step.
fn run(threads: usize, shuffled: bool) -> Summary {
    let mut particles = at_rest();
    let share = particles.len().div_ceil(threads);
    for step in 0..STEPS {
        if shuffled {
            particles.shuffle(&mut simd_normal::Sampler::new(step));
        }
        thread::scope(|scope| {
            for part in particles.chunks_mut(share) {
                scope.spawn(move || advance(part, step));
            }
        });
    }
    Summary::of(particles)
}

/// The summary that every way of running gives.
fn run_in_every_way() -> Summary {
    let first = run(1, false);
    for (threads, shuffled) in [(2, false), (3, false), (1, true), (3, true)] {
        assert_eq!(run(threads, shuffled), first, "{threads} threads, shuffled: {shuffled}");
    }
    first
}

fn main() {
    run_in_every_way().print();
    println!("The same bits on 1, 2 and 3 threads, and with the particles shuffled.");
}

/// Four standard errors give a false alarm once in 8,000 runs.
#[test]
fn every_way_gives_one_trajectory_at_the_right_temperature() {
    let errors = run_in_every_way().errors();
    assert!(errors.iter().all(|error| error.abs() < 4.0), "{errors:?}");
}
