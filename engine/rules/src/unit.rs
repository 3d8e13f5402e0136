//! A unit: a method, a closure or a module's body, which is analysed as one piece.

use crate::{
    key::{Key, names},
    walk,
};
use txlab_base::Span;
use txlab_syntax::tree::{Annotation, Block, ExprKind, Method, Module, Parameter};

pub type UnitId = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnitKind {
    Method,
    Closure,
    /// The statements outside any method.
    Script,
}

/// What is open when a unit is entered from outside the module.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    Unknown,
    Outside,
    Inside,
    /// Inside the transaction that the platform opens for a write.
    WriteHandler,
}

#[derive(Debug, Clone, Copy)]
pub struct Unit<'a> {
    pub kind: UnitKind,
    pub name: &'a str,
    /// Where to point at the unit as a whole.
    pub head: Span,
    pub end: Span,
    /// The index of its PHP class.
    pub class: Option<usize>,
    /// The unit that a closure is written in.
    pub parent: Option<UnitId>,
    pub parameters: &'a [Parameter<'a>],
    pub annotations: &'a [Annotation<'a>],
    pub body: Block<'a>,
    pub exported: bool,
    pub start: Start,
}

impl<'a> Unit<'a> {
    fn new(method: &Method<'a>, class: Option<usize>) -> Self {
        Self {
            kind: UnitKind::Method,
            name: method.name.text,
            head: method.name.span,
            end: method.end,
            class,
            parent: None,
            parameters: method.parameters,
            annotations: method.annotations,
            body: method.body,
            exported: method.exported,
            start: Start::Unknown,
        }
    }

    /// The functions, the methods of classes, and last the module's body.
    pub fn all_of(module: &Module<'a>) -> Vec<Self> {
        let mut units: Vec<_> = module.methods.iter().map(|method| Self::new(method, None)).collect();
        for (index, class) in module.classes.iter().enumerate() {
            units.extend(class.methods.iter().map(|method| Self::new(method, Some(index))));
        }
        if let (Some(first), Some(last)) = (module.body.first(), module.body.last()) {
            units.push(Self {
                kind: UnitKind::Script,
                name: "",
                head: Span { end: first.span.start, ..first.span },
                end: Span { start: last.span.end, ..last.span },
                class: None,
                parent: None,
                parameters: &[],
                annotations: &[],
                body: module.body,
                exported: true,
                start: Start::Unknown,
            });
        }
        units
    }

    /// The index of a write handler's `Отказ`. A subscription gets the object first.
    pub fn cancel_parameter(&self) -> Option<usize> {
        let first = self.parameters.first().filter(|_| self.start == Start::WriteHandler)?;
        Some(usize::from(self.parameters.len() > 1 && Key::of(first.name.text).is(names!("Источник Source"))))
    }

    pub fn add_closures(units: &mut Vec<Self>) {
        let mut next = 0;
        while let Some(&Self { body, class, .. }) = units.get(next) {
            walk::expressions(body, &mut |expression| {
                if let ExprKind::Closure { method, .. } = expression.kind {
                    let (kind, parent, head) = (UnitKind::Closure, Some(next), expression.span);
                    units.push(Self { kind, parent, head, exported: true, ..Self::new(method, class) });
                }
            });
            next += 1;
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct CallSite {
    pub caller: UnitId,
    pub span: Span,
}
