//! The C interface: handles, checks and errors, on the crate's public API.
//!
//! The functions' comments become those of the header.
//!
//! # Safety
//!
//! All the functions have the contract that the header opens with, and pass it on to
//! `pointer.rs`. Their names begin with `simd_normal_`, and so clash with no others.

#![allow(clippy::missing_safety_doc, reason = "the contract stands once, in the header")]
#![allow(clippy::enum_variant_names, reason = "C has one namespace for all constants")]

#[macro_use]
mod twins;

mod correlate;
mod distribution;
mod draws;
mod each;
mod family;
mod fill;
mod kept;
mod key;
mod names;
mod pointer;
mod sampler;
mod status;
mod sweep;
mod ziggurat;
