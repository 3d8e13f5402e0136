//! PHP on the machine: its compiler, its operations and its library.
//!
//! Most of the library is written in PHP, in `prelude/`, over a few native functions.

mod arrays;
mod calls;
mod classes;
mod compile;
mod convert;
mod cost;
mod declarations;
mod execute;
mod expressions;
mod generators;
mod inheritance;
mod iteration;
mod library;
mod magic;
mod objects;
mod operators;
mod places;
mod program;
mod session;
mod types;

use super::{Platform, world};
use txlab_explore::{
    Cache,
    setup::Setup,
    world::{Halt, World},
};

/// Compiles the setup's code, runs its preparation, and pauses each client before its first step.
pub fn start<P: Platform>(setup: &Setup, platform: P) -> Result<Box<dyn World>, Halt> {
    start_with(setup, platform, &Cache::default())
}

/// The same, reusing the compiled prelude in `cache`.
pub fn start_with<P: Platform>(setup: &Setup, platform: P, cache: &Cache) -> Result<Box<dyn World>, Halt> {
    let program = program::Program::compile(setup, platform.prelude(), cache)?;
    world::start(setup, platform, Box::new(program))
}
