//! Most tests, as one program, so that what they share is compiled once. Those beside this folder
//! need a process of their own, or are run alone on other CPUs.

#[path = "../common/mod.rs"]
mod common;

mod adding;
mod borrowed;
mod checkpoints;
mod correlating;
mod covariances;
mod draws;
mod elementwise;
mod errors;
mod flags;
mod formats;
mod gamma;
mod keys;
mod layers;
mod methods;
mod multivariate;
mod precision;
mod quantile;
mod reference;
mod rejection;
mod skipping;
mod splitting;
mod statistics;
mod threads;
mod truncated;
mod ziggurat;
