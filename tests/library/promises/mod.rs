//! The six promises at the head of `controls`, each over random mixtures of every feature.

mod devices;
mod order;
mod ownership;
mod rig;
mod smoothing;
mod travel;
mod up;
