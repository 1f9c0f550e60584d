//! The guarantees in the documentation of `controls`, each tested on random scenarios.

mod animations;
mod call_order;
mod continuity;
mod devices;
mod input_ownership;
mod smoothing;
mod world_up;
