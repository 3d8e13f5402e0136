//! Choosing the units that need analysing, and lowering them into a [`Program`].

use super::{
    carried,
    graph::Graph,
    lower::{self, Globals},
    program::{Program, SHORT_HELPER_BYTES},
    reach::Reach,
    roles,
};
use crate::{
    action::Action,
    dialect::Dialect,
    key::Key,
    outline,
    unit::{CallSite, Start, Unit, UnitId},
    walk,
};
use txlab_syntax::tree::StmtKind;

/// No answer to an exercise is larger.
const LARGE_MODULE_BYTES: usize = 64 << 10;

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
