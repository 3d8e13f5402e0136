//! Bitrix Framework's database layer. `docs/bitrix-model.md` says what is modelled.
//!
//! The classes are written in PHP, in `framework/`. They reach the `site` through `natives`.

mod answers;
mod base;
mod declarations;
mod natives;
mod platform;
mod site;
mod statements;

use txlab_explore::{
    Cache,
    setup::{Setup, Source},
    world::{Halt, World},
};

/// Builds a world of PHP scripts on the database that the setup declares.
pub fn start(setup: &Setup) -> Result<Box<dyn World>, Halt> {
    start_with(setup, &Cache::default())
}

/// The same, reusing the tables and the compiled framework in `cache`.
pub fn start_with(setup: &Setup, cache: &Cache) -> Result<Box<dyn World>, Halt> {
    let base = base::Base::read(setup)?;
    let tables = Source { name: "orm".into(), text: declarations::classes(&base), owner: None };
    let setup = Setup {
        sources: std::iter::once(tables).chain(setup.sources.iter().cloned()).collect(),
        ..setup.clone()
    };
    txlab_vm::start_php_with(&setup, site::Site::new(base, &setup, cache)?, cache)
}
