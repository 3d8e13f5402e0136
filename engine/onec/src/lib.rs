//! The 1C:Enterprise platform. `docs/1c-model.md` says what is modelled.
//!
//! The modules stand in layers, and each imports only from below: names and values (`words`, `kinds`, `values`,
//! `members`), the declared `base`, the state (`in_memory`, `relations`, `regions`, `session`), the `infobase`
//! that holds it, the operations on it, and `routing` and `host`, which bring the machine's calls to them.

mod base;
mod configuration;
mod constants;
mod contents;
mod data_lock;
mod external;
mod failures;
mod globals;
mod host;
mod identifiers;
mod in_memory;
mod infobase;
mod kinds;
mod locking;
mod managers;
mod members;
mod object_locks;
mod objects;
mod parsed_queries;
mod query;
mod record_managers;
mod record_sets;
mod references;
mod reflection;
mod regions;
mod relations;
mod routing;
mod session;
mod storage;
mod transactions;
mod values;
mod view;
mod words;
mod writing;

pub use base::DISPUTED;
pub use members::listings;
pub use words::names;

use configuration::{Configuration, tables_named_in};
use infobase::Infobase;
use txlab_explore::{
    Cache,
    setup::Setup,
    world::{Halt, World},
};

/// The default base, as file names and texts: `base.toml`, then modules named after their owners.
pub const TRAINING_BASE: &[(&str, &str)] = &[
    ("base.toml", include_str!("../training-base/base.toml")),
    ("Справочник.Товары.bsl", include_str!("../training-base/Справочник.Товары.bsl")),
    ("Документ.Поступление.bsl", include_str!("../training-base/Документ.Поступление.bsl")),
    ("Документ.Продажа.bsl", include_str!("../training-base/Документ.Продажа.bsl")),
];

/// Builds a world of BSL clients on the base that the setup declares.
pub fn start(setup: &Setup) -> Result<Box<dyn World>, Halt> {
    start_with(setup, &Cache::default())
}

/// The same, reusing the base and modules that `cache` has already read.
pub fn start_with(setup: &Setup, cache: &Cache) -> Result<Box<dyn World>, Halt> {
    let configuration = Configuration::of(setup, cache)?;
    let names = setup.clients.iter().map(|client| client.name.clone()).collect();
    let mut infobase = Infobase::new(configuration.base.clone(), &configuration.data, names);
    let named = setup.clients.iter().map(|client| tables_named_in(&configuration.base, &client.code));
    infobase.shown = named.fold(configuration.named_tables, |shown, named| shown | named);
    let setup = Setup {
        base: Default::default(),
        sources: configuration.sources.clone(),
        prepare: setup.prepare.clone(),
        clients: setup.clients.clone(),
        ..*setup
    };
    txlab_vm::start_bsl(&setup, infobase, &configuration.modules.compiled)
}
