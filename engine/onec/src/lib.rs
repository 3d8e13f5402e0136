//! The 1C:Enterprise platform. `docs/1c-model.md` says what is modelled.

mod base;
mod configuration;
mod constants;
mod data_lock;
mod external;
mod globals;
mod host;
mod identifiers;
mod infobase;
mod locking;
mod managers;
mod object_locks;
mod objects;
mod query;
mod record_managers;
mod record_sets;
mod references;
mod reflection;
mod transactions;
mod values;
mod view;
mod words;
mod writing;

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

/// Keys of the base that are `false` by default and, when `true`, take the other side of a point
/// that the documentation leaves open. No verdict may depend on them.
pub const DISPUTED: &[&str] = &[
    "failed_commit_raises",
    "failed_begin_raises",
    "failed_transaction_has_no_cache",
    "lock_error_spares_transaction",
    "stale_version_spares_transaction",
    "deadlock_victim_is_waiter",
    "rollback_keeps_object_version",
    "log_data_needs_no_read",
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
    txlab_vm::start_bsl(&setup, infobase, &configuration.compiled)
}
