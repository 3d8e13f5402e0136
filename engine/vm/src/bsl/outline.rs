//! What is known of a module before any is compiled.

use crate::Name;
use txlab_syntax::tree;

pub struct Outline {
    pub role: Role,
    pub variables: Vec<Name>,
    pub methods: Vec<Signature>,
    /// It has variables or a body, so it must be initialized before its methods run.
    pub has_state: bool,
}

#[derive(Clone, PartialEq)]
pub enum Role {
    Session,
    /// Its methods can be called by name from anywhere.
    Shared,
    Common(Name),
    /// Of an object, a record set or a manager.
    Owned(Name),
    Prelude,
    /// The stand-in for the Standard Subsystems Library.
    Helpers,
}

pub struct Signature {
    pub name: Name,
    pub by_reference: Vec<bool>,
    pub required: usize,
    pub is_function: bool,
    pub exported: bool,
}

impl Outline {
    pub fn new(role: Role, module: &tree::Module) -> Self {
        let signature = |method: &tree::Method| Signature {
            name: Name::new(method.name.text),
            by_reference: method.parameters.iter().map(|parameter| parameter.by_reference).collect(),
            required: method
                .parameters
                .iter()
                .rposition(|each| each.default.is_none())
                .map_or(0, |last| last + 1),
            is_function: method.is_function,
            exported: method.exported,
        };
        Self {
            role,
            variables: module.variables.iter().map(|variable| Name::new(variable.text)).collect(),
            methods: module.methods.iter().map(signature).collect(),
            has_state: !module.variables.is_empty() || !module.body.is_empty(),
        }
    }

    pub fn method(&self, name: &Name) -> Option<usize> {
        self.methods.iter().position(|method| method.name == *name)
    }

    pub fn variable(&self, name: &Name) -> Option<u32> {
        self.variables.iter().position(|variable| variable == name).map(|at| at as u32)
    }
}
