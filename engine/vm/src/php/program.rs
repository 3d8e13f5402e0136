//! The classes and functions of one setup.

use super::{
    classes::{ClassId, Layer, NO_CLASS, Scope, old_name},
    compile::{Compiler, File},
    inheritance::{self, Unlinked},
};
use crate::{builder::Origin, world::PREPARE};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::{
    Cache,
    setup::Setup,
    world::{Halt, HaltKind},
};
use txlab_syntax::{Arena, php, tree};

const LIBRARY: [&str; 8] = [
    include_str!("prelude/iterators.php"),
    include_str!("prelude/errors.php"),
    include_str!("prelude/arrays.php"),
    include_str!("prelude/strings.php"),
    include_str!("prelude/output.php"),
    include_str!("prelude/runtime.php"),
    include_str!("prelude/dates.php"),
    include_str!("prelude/patterns.php"),
];

pub struct Program {
    prelude: Rc<Layer>,
    shared: Layer,
    sessions: Vec<Layer>,
}

/// Compiling it takes longer than grading most answers, and always gives the same.
struct Prelude {
    framework: &'static str,
    layer: Rc<Layer>,
}

impl Prelude {
    fn compile(framework: &'static str) -> Result<Self, Halt> {
        let files = LIBRARY.into_iter().chain(framework.split("<?php").skip(1));
        let files: Vec<_> = files.map(|text| ("prelude", text)).collect();
        Ok(Self { framework, layer: Rc::new(Layer::compile(&files, [&Layer::default(); 2], true)?) })
    }
}

impl Program {
    /// `framework` is any number of files, one after another.
    pub fn compile(setup: &Setup, framework: &'static str, cache: &Cache) -> Result<Self, Halt> {
        let empty = Layer::default();
        let prelude =
            cache.reuse(|last: &Prelude| last.framework == framework, || Prelude::compile(framework))?;
        let prelude = prelude.layer.clone();
        let sources: Vec<_> = setup.sources.iter().map(|source| (&*source.name, &*source.text)).collect();
        let shared = Layer::compile(&sources, [&empty, &prelude], false)?;
        let scripts = setup
            .clients
            .iter()
            .map(|client| (&*client.name, &*client.code))
            .chain([(PREPARE, &*setup.prepare)]);
        let sessions = scripts.map(|script| Layer::compile(&[script], [&prelude, &shared], false));
        let sessions = sessions.collect::<Result<_, _>>()?;
        Ok(Self { prelude, shared, sessions })
    }

    pub fn scope(&self, session: usize) -> Scope<'_> {
        Scope([&self.prelude, &self.shared, &self.sessions[session]])
    }
}

impl Layer {
    fn compile(files: &[(&str, &str)], [outer, inner]: [&Self; 2], hidden: bool) -> Result<Self, Halt> {
        let arena = Arena::new();
        let first_class = inner.first_class + inner.classes.len() as ClassId;
        let mut layer = Self { first_class, by_reference: inner.by_reference.clone(), ..Self::default() };
        let mut parsed = Vec::new();
        for &(name, text) in files {
            let has_tag = text.trim_start().starts_with('<');
            let text = if has_tag {
                text.trim_start_matches('\u{feff}')
            } else {
                arena.alloc_str(&format!("<?php {text}"))
            };
            let (origin, module) = (Origin::new(name, text, hidden), php::parse(&arena, text));
            origin.check(&module.errors)?;
            for method in module.methods.iter().chain(module.classes.iter().flat_map(|class| class.methods)) {
                let positions = method.parameters.iter().enumerate().filter(|(_, each)| each.by_reference);
                layer.by_reference.extend(positions.map(|(at, _)| (at, method.name.text.to_lowercase())));
            }
            parsed.push((origin, module));
        }
        let mut unlinked = Vec::new();
        for (origin, module) in &parsed {
            let is_strict = module.source.replace(' ', "").contains("declare(strict_types=1");
            let file = File { origin, by_reference: &layer.by_reference, is_strict };
            let twice = |name: tree::Name| {
                origin.halt(
                    HaltKind::Syntax,
                    Message::new("vm-defined-twice").with("name", name.text),
                    name.span,
                )
            };
            for method in &module.methods {
                let routine =
                    Compiler::new(&file, method.name.text, NO_CLASS, method.span).function(method, &[])?;
                if layer.functions.insert(method.name.text.to_lowercase(), routine).is_some() {
                    return Err(twice(method.name));
                }
            }
            for class in &module.classes {
                let (key, id) =
                    (class.name.text.to_lowercase(), first_class + layer.classes.len() as ClassId);
                if let Some(alias) = old_name(&key).filter(|_| hidden) {
                    layer.class_ids.entry(alias).or_insert(id);
                }
                if layer.class_ids.insert(key, id).is_some() {
                    return Err(twice(class.name));
                }
                unlinked.push(Unlinked { at: layer.classes.len(), origin, written: class });
                layer.classes.push(file.class(class, id)?);
            }
            layer.bodies.push(Compiler::new(&file, "", NO_CLASS, Default::default()).script(module.body)?);
        }
        inheritance::link_all(&mut layer, unlinked, [outer, inner])?;
        Ok(layer)
    }
}
