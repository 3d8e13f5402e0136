//! A module as a list of units, and which of them need analysing.

use super::{
    carried,
    graph::{Action, Graph},
    lower::{self, Globals},
    reach::Reach,
    roles,
};
use crate::{
    dialect::Dialect,
    key::{Key, names},
    outline, walk,
};
use txlab_syntax::{
    Span,
    tree::{Annotation, Block, ExprKind, Method, Module, Parameter, StmtKind},
};

pub type UnitId = usize;

/// No answer to an exercise is larger.
const LARGE_MODULE_BYTES: usize = 64 << 10;

/// A helper this short is always followed in full: it may only set a flag, log or raise.
pub(super) const SHORT_HELPER_BYTES: usize = 600;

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

pub struct Program<'p, 'a> {
    pub units: &'p [Unit<'a>],
    /// The graphs of the roots and of all that they call; the others are empty.
    pub graphs: Vec<Graph<'a>>,
    /// The calls of each unit.
    pub callers: Vec<Vec<CallSite>>,
    /// The units that are analysed on their own, and not only when called.
    pub roots: Vec<UnitId>,
    /// Whether a unit is meant to hold one half of a transaction, so that its callers answer for the balance.
    pub is_half: Vec<bool>,
    /// Whether a unit commits its caller's transaction and begins the next, itself or through a call.
    pub renews: Vec<bool>,
    pub reach: Vec<Reach>,
}

impl<'p, 'a> Program<'p, 'a> {
    /// Returns `None` for a module with nothing to analyse.
    pub fn new(units: &'p [Unit<'a>], shared: &[Key], dialect: &mut dyn Dialect<'a>) -> Option<Self> {
        let mut is_root: Vec<bool> = (0..units.len()).map(|unit| dialect.is_relevant(unit)).collect();
        if !is_root.contains(&true) {
            return None;
        }
        dialect.prepare();
        let mut program = Self {
            units,
            graphs: vec![Graph::default(); units.len()],
            callers: call_sites(units, dialect),
            roots: Vec::new(),
            is_half: Vec::new(),
            renews: Vec::new(),
            reach: Vec::new(),
        };
        let carried = carried::find(units, &is_root, shared, dialect);
        let is_sketched = program.plain_helpers(&is_root);
        let globals = Globals { declared: shared, carried: &carried, is_sketched: &is_sketched };
        program.lower_from(&is_root, globals, dialect);
        program.renews = roles::find_renewals(&program);
        program.is_half = roles::find_halves(&program, dialect);
        program.add_callers(&mut is_root);
        program.lower_from(&is_root, globals, dialect);
        program.reach = Reach::of_all(&program.graphs, &program.callers, globals.carried.len());
        program.roots = (0..units.len()).filter(|&unit| is_root[unit]).collect();
        Some(program)
    }

    /// The long helpers of a large module that lead to no handler and to no unit analysed on its own.
    fn plain_helpers(&self, is_root: &[bool]) -> Vec<bool> {
        let size = |unit: &Unit| outline::extent(unit.body).range().len();
        if self.units.iter().map(size).sum::<usize>() <= LARGE_MODULE_BYTES {
            return vec![false; is_root.len()];
        }
        let has_try = |unit: &Unit| {
            walk::any_statement(unit.body, &|statement| matches!(statement.kind, StmtKind::Try { .. }))
        };
        let mut is_plain: Vec<bool> =
            self.units.iter().zip(is_root).map(|(unit, &is_root)| !is_root && !has_try(unit)).collect();
        let mut pending: Vec<UnitId> = (0..is_plain.len()).filter(|&unit| !is_plain[unit]).collect();
        while let Some(unit) = pending.pop() {
            for site in &self.callers[unit] {
                if std::mem::take(&mut is_plain[site.caller]) {
                    pending.push(site.caller);
                }
            }
        }
        self.units
            .iter()
            .zip(is_plain)
            .map(|(unit, is_plain)| is_plain && size(unit) > SHORT_HELPER_BYTES)
            .collect()
    }

    fn lower_from(&mut self, is_root: &[bool], globals: Globals, dialect: &mut dyn Dialect<'a>) {
        let mut pending: Vec<UnitId> = (0..is_root.len()).filter(|&unit| is_root[unit]).collect();
        while let Some(unit) = pending.pop() {
            if self.graphs[unit].nodes.is_empty() {
                dialect.enter(unit);
                self.graphs[unit] = lower::lower(self.units, unit, globals, dialect, &mut pending);
            }
        }
    }

    /// Half a transaction, or a lock with none, can only be judged from the callers.
    fn add_callers(&self, is_root: &mut [bool]) {
        let locks = |graph: &Graph| graph.nodes.iter().any(|node| node.does(Action::Lock));
        let mut is_seen = vec![false; is_root.len()];
        let mut pending: Vec<UnitId> = (0..is_root.len())
            .filter(|&unit| self.is_half[unit] || (is_root[unit] && locks(&self.graphs[unit])))
            .collect();
        while let Some(unit) = pending.pop() {
            for &CallSite { caller, .. } in &self.callers[unit] {
                is_root[caller] |= self.is_half[unit] || self.units[caller].start == Start::Outside;
                if !std::mem::replace(&mut is_seen[caller], true) {
                    pending.push(caller);
                }
            }
        }
    }
}

fn call_sites<'a>(units: &[Unit<'a>], dialect: &dyn Dialect<'a>) -> Vec<Vec<CallSite>> {
    let mut callers = vec![Vec::new(); units.len()];
    for (caller, unit) in units.iter().enumerate() {
        walk::expressions(unit.body, &mut |expression| {
            if let Some(callee) = dialect.callee(caller, expression) {
                callers[callee].push(CallSite { caller, span: expression.span });
            }
        });
    }
    callers
}
