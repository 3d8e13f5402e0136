//! One file per kind of exercise.

pub(crate) mod breaking;
pub(crate) mod code;
mod mistakes;
pub(crate) mod order;
pub(crate) mod predict;
pub(crate) mod quiz;
pub(crate) mod review;
