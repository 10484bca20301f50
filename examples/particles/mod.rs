//! Langevin dynamics of particles in a harmonic trap, with noise that is keyed by time step
//! and particle. Mass, the trap's stiffness and Boltzmann's constant are 1.

use simd_normal::Key;

pub const PARTICLES: u64 = 3000;
pub const STEPS: u64 = 1000;
const SEED: u64 = 42;
const TEMPERATURE: f64 = 1.5;
const DT: f64 = 0.4;
/// The share of its velocity that friction leaves a particle after a time step.
const KEPT: f64 = 0.75;

#[derive(Clone, Copy, Default)]
pub struct Particle {
    pub id: u64,
    pub x: [f64; 3],
    pub v: [f64; 3],
}

/// All the particles, at rest in the middle of the trap.
pub fn at_rest() -> Vec<Particle> {
    (0..PARTICLES).map(|id| Particle { id, ..Particle::default() }).collect()
}

/// Takes any particles, in any order, through time step `step`. The scheme is BAOAB
/// (Leimkuhler and Matthews, 2013).
pub fn advance(particles: &mut [Particle], step: u64) {
    let ids: Vec<u64> = particles.iter().map(|particle| particle.id).collect();
    let mut kicks = vec![[0.0; 3]; ids.len()];
    let sigma = (TEMPERATURE * (1.0 - KEPT * KEPT)).sqrt();
    Key::new(SEED).child(step).children(&ids).fill_normal(kicks.as_flattened_mut(), 0.0, sigma);

    for (particle, kick) in particles.iter_mut().zip(kicks) {
        for ((x, v), kick) in particle.x.iter_mut().zip(&mut particle.v).zip(kick) {
            *v -= DT / 2.0 * *x;
            *x += DT / 2.0 * *v;
            *v = KEPT * *v + kick;
            *x += DT / 2.0 * *v;
            *v -= DT / 2.0 * *x;
        }
    }
}

/// What a run ends with.
#[derive(Debug, PartialEq)]
pub struct Summary {
    /// Of every bit of every particle.
    digest: u64,
    /// By the positions, and by the velocities.
    temperatures: [f64; 2],
}

impl Summary {
    /// Sums follow the ids, since their rounding depends on the order.
    pub fn of(mut particles: Vec<Particle>) -> Self {
        particles.sort_by_key(|particle| particle.id);
        let numbers = particles.iter().flat_map(|each| each.x.into_iter().chain(each.v));
        let digest = numbers.fold(0_u64, |hash, number| {
            (hash.rotate_left(5) ^ number.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let mean_square = |of: fn(&Particle) -> [f64; 3]| {
            particles.iter().flat_map(of).map(|x| x * x).sum::<f64>() / (3 * PARTICLES) as f64
        };
        Self { digest, temperatures: [mean_square(|each| each.x), mean_square(|each| each.v)] }
    }

    /// In a harmonic trap the scheme's positions have the exact temperature, and its velocities
    /// a lower one by this factor.
    const EXPECTED: [f64; 2] = [TEMPERATURE, TEMPERATURE * (1.0 - DT * DT / 4.0)];

    /// How many standard errors each temperature is from its closed form.
    pub fn errors(&self) -> [f64; 2] {
        let relative = (2.0 / (3 * PARTICLES) as f64).sqrt();
        [0, 1].map(|i| (self.temperatures[i] / Self::EXPECTED[i] - 1.0) / relative)
    }

    pub fn print(&self) {
        println!("trajectory {:016x}", self.digest);
        for (i, name) in ["positions", "velocities"].into_iter().enumerate() {
            println!(
                "temperature by {name:<10} {:.4}: the closed form is {:.4}, {:+.1} standard errors away",
                self.temperatures[i],
                Self::EXPECTED[i],
                -self.errors()[i]
            );
        }
    }
}
