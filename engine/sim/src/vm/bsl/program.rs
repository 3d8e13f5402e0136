//! The modules of one setup, and which of them can see which.

use super::{compile::Compiler, library};
use crate::{
    setup::Setup,
    vm::{Host, Name, builder::Origin, code::Routine, world::PREPARE},
    world::Halt,
};
use std::{cell::RefCell, rc::Rc};
use txlab_syntax::{Arena, bsl, name, tree};

pub struct Program {
    /// The clients, the preparation, the sources, and then the platform's own code.
    pub outlines: Vec<Outline>,
    pub modules: Vec<Module>,
    /// A goal asks the same few questions of every final state.
    probes: RefCell<Vec<(String, Rc<Routine>)>>,
}

/// What is known of a module before any is compiled.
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

pub struct Module {
    pub methods: Vec<Rc<Routine>>,
    pub body: Rc<Routine>,
}

impl Outline {
    fn new(role: Role, module: &tree::Module) -> Self {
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

fn role_of(owner: Option<&str>) -> Role {
    let Some(owner) = owner else { return Role::Shared };
    match owner.split_once('.') {
        Some((kind, module)) if name::is_any(kind, &["ОбщийМодуль", "CommonModule"]) => {
            Role::Common(Name::new(module))
        }
        _ => Role::Owned(Name::new(owner)),
    }
}

impl Program {
    pub fn compile(setup: &Setup, host: &dyn Host) -> Result<Self, Halt> {
        let mut texts: Vec<(&str, &str, Role)> = Vec::new();
        texts.extend(setup.clients.iter().map(|client| (&*client.name, &*client.code, Role::Session)));
        texts.push((PREPARE, &setup.prepare, Role::Session));
        texts.extend(
            setup
                .sources
                .iter()
                .map(|source| (&*source.name, &*source.text, role_of(source.owner.as_deref()))),
        );
        let helpers = library::helpers::module_for(&mut texts.iter().map(|(_, text, _)| *text));
        texts.push(("helpers", &helpers, Role::Helpers));
        texts.push(("prelude", host.prelude(), Role::Prelude));

        let arena = Arena::new();
        let (mut parsed, mut outlines) = (Vec::new(), Vec::new());
        for (name, text, role) in texts {
            let origin = Origin::new(name, text, matches!(role, Role::Prelude | Role::Helpers));
            let module = bsl::parse(&arena, text);
            origin.check(&module.errors)?;
            outlines.push(Outline::new(role, &module));
            parsed.push((origin, module));
        }
        let mut modules = Vec::new();
        for (index, (origin, module)) in parsed.iter().enumerate() {
            let compiler = |name, span| Compiler::new(origin, &outlines, host, index, name, span);
            let mut methods = Vec::new();
            for method in &module.methods {
                methods.push(compiler(method.name.text, method.span).method(method)?);
            }
            modules.push(Module { methods, body: compiler("", Default::default()).body(module.body)? });
        }
        Ok(Self { outlines, modules, probes: RefCell::default() })
    }

    /// The module of the preparation, whose methods probes can call.
    pub fn aside(&self) -> usize {
        self.outlines.iter().rposition(|outline| outline.role == Role::Session).unwrap_or(0)
    }

    pub fn probe(&self, code: &str, host: &dyn Host) -> Result<Rc<Routine>, Halt> {
        if let Some((_, routine)) = self.probes.borrow().iter().find(|(known, _)| known == code) {
            return Ok(routine.clone());
        }
        let (arena, origin) = (Arena::new(), Origin::new("probe", code, false));
        let (expression, errors) = bsl::parse_expression(&arena, code);
        origin.check(&errors)?;
        let routine = Compiler::new(&origin, &self.outlines, host, self.aside(), "", expression.span)
            .probe(expression)?;
        self.probes.borrow_mut().push((code.to_owned(), routine.clone()));
        Ok(routine)
    }
}
