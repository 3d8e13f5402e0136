//! The 1C:Enterprise platform. `docs/1c-model.md` says what is modelled.

mod base;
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

use crate::{
    setup::{Setup, Source},
    vm,
    world::{Halt, HaltKind, World},
};
use base::{Base, Entity};
use infobase::Infobase;
use txlab_syntax::{Case, Message};
use words::Word;

/// The default base, as file names and texts: `base.toml`, then modules named after their owners.
pub const TRAINING_BASE: &[(&str, &str)] = &[
    ("base.toml", include_str!("../../training-base/base.toml")),
    ("Справочник.Товары.bsl", include_str!("../../training-base/Справочник.Товары.bsl")),
    ("Документ.Поступление.bsl", include_str!("../../training-base/Документ.Поступление.bsl")),
    ("Документ.Продажа.bsl", include_str!("../../training-base/Документ.Продажа.bsl")),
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
    let (mut base, data) = Base::read(&setup.base, setup.clients.len() + 1)?;
    let sources = assign_modules(&mut base, &setup.sources)?;
    let mut infobase =
        Infobase::new(base, data, setup.clients.iter().map(|client| client.name.clone()).collect());
    // A handler of the base names tables that the program may never touch, unless it is the program.
    let is_program =
        |source: &&Source| source.name.starts_with("answer") || owned_table(&infobase.base, source).is_none();
    let code = sources.iter().filter(is_program).map(|source| &source.text);
    let code: String =
        code.chain(setup.clients.iter().map(|client| &client.code)).map(|text| text.lower()).collect();
    let named = infobase.base.entities.iter().filter(|entity| is_named_in(entity, &code));
    infobase.shown = named.fold(0, |shown, entity| shown | 1 << entity.table);
    let setup = Setup {
        base: Default::default(),
        sources,
        prepare: setup.prepare.clone(),
        clients: setup.clients.clone(),
        ..*setup
    };
    vm::start_bsl(&setup, infobase)
}

fn owned_table(base: &Base, source: &Source) -> Option<usize> {
    let entity = base.by_full_name(source.owner.as_deref()?)?;
    (entity.kind.is_object() || entity.kind.is_register()).then_some(entity.table)
}

/// Gives each object its module, and returns the sources less those that a later one replaces.
fn assign_modules(base: &mut Base, sources: &[Source]) -> Result<Vec<Source>, Halt> {
    let mut kept: Vec<Source> = Vec::new();
    for source in sources {
        if let Some(owner) = &source.owner {
            let is_common = owner
                .split_once('.')
                .is_some_and(|(kind, _)| Word::of_text(kind) == Some(Word::CommonModule));
            let replaced = match owned_table(base, source) {
                Some(table) => base.entities[table].module.replace(owner.clone()),
                None if is_common => Some(owner.clone()),
                None => {
                    let message = Message::new("onec-base-unknown-owner").with("owner", owner.as_str());
                    return Err(Halt { kind: HaltKind::Setup, message, place: None });
                }
            };
            kept.retain(|earlier| replaced.is_none() || earlier.owner != replaced);
        }
        kept.push(source.clone());
    }
    Ok(kept)
}

/// `code` is in lower case.
fn is_named_in(entity: &Entity, code: &str) -> bool {
    let (one, many) = entity.kind.words();
    let prefixes = [one, many, if entity.has_recorder { Word::RegisterRecords } else { one }];
    code.match_indices(&format!(".{}", entity.name.key())).any(|(at, name)| {
        let follows = |prefix: &str| code[..at].ends_with(&prefix.lower());
        !code[at + name.len()..].starts_with(char::is_alphanumeric)
            && prefixes.iter().any(|prefix| follows(prefix.russian()) || follows(prefix.english()))
    })
}
