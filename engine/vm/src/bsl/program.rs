//! The modules of one setup, and which of them can see which.

use super::{
    compile::Compiler,
    library,
    outline::{Outline, Role},
};
use crate::{Host, Name, builder::Origin, code::Routine, world::PREPARE};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use txlab_base::name;
use txlab_explore::{setup::Setup, world::Halt};
use txlab_syntax::{Arena, bsl};

/// Keeps a setup's compiled sources for the next one, which must have the same sources and metadata.
#[derive(Default)]
pub struct CompiledSources(
    /// With the text of the helpers that the sessions asked for, since those are compiled in.
    Cell<Option<(String, Program)>>,
);

#[derive(Clone, Default)]
pub struct Program {
    /// The platform's prelude, the sources, the helpers, the clients, and last the preparation.
    pub outlines: Vec<Rc<Outline>>,
    pub modules: Vec<Module>,
    pub first_session: usize,
    /// A goal asks the same few questions of every final state.
    probes: RefCell<Vec<(String, Rc<Routine>)>>,
}

#[derive(Clone)]
pub struct Module {
    pub methods: Vec<Rc<Routine>>,
    pub body: Rc<Routine>,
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

/// A module's name, text and role.
type Text<'a> = (&'a str, &'a str, Role);

impl Program {
    pub fn compile(setup: &Setup, host: &dyn Host, compiled: &CompiledSources) -> Result<Self, Halt> {
        let clients = setup.clients.iter().map(|client| (&*client.name, &*client.code, Role::Session));
        let sessions: Vec<Text> = clients.chain([(PREPARE, &*setup.prepare, Role::Session)]).collect();
        let asked_for = library::helpers::module_for(&mut sessions.iter().map(|(_, text, _)| *text));
        let mut program = match compiled.0.take().filter(|(helpers, _)| *helpers == asked_for) {
            Some((_, program)) => program,
            None => Self::of_sources(setup, &sessions, host)?,
        };
        compiled.0.set(Some((asked_for, program.clone())));
        program.first_session = program.modules.len();
        program.add(sessions, host)?;
        Ok(program)
    }

    fn of_sources(setup: &Setup, sessions: &[Text], host: &dyn Host) -> Result<Self, Halt> {
        let mut texts: Vec<Text> = vec![("prelude", host.prelude(), Role::Prelude)];
        for source in &setup.sources {
            texts.push((&source.name, &source.text, role_of(source.owner.as_deref())));
        }
        let callers = sessions.iter().chain(&texts[1..]);
        let helpers = library::helpers::module_for(&mut callers.map(|(_, text, _)| *text));
        texts.push(("helpers", &helpers, Role::Helpers));
        let mut program = Self::default();
        program.add(texts, host)?;
        Ok(program)
    }

    /// The new modules can see each other, and all the earlier ones.
    fn add(&mut self, texts: Vec<Text>, host: &dyn Host) -> Result<(), Halt> {
        let (arena, mut parsed) = (Arena::new(), Vec::new());
        for (name, text, role) in texts {
            let origin = Origin::new(name, text, matches!(role, Role::Prelude | Role::Helpers));
            let module = bsl::parse(&arena, text);
            origin.check(&module.errors)?;
            self.outlines.push(Rc::new(Outline::new(role, &module)));
            parsed.push((origin, module));
        }
        for (origin, module) in &parsed {
            let index = self.modules.len();
            let compiler = |name, span| Compiler::new(origin, &self.outlines, host, index, name, span);
            let mut methods = Vec::new();
            for method in &module.methods {
                methods.push(compiler(method.name.text, method.span).method(method)?);
            }
            let body = compiler("", Default::default()).body(module.body)?;
            self.modules.push(Module { methods, body });
        }
        Ok(())
    }

    /// The module of the preparation, whose methods probes can call.
    pub fn aside(&self) -> usize {
        self.modules.len() - 1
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
