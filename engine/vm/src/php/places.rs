//! Compiles what can be assigned to: variables, properties, elements and lists of them.

use super::compile::Compiler;
use crate::{
    Value,
    builder::Lower,
    code::{NameId, Op, PhpOp, Slot},
};
use txlab_syntax::tree::{BinaryOp, Expr, ExprKind, Literal};

/// A target whose parts have been computed, so that it can be read and written without repeating them.
pub struct Place {
    root: Root,
    /// The locals that hold the keys. `None` is `[]`.
    pub keys: Vec<Option<Slot>>,
}

enum Root {
    Local(Slot),
    Global(String),
    Static(NameId, NameId),
    /// The first key is a property's name.
    Object(Slot),
}

impl Compiler<'_> {
    fn kept(&mut self, expression: &Expr) -> Slot {
        self.expression(expression);
        self.code.keep()
    }

    /// `None`, with a halt compiled, for what the simulator cannot write to.
    pub fn place(&mut self, target: &Expr) -> Option<Place> {
        let mut keys = Vec::new();
        let root = match target.kind {
            ExprKind::Variable(name) => Root::Local(self.variable(name)),
            ExprKind::Index {
                object: Expr { kind: ExprKind::Variable("GLOBALS"), .. },
                index: Some(Expr { kind: ExprKind::Literal(Literal::Text(name)), .. }),
            } => Root::Global(format!("${name}")),
            ExprKind::Index { object, index } => {
                let mut place = self.place(object)?;
                place.keys.push(index.map(|index| self.kept(index)));
                return Some(place);
            }
            ExprKind::StaticMember { class, name } => {
                Root::Static(self.code.name(class.text), self.code.name(name.text))
            }
            ExprKind::Member { object, name, .. } => {
                let object = self.kept(object);
                self.code.constant(name.text.into());
                keys.push(Some(self.code.keep()));
                Root::Object(object)
            }
            ExprKind::Opaque { construct: "computed member", parts: [object, name] } => {
                let object = self.kept(object);
                keys.push(Some(self.kept(name)));
                Root::Object(object)
            }
            _ => {
                self.code.unsupported("a reference to this expression", target.span);
                return None;
            }
        };
        Some(Place { root, keys })
    }

    fn push_root(&mut self, root: &Root) {
        match *root {
            Root::Local(slot) => _ = self.code.emit(Op::Link(slot)),
            Root::Global(ref name) => self.global(name),
            Root::Static(class, name) => self.php(PhpOp::StaticProperty { class, name }),
            Root::Object(slot) => _ = self.code.emit(Op::Load(slot)),
        }
    }

    fn push_key(&mut self, key: Option<Slot>) {
        match key {
            Some(slot) => _ = self.code.emit(Op::Load(slot)),
            None => self.code.constant(Value::Missing),
        }
    }

    pub fn load(&mut self, place: &Place, quietly: bool) {
        match place.root {
            Root::Local(slot) | Root::Object(slot) => _ = self.code.emit(Op::Load(slot)),
            _ => {
                self.push_root(&place.root);
                let variable = self.code.keep();
                self.code.emit(Op::Load(variable));
            }
        }
        for (at, &key) in place.keys.iter().enumerate() {
            self.push_key(key);
            let is_property = at == 0 && matches!(place.root, Root::Object(_));
            self.code.emit(match (is_property, quietly) {
                (true, _) => Op::Php(PhpOp::PeekProperty),
                (false, true) => Op::Php(PhpOp::PeekItem),
                (false, false) => Op::Index,
            });
        }
    }

    /// Stores the value in a local; with none, unsets.
    pub fn store(&mut self, place: &Place, value: Option<Slot>) {
        self.push_root(&place.root);
        place.keys.iter().for_each(|&key| self.push_key(key));
        self.push_key(value);
        self.php(PhpOp::Write { keys: place.keys.len() as u32 });
    }

    pub fn store_if_changed(&mut self, place: &Place, before: Slot, after: Slot) {
        self.code.emit(Op::Load(before));
        self.code.emit(Op::Load(after));
        self.code.emit(Op::Binary(BinaryOp::Identical));
        let unchanged = self.code.emit(Op::JumpIf(true, 0));
        self.store(place, Some(after));
        self.code.land(unchanged);
    }

    pub fn unset(&mut self, target: &Expr) {
        match self.place(target) {
            // Only the local name goes, not the variable that it may refer to.
            Some(Place { root: Root::Local(slot), keys }) if keys.is_empty() && !self.is_script => {
                self.code.constant(Value::Missing);
                self.code.emit(Op::Bind(slot));
            }
            Some(place) => self.store(&place, None),
            None => {}
        }
    }

    pub fn assign_from(&mut self, target: &Expr, value: Slot) {
        match target.kind {
            ExprKind::Skipped => {}
            ExprKind::Variable(name) => {
                let variable = self.variable(name);
                self.code.emit(Op::Load(value));
                self.code.emit(Op::Store(variable));
            }
            ExprKind::Array(items) => {
                for (at, item) in (0..).zip(items) {
                    self.code.emit(Op::Load(value));
                    match item.key {
                        Some(key) => self.expression(key),
                        None => self.code.constant(Value::Int(at)),
                    }
                    self.php(PhpOp::PeekItem);
                    let element = self.code.keep();
                    self.assign_from(item.value, element);
                }
            }
            _ => self.place(target).into_iter().for_each(|place| self.store(&place, Some(value))),
        }
    }

    /// With `yields_old`, leaves the old value or the new one on the stack.
    pub fn assign(
        &mut self,
        target: &Expr,
        operator: Option<BinaryOp>,
        value: &Expr,
        yields_old: Option<bool>,
    ) {
        let result = match (target.kind, operator, value.kind) {
            (ExprKind::Variable(name), None, ExprKind::Opaque { construct, parts })
                if self.bind(construct, parts, value) =>
            {
                let variable = self.variable(name);
                self.code.emit(Op::Bind(variable));
                variable
            }
            (ExprKind::Variable(name), ..)
                if operator != Some(BinaryOp::Coalesce) && yields_old != Some(true) =>
            {
                let variable = self.variable(name);
                operator.into_iter().for_each(|_| _ = self.code.emit(Op::Load(variable)));
                self.expression(value);
                operator.into_iter().for_each(|operator| _ = self.code.emit(Op::Binary(operator)));
                self.code.emit(Op::Store(variable));
                variable
            }
            (ExprKind::Array(_), ..) => {
                let list = self.kept(value);
                self.assign_from(target, list);
                list
            }
            _ => match self.place(target) {
                Some(place) => self.update(&place, operator, value, yields_old == Some(true)),
                None => self.code.temporary(),
            },
        };
        if yields_old.is_some() {
            self.code.emit(Op::Load(result));
        }
    }

    /// Pushes the reference that `static $x` or `$x = &$y` binds, if this is one of those.
    fn bind(&mut self, construct: &str, parts: &[Expr], value: &Expr) -> bool {
        match (construct, parts) {
            ("static variable", _) => {
                let null = Expr { kind: ExprKind::Literal(Literal::Null), span: value.span };
                let key = format!("{}#{}", self.code.routine.id, value.span.start + self.code.here());
                self.static_variable(&key, parts.first().unwrap_or(&null));
            }
            ("reference", [Expr { kind: ExprKind::Variable(name), .. }]) => {
                let variable = self.variable(name);
                self.php(PhpOp::Share(variable));
            }
            _ => return false,
        }
        true
    }

    /// Returns the local that holds the result.
    fn update(&mut self, place: &Place, operator: Option<BinaryOp>, value: &Expr, yields_old: bool) -> Slot {
        let (old, new) = (self.code.temporary(), self.code.temporary());
        let mut is_set = None;
        if let Some(operator) = operator {
            self.load(place, operator == BinaryOp::Coalesce);
            self.code.emit(Op::Duplicate);
            self.code.emit(Op::Bind(if operator == BinaryOp::Coalesce { new } else { old }));
            is_set = (operator == BinaryOp::Coalesce).then(|| self.jump_if_null(false));
        }
        self.expression(value);
        operator
            .filter(|_| is_set.is_none())
            .into_iter()
            .for_each(|operator| _ = self.code.emit(Op::Binary(operator)));
        self.code.emit(Op::Bind(new));
        self.store(place, Some(new));
        is_set.into_iter().for_each(|jump| self.code.land(jump));
        if yields_old { old } else { new }
    }

    /// Pops a value, and jumps if its being null is `when`.
    pub fn jump_if_null(&mut self, when: bool) -> u32 {
        self.code.constant(Value::Null);
        self.code.emit(Op::Binary(BinaryOp::Identical));
        self.code.emit(Op::JumpIf(when, 0))
    }
}
