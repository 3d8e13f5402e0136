//! The classes and functions of one setup.

use super::{
    compile::{Compiler, is_enum_case},
    expressions::constant,
};
use crate::{Dict, Value, builder::Origin, code::Routine, world::PREPARE};
use std::{collections::BTreeMap, rc::Rc};
use txlab_base::Message;
use txlab_explore::{
    Cache,
    setup::Setup,
    world::{Halt, HaltKind},
};
use txlab_syntax::{
    Arena, php,
    tree::{self, Expr, ExprKind, FieldKind},
};

pub type ClassId = u32;
/// The class of code that is in none.
pub const NO_CLASS: ClassId = ClassId::MAX;

const LIBRARY: [&str; 7] = [
    include_str!("prelude/errors.php"),
    include_str!("prelude/arrays.php"),
    include_str!("prelude/strings.php"),
    include_str!("prelude/output.php"),
    include_str!("prelude/runtime.php"),
    include_str!("prelude/dates.php"),
    include_str!("prelude/patterns.php"),
];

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

/// Files that are compiled together.
#[derive(Default)]
pub struct Layer {
    first_class: ClassId,
    classes: Vec<Class>,
    functions: Routines,
    pub bodies: Vec<Rc<Routine>>,
    /// The functions and methods that take an argument by reference, and its position.
    by_reference: Vec<(String, usize)>,
}

pub struct Program {
    prelude: Rc<Layer>,
    shared: Layer,
    sessions: Vec<Layer>,
}

/// The prelude, the sources, and one session's own code.
#[derive(Clone, Copy)]
pub struct Scope<'a>(pub [&'a Layer; 3]);

impl<'a> Scope<'a> {
    pub fn class(self, id: ClassId) -> Option<&'a Class> {
        self.0.iter().find_map(|layer| layer.classes.get(id.checked_sub(layer.first_class)? as usize))
    }

    pub fn classes(self) -> impl Iterator<Item = (ClassId, &'a Class)> {
        self.0.into_iter().rev().flat_map(|layer| (layer.first_class..).zip(&layer.classes))
    }

    pub fn find_class(self, key: &str) -> Option<(ClassId, &'a Class)> {
        // Bitrix moved these classes, and kept their old names as aliases.
        let moved = key.strip_prefix("bitrix\\main\\entity").filter(|name| name.starts_with('\\'));
        let is_meant = |own: &String| match moved {
            Some(name) => own.starts_with("bitrix\\main\\orm\\") && own.ends_with(name),
            None => own == key,
        };
        self.classes().find(|(_, class)| class.lineage.first().is_some_and(is_meant))
    }

    /// The prelude's own calls never reach a function of the program that has the same name.
    pub fn function(self, key: &str, only_prelude: bool) -> Option<&'a Rc<Routine>> {
        self.0[..if only_prelude { 1 } else { 3 }].iter().rev().find_map(|layer| layer.functions.get(key))
    }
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
                layer.by_reference.extend(positions.map(|(at, _)| (method.name.text.to_lowercase(), at)));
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
                if layer.classes.iter().any(|known| known.name.eq_ignore_ascii_case(class.name.text)) {
                    return Err(twice(class.name));
                }
                unlinked.push((layer.classes.len(), origin, class));
                layer.classes.push(file.class(class, first_class + layer.classes.len() as ClassId)?);
            }
            layer.bodies.push(Compiler::new(&file, "", NO_CLASS, Default::default()).script(module.body)?);
        }
        // A class may be written before its parent, so each pass links those whose ancestors are ready.
        while let Some(&(_, origin, first)) = unlinked.first() {
            let ancestors = |class: &tree::Class<'_>| -> Vec<String> {
                let names = class.traits.iter().chain(&class.parent).chain(class.interfaces);
                names.map(|name| name.text.to_lowercase()).collect()
            };
            let is_unlinked =
                |key: &String| unlinked.iter().any(|&(at, ..)| layer.classes[at].lineage[0] == *key);
            let Some(ready) =
                unlinked.iter().position(|(_, _, class)| !ancestors(class).iter().any(is_unlinked))
            else {
                let message = Message::new("vm-extends-itself").with("name", first.name.text);
                return Err(origin.halt(HaltKind::Syntax, message, first.name.span));
            };
            let (at, origin, class) = unlinked.remove(ready);
            layer.classes[at] =
                link(layer.classes[at].clone(), class, origin, Scope([outer, inner, &layer]))?;
        }
        Ok(layer)
    }
}

/// Whether a class that is not here could be PHP's or Bitrix's. One that is here under another
/// namespace is the program's mistake: a missing `use`.
pub fn may_be_real(scope: Scope, key: &str) -> bool {
    let short = |name: &str| name.rsplit('\\').next().unwrap_or_default().to_owned();
    key.starts_with("bitrix\\")
        || key.starts_with("psr\\")
        || !key.contains('\\') && scope.classes().all(|(_, class)| short(&class.lineage[0]) != key)
}

fn link(mut class: Class, written: &tree::Class, origin: &Origin, scope: Scope) -> Result<Class, Halt> {
    let enumeration =
        written.fields.iter().any(is_enum_case).then_some(tree::Name { text: "BackedEnum", ..written.name });
    for name in written.traits.iter().chain(&written.parent).chain(written.interfaces).chain(&enumeration) {
        let key = name.text.to_lowercase();
        let Some((id, ancestor)) = scope.find_class(&key) else {
            let (kind, message) = match may_be_real(scope, &key) {
                true => (HaltKind::Unsupported, Message::new("vm-unknown-name")),
                false => (HaltKind::Syntax, Message::new("vm-undefined-class")),
            };
            return Err(origin.halt(kind, message.with("name", name.text), name.span));
        };
        if written.parent.is_some_and(|parent| parent.span == name.span) {
            class.parent = Some(id);
        }
        for (own, inherited) in [
            (&mut class.methods, &ancestor.methods),
            (&mut class.constants, &ancestor.constants),
            (&mut class.statics, &ancestor.statics),
        ] {
            inherited
                .iter()
                .for_each(|(name, routine)| _ = own.entry(name.clone()).or_insert_with(|| routine.clone()));
        }
        let is_inherited =
            |routine: &&Rc<Routine>| class.defaults.get(&routine.name.as_str().into()).is_none();
        class.initializers =
            ancestor.initializers.iter().filter(is_inherited).chain(&class.initializers).cloned().collect();
        for (own, inherited) in
            [(&mut class.defaults, &ancestor.defaults), (&mut class.types, &ancestor.types)]
        {
            let added = std::mem::replace(own, inherited.clone());
            added.iter().for_each(|(name, value)| _ = own.insert(name.clone(), value.clone()));
        }
        for key in &ancestor.lineage {
            if !class.lineage.contains(key) {
                class.lineage.push(key.clone());
            }
        }
        class.is_partial |= ancestor.is_partial;
    }
    Ok(class)
}

/// What the routines of one file share.
pub struct File<'a> {
    pub origin: &'a Origin<'a>,
    pub by_reference: &'a [(String, usize)],
    pub is_strict: bool,
}

impl File<'_> {
    fn class(&self, written: &tree::Class, id: ClassId) -> Result<Class, Halt> {
        let name = written.name.text;
        let is_partial =
            self.origin.hidden && (name.contains('\\') || !written.methods.is_empty() && name != "Throwable");
        let mut class =
            Class { name: name.into(), lineage: vec![name.to_lowercase()], is_partial, ..Class::default() };
        for method in written.methods {
            let compiler = Compiler::new(self, &format!("{name}::{}", method.name.text), id, method.span);
            class.methods.insert(method.name.text.to_lowercase(), compiler.function(method, &[])?);
        }
        if class.methods.contains_key("__tostring") {
            class.lineage.push("stringable".into());
        }
        for field in written.fields {
            let (own, compiler) =
                (field.name.text, Compiler::new(self, field.name.text, id, field.name.span));
            match field.kind {
                FieldKind::Constant => _ = class.constants.insert(own.into(), compiler.member(field, name)?),
                FieldKind::Static => _ = class.statics.insert(own.into(), compiler.member(field, name)?),
                FieldKind::Instance => {
                    let literal = field.initial.map_or(Some(Value::Null), constant);
                    if literal.is_none() {
                        class.initializers.push(compiler.member(field, name)?);
                    }
                    class.defaults.insert(own.into(), literal.unwrap_or(Value::Null));
                    if !field.types.is_empty() {
                        class.types.insert(own.into(), super::types::spell(field.types, false).into());
                    }
                }
            }
        }
        let (span, cases) = (written.name.span, written.fields.iter().filter(|field| is_enum_case(field)));
        let own = tree::Name { text: "self", span };
        let cases: Vec<_> = cases
            .map(|case| Expr { kind: ExprKind::StaticMember { class: own, name: case.name }, span })
            .collect();
        if !cases.is_empty() {
            let items: Vec<_> = cases.iter().map(|value| tree::ArrayItem { key: None, value }).collect();
            let initial = Some(&Expr { kind: ExprKind::Array(&items), span });
            let list = tree::Field { name: own, kind: FieldKind::Constant, types: &[], initial };
            class
                .constants
                .insert("__CASES".into(), Compiler::new(self, "cases", id, span).member(&list, name)?);
        }
        Ok(class)
    }
}
