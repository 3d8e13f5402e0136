//! Gives each class its ancestors' members.

use super::{
    classes::{Class, Layer, Scope},
    compile::is_enum_case,
};
use crate::{builder::Origin, code::Routine};
use std::{collections::BTreeSet, rc::Rc};
use txlab_base::Message;
use txlab_explore::world::{Halt, HaltKind};
use txlab_syntax::tree;

/// Members are copied into every heir, so a short text could otherwise take any time and memory to compile.
const MAX_CLASSES: usize = 300;
const MAX_INHERITED_MEMBERS: usize = 20_000;

pub struct Unlinked<'a> {
    /// Its place in the layer.
    pub at: usize,
    pub origin: &'a Origin<'a>,
    pub written: &'a tree::Class<'a>,
}

impl Unlinked<'_> {
    fn ancestors(&self) -> impl Iterator<Item = String> {
        let names = self.written.traits.iter().chain(&self.written.parent).chain(self.written.interfaces);
        names.map(|name| name.text.to_lowercase())
    }

    fn too_many(&self) -> Halt {
        let message = Message::new("vm-budget-classes")
            .with("classes", MAX_CLASSES)
            .with("members", MAX_INHERITED_MEMBERS);
        self.origin.halt(HaltKind::Budget, message, self.written.name.span)
    }
}

/// A long name counts as several members.
fn size(class: &Class) -> usize {
    let named =
        [&class.methods, &class.constants, &class.statics].into_iter().flat_map(|members| members.keys());
    let properties = (class.defaults.weight() + class.types.weight()) as usize / 64;
    named.chain(&class.lineage).map(|name| 1 + name.len() / 64).sum::<usize>() + properties
}

/// A class may be written before its parent, so each pass links the first whose ancestors are ready.
pub fn link_all(
    layer: &mut Layer,
    mut unlinked: Vec<Unlinked>,
    [outer, inner]: [&Layer; 2],
) -> Result<(), Halt> {
    if let Some(surplus) = unlinked.get(MAX_CLASSES) {
        return Err(surplus.too_many());
    }
    let mut waiting: BTreeSet<_> = layer.classes.iter().map(|class| class.lineage[0].clone()).collect();
    let mut inherited = 0;
    while let Some(first) = unlinked.first() {
        let is_ready = |class: &Unlinked| class.ancestors().all(|key| !waiting.contains(&key));
        let Some(ready) = unlinked.iter().position(is_ready) else {
            let message = Message::new("vm-extends-itself").with("name", first.written.name.text);
            return Err(first.origin.halt(HaltKind::Syntax, message, first.written.name.span));
        };
        let (class, scope) = (unlinked.remove(ready), Scope([outer, inner, layer]));
        for (_, ancestor) in class.ancestors().filter_map(|key| scope.find_class(&key)) {
            inherited += size(ancestor);
            if inherited > MAX_INHERITED_MEMBERS {
                return Err(class.too_many());
            }
        }
        layer.classes[class.at] = link(layer.classes[class.at].clone(), class.written, class.origin, scope)?;
        waiting.remove(&layer.classes[class.at].lineage[0]);
    }
    Ok(())
}

fn link(mut class: Class, written: &tree::Class, origin: &Origin, scope: Scope) -> Result<Class, Halt> {
    let enumeration =
        written.fields.iter().any(is_enum_case).then_some(tree::Name { text: "BackedEnum", ..written.name });
    for name in written.traits.iter().chain(&written.parent).chain(written.interfaces).chain(&enumeration) {
        let key = name.text.to_lowercase();
        let Some((id, ancestor)) = scope.find_class(&key) else {
            let (kind, message) = match scope.may_be_real(&key) {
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
