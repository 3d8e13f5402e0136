//! A base with its modules: what the scenarios of one answer share, and so is read and compiled once.

use super::{
    base::{Base, Entity},
    words::Word,
};
use serde_json::Value as Json;
use std::{cell::OnceCell, rc::Rc};
use txlab_base::{Case, Message, name};
use txlab_explore::{
    Cache,
    setup::{Setup, Source},
    world::{Halt, HaltKind},
};
use txlab_store::managed::Data;
use txlab_vm::bsl::CompiledSources;

pub struct Configuration {
    /// The setup's base, by which it is known again.
    declared_base: Json,
    pub base: Rc<Base>,
    pub data: Data,
    /// Less those that a later one replaces.
    pub sources: Vec<Source>,
    pub modules: Rc<Modules>,
    /// One bit per table that the program names.
    pub named_tables: u128,
}

/// Compiled sources, which outlast a change of the data or of a disputed point.
pub struct Modules {
    declared_base: Json,
    declared_sources: Vec<Source>,
    pub compiled: CompiledSources,
    /// One bit per table that the program names.
    named_tables: OnceCell<u128>,
}

impl Configuration {
    pub fn of(setup: &Setup, cache: &Cache) -> Result<Rc<Self>, Halt> {
        let fits = |last: &Self| {
            last.modules.declared_sources == setup.sources && same(&last.declared_base, &setup.base)
        };
        cache.reuse(fits, || Self::read(setup, cache))
    }

    fn read(setup: &Setup, cache: &Cache) -> Result<Self, Halt> {
        let (mut base, data) = Base::read(&setup.base)?;
        let sources = assign_modules(&mut base, &setup.sources)?;
        let modules = Modules::of(setup, cache)?;
        // A handler of the base names tables that the program may never touch, unless it is the program.
        let program = sources
            .iter()
            .filter(|source| source.name.starts_with("answer") || owned_table(&base, source).is_none());
        let named = || program.fold(0, |tables, source| tables | tables_named_in(&base, &source.text));
        Ok(Self {
            named_tables: *modules.named_tables.get_or_init(named),
            declared_base: setup.base.clone(),
            base: Rc::new(base),
            modules,
            data,
            sources,
        })
    }
}

impl Modules {
    fn of(setup: &Setup, cache: &Cache) -> Result<Rc<Self>, Halt> {
        let fits = |last: &Self| {
            let (kept, new) = (metadata(&last.declared_base), metadata(&setup.base));
            last.declared_sources == setup.sources
                && kept.len() == new.len()
                && kept.iter().zip(new).all(|(kept, new)| kept.0 == new.0 && same(kept.1, new.1))
        };
        cache.reuse(fits, || {
            Ok(Self {
                declared_base: setup.base.clone(),
                declared_sources: setup.sources.clone(),
                compiled: CompiledSources::default(),
                named_tables: OnceCell::new(),
            })
        })
    }
}

/// The entries of a base that compiling can depend on.
fn metadata(base: &Json) -> Vec<(&String, &Json)> {
    let entries = base.as_object().into_iter().flatten();
    entries.filter(|(key, _)| *key != "data" && !super::DISPUTED.contains(&key.as_str())).collect()
}

/// Unlike `==`, it heeds the order of keys, which is the order of tables and fields.
fn same(left: &Json, right: &Json) -> bool {
    match (left, right) {
        (Json::Object(left), Json::Object(right)) => {
            left.len() == right.len()
                && left.iter().zip(right).all(|(left, right)| left.0 == right.0 && same(left.1, right.1))
        }
        (Json::Array(left), Json::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(left, right)| same(left, right))
        }
        (Json::String(left), Json::String(right)) => left == right,
        (Json::Number(left), Json::Number(right)) => left == right,
        (Json::Bool(left), Json::Bool(right)) => left == right,
        _ => left.is_null() && right.is_null(),
    }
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

/// One bit per table.
pub fn tables_named_in(base: &Base, code: &str) -> u128 {
    let code = code.lower();
    let named = base.entities.iter().filter(|entity| is_named_in(entity, &code));
    named.fold(0, |tables, entity| tables | 1 << entity.table)
}

/// `code` is in lower case.
fn is_named_in(entity: &Entity, code: &str) -> bool {
    let (one, many) = entity.kind.words();
    let prefixes = [one, many, if entity.has_recorder { Word::RegisterRecords } else { one }];
    code.match_indices('.').any(|(at, _)| {
        let follows = |prefix: &str| name::ends_with(&code[..at], prefix);
        code[at + 1..]
            .strip_prefix(entity.name.key())
            .is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
            && prefixes.iter().any(|prefix| follows(prefix.russian()) || follows(prefix.english()))
    })
}
