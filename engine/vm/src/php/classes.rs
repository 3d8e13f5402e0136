//! Compiled classes and functions, and how they are found by name.

use crate::{Dict, code::Routine};
use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

pub type ClassId = u32;
/// The class of code that is in none.
pub const NO_CLASS: ClassId = ClassId::MAX;

/// By name: in lower case for functions and methods, as written for the rest.
type Routines = BTreeMap<String, Rc<Routine>>;

/// Has its ancestors' members as well as its own.
#[derive(Clone, Default)]
pub struct Class {
    pub name: String,
    pub parent: Option<ClassId>,
    /// Itself, its ancestors and its interfaces, in lower case.
    pub lineage: Vec<String>,
    pub methods: Routines,
    /// Each computes a constant's value.
    pub constants: Routines,
    /// Each gives a reference to a static property.
    pub statics: Routines,
    pub defaults: Dict,
    /// Each sets a property whose default is not a literal.
    pub initializers: Vec<Rc<Routine>>,
    /// The types of its typed properties.
    pub types: Dict,
    /// It is or extends a stand-in, whose original has more members.
    pub is_partial: bool,
}

/// The functions and methods that take an argument by reference: its position, and the name in lower case.
pub type ByReference = BTreeSet<(usize, String)>;

/// Files that are compiled together.
#[derive(Default)]
pub struct Layer {
    pub first_class: ClassId,
    pub classes: Vec<Class>,
    /// By name, in lower case.
    pub class_ids: BTreeMap<String, ClassId>,
    pub functions: Routines,
    pub bodies: Vec<Rc<Routine>>,
    pub by_reference: ByReference,
}

/// The prelude, the sources, and one session's own code.
#[derive(Clone, Copy)]
pub struct Scope<'a>(pub [&'a Layer; 3]);

impl<'a> Scope<'a> {
    pub fn class(self, id: ClassId) -> Option<&'a Class> {
        self.0.iter().find_map(|layer| layer.classes.get(id.checked_sub(layer.first_class)? as usize))
    }

    pub fn class_count(self) -> usize {
        self.0.iter().map(|layer| layer.classes.len()).sum()
    }

    pub fn find_class(self, key: &str) -> Option<(ClassId, &'a Class)> {
        let id = *self.0.iter().rev().find_map(|layer| layer.class_ids.get(key))?;
        Some((id, self.class(id)?))
    }

    /// The prelude's own calls never reach a function of the program that has the same name.
    pub fn function(self, key: &str, only_prelude: bool) -> Option<&'a Rc<Routine>> {
        self.0[..if only_prelude { 1 } else { 3 }].iter().rev().find_map(|layer| layer.functions.get(key))
    }

    /// Whether a class that is not here could be PHP's or Bitrix's. One that is here under another
    /// namespace is the program's mistake: a missing `use`.
    pub fn may_be_real(self, key: &str) -> bool {
        let is_namesake = |known: &String| {
            known.strip_suffix(key).is_some_and(|rest| rest.ends_with('\\') && !rest.starts_with("txlab\\"))
        };
        key.starts_with("bitrix\\")
            || key.starts_with("psr\\")
            || !key.contains('\\') && !self.0.iter().flat_map(|layer| layer.class_ids.keys()).any(is_namesake)
    }
}

/// Bitrix moved the ORM's classes, and kept their old names as aliases.
pub fn old_name(key: &str) -> Option<String> {
    let short = key.strip_prefix("bitrix\\main\\orm\\")?.rsplit('\\').next()?;
    Some(match short.strip_suffix("validator") {
        Some("") => "bitrix\\main\\entity\\validator\\base".into(),
        Some(kind) => format!("bitrix\\main\\entity\\validator\\{kind}"),
        None => format!("bitrix\\main\\entity\\{short}"),
    })
}
