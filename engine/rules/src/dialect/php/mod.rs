//! Bitrix Framework: a level counter per connection, with savepoints for the inner levels.

mod calls;
mod connections;
mod exceptions;

pub use calls::is_orm_write;
pub use exceptions::TRANSACTION_EXCEPTION;

use super::{Dialect, Effect, Field, Match, NestedRollback, Postcondition, Probe, Semantics};
use crate::{
    Database, Entry, Options,
    key::{Indexes, Key, names},
    unit::{Start, Unit, UnitId, UnitKind},
    values::Values,
    walk,
};
use connections::{Connection, Connections};
use exceptions::{ERROR, EXCEPTION, SOME_EXCEPTION};
use txlab_syntax::tree::{Callee, Expr, ExprKind, Handler, Literal, Module, Stmt, StmtKind};

const IS_SUCCESS: &[Key] = names!("isSuccess");

/// Each of these variables costs a search of its function's text.
const MAX_UNSET: usize = 32;

pub struct Php<'u, 'a> {
    module: &'u Module<'a>,
    units: &'u [Unit<'a>],
    database: Database,
    connections: Connections,
    /// Functions, methods, and the variables that hold closures.
    callables: Indexes,
    focus: Connection,
    current: UnitId,
}

/// A class's name without its namespace.
fn short_name(class: &str) -> &str {
    class.rsplit('\\').next().unwrap_or(class)
}

impl<'u, 'a> Php<'u, 'a> {
    pub fn units(module: &Module<'a>, options: &Options) -> Vec<Unit<'a>> {
        let mut units = Unit::all_of(module);
        for unit in units.iter_mut().filter(|unit| unit.exported) {
            unit.start = match options.entry {
                Entry::Unknown => Start::Unknown,
                Entry::Inside => Start::Inside,
                Entry::Outside => Start::Outside,
            };
        }
        Unit::add_closures(&mut units);
        units
    }

    /// Returns `None` for a file that uses no transaction of Bitrix.
    pub fn new(module: &'u Module<'a>, units: &'u [Unit<'a>], database: Database) -> Option<Self> {
        let connections = Connections::find(module, units)?;
        let mut callables = Indexes::default();
        for (id, unit) in units.iter().enumerate() {
            match (unit.kind, unit.parent) {
                (UnitKind::Method, _) => _ = callables.entry(method_key(unit.class, unit.name)).or_insert(id),
                (UnitKind::Closure, Some(parent)) => {
                    let frames = crate::outline::frames(units[parent].body, unit.head);
                    if let Some((Expr { kind: ExprKind::Variable(name), .. }, value)) =
                        frames.first().and_then(|frame| walk::assignment(frame.statement()))
                        && value.span == unit.head
                    {
                        callables.insert(closure_key(parent, name), id);
                    }
                }
                _ => {}
            }
        }
        Some(Self { module, units, database, connections, callables, focus: Connection::DEFAULT, current: 0 })
    }

    /// The connections on which the file starts or closes transactions.
    pub fn connections(&self) -> Vec<Connection> {
        self.connections.used.clone()
    }

    pub fn focus_on(&mut self, connection: Connection) {
        self.focus = connection;
    }

    fn class_named(&self, name: &str) -> Option<usize> {
        self.module.classes.iter().position(|class| class.name.text.eq_ignore_ascii_case(name))
    }

    fn parent_of(&self, class: usize) -> Option<usize> {
        self.class_named(self.module.classes[class].parent?.text)
    }

    fn method_of(&self, class: Option<usize>, name: &str) -> Option<UnitId> {
        let lineage =
            std::iter::successors(class, |&class| self.parent_of(class)).take(exceptions::MAX_ANCESTORS);
        lineage.filter_map(|class| self.callables.get(&method_key(Some(class), name))).copied().next()
    }
}

fn names_class(handler: &Handler, class: Key) -> bool {
    handler.types.iter().any(|caught| Key::of(caught.text) == class)
}

fn method_key(class: Option<usize>, name: &str) -> Key {
    Key::of(name).feed(class.map_or(0, |class| class as u64 + 1))
}

fn closure_key(unit: UnitId, variable: &str) -> Key {
    Key::of("$").then(Key::exact(variable)).feed(unit as u64)
}

impl<'a> Dialect<'a> for Php<'_, 'a> {
    fn semantics(&self) -> Semantics {
        Semantics {
            nested_rollback: match self.database {
                Database::Mysql => NestedRollback::RestoresAndThrows(TRANSACTION_EXCEPTION),
                Database::Postgresql => NestedRollback::Restores,
            },
            failure_blocks_access: self.database == Database::Postgresql,
            case_sensitive_variables: true,
            has_loose_equality: true,
        }
    }

    fn is_relevant(&self, unit: UnitId) -> bool {
        self.units[unit].start == Start::Inside || self.connections.is_used_in(unit, self.focus)
    }

    fn callee(&self, caller: UnitId, call: &'a Expr<'a>) -> Option<UnitId> {
        let ExprKind::Call { callee, .. } = call.kind else { return None };
        let own = self.units[caller].class;
        match callee {
            Callee::Function(name) => self.callables.get(&method_key(None, name.text)).copied(),
            Callee::Method { object: Expr { kind: ExprKind::Variable("this"), .. }, name, .. } => {
                self.method_of(own, name.text)
            }
            Callee::Static { class, name } => match Key::of(class.text) {
                class if class.is(names!("self static")) => self.method_of(own, name.text),
                class if class.is(names!("parent")) => self.method_of(self.parent_of(own?), name.text),
                _ => self.method_of(self.class_named(class.text), name.text),
            },
            Callee::Value(Expr { kind: ExprKind::Variable(name), .. }) => {
                self.callables.get(&closure_key(caller, name)).copied()
            }
            _ => None,
        }
    }

    fn enter(&mut self, unit: UnitId) {
        self.current = unit;
    }

    fn effect(&self, expression: &'a Expr<'a>) -> Effect {
        self.callee(self.current, expression).map_or_else(|| self.framework_effect(expression), Effect::Local)
    }

    fn is_mark(&self, statement: &Stmt<'a>) -> bool {
        matches!(statement.kind, StmtKind::Expr(call) if walk::method_call(call)
            .is_some_and(|(_, name, _)| connections::is_plumbing(Key::of(name))))
    }

    fn outcome(&self, call: &'a Expr<'a>) -> Option<Postcondition<'a>> {
        let (result, name, _) = walk::method_call(call)?;
        Key::of(name).is(names!("addError addErrors")).then_some(Postcondition::Denies(result, IS_SUCCESS))
    }

    fn fields(&self, expression: &'a Expr<'a>) -> Vec<(Key, Field<'a>)> {
        let success = |values| vec![(IS_SUCCESS[0].called(), Field::Known(values))];
        match expression.kind {
            ExprKind::New { class: Some(class), arguments: [] } if class.text.ends_with("Result") => {
                success(Values::TRUE)
            }
            ExprKind::Array(items) => items
                .iter()
                .filter_map(|item| match item.key?.kind {
                    ExprKind::Literal(Literal::Text(name)) => Some((Key::of(name), Field::Given(item.value))),
                    _ => None,
                })
                .collect(),
            _ if self.outcome(expression).is_some() => success(Values::FALSE),
            _ => Vec::new(),
        }
    }

    fn is_clock(&self, expression: &'a Expr<'a>) -> bool {
        walk::function_call(expression)
            .is_some_and(|(name, _)| Key::of(name).is(names!("time microtime hrtime")))
    }

    fn probe(&self, call: &'a Expr<'a>) -> Option<(Probe, &'a Expr<'a>)> {
        let (name, [subject]) = walk::function_call(call)? else { return None };
        let probe = match Key::of(name) {
            name if name.is(names!("(bool) boolval")) => Probe::Filled,
            name if name.is(names!("empty")) => Probe::Empty,
            name if name.is(names!("isset")) => Probe::Defined,
            name if name.is(names!("is_null")) => Probe::Undefined,
            name if name.is(names!("count sizeof strlen mb_strlen")) => Probe::Size,
            _ => return None,
        };
        Some((probe, subject))
    }

    fn result(&self, expression: &'a Expr<'a>) -> Values {
        match expression.kind {
            ExprKind::New { .. } => Values::FILLED,
            ExprKind::Call { callee: Callee::Function(name) | Callee::Static { name, .. }, .. }
                if Key::of(name.text).is(names!("GetMessage sprintf")) =>
            {
                Values::FILLED
            }
            _ => Values::ANY,
        }
    }

    fn is_constant(&self, expression: &'a Expr<'a>) -> bool {
        // A class constant may be zero or empty, which a named constant here cannot.
        let ExprKind::StaticMember { name, .. } = expression.kind else { return false };
        name.text == "class"
    }

    fn catches(&self, handler: &Handler<'a>, class: Option<Key>) -> Match {
        let verdicts = || handler.types.iter().map(|caught| self.is_instance(class, caught));
        if names_class(handler, EXCEPTION) && names_class(handler, ERROR) {
            return Match::Always;
        }
        [Match::Always, Match::Maybe]
            .into_iter()
            .find(|&wanted| verdicts().any(|verdict| verdict == wanted))
            .unwrap_or(Match::Never)
    }

    fn class_that_passes(&self, handler: &Handler<'a>) -> Option<Key> {
        match (names_class(handler, EXCEPTION), names_class(handler, ERROR)) {
            (true, _) => Some(ERROR),
            (_, true) => Some(SOME_EXCEPTION),
            _ => None,
        }
    }

    fn names_own_classes(&self, handler: &Handler<'a>) -> bool {
        handler.types.iter().all(|caught| self.class_named(caught.text).is_some())
    }

    /// The locals of a function that are first mentioned by an assignment directly inside a `try`.
    fn unset_variables(&self, unit: &Unit<'a>) -> Vec<&'a str> {
        let (mut unset, mut targets) = (Vec::new(), Vec::<&Expr>::new());
        let mut taken: Vec<&str> = unit.parameters.iter().map(|parameter| parameter.name.text).collect();
        walk::statements(unit.body, &mut |statement| match statement.kind {
            StmtKind::Global(names) => taken.extend(names.iter().map(|name| name.text)),
            StmtKind::Try { body, .. } if unit.kind == UnitKind::Method => {
                targets.extend(body.iter().filter_map(walk::assignment).map(|(target, _)| target));
            }
            _ => {}
        });
        // The text is searched, so that a loop's variable or a closure's capture counts too.
        let start = crate::outline::extent(unit.body).start as usize;
        for target in targets.into_iter().take(MAX_UNSET) {
            let ExprKind::Variable(name) = target.kind else { continue };
            let before = self.module.source.get(start..target.span.start as usize).unwrap_or_default();
            let is_mentioned = before.match_indices(name).any(|(at, _)| {
                before[..at].ends_with('$')
                    && !before[at + name.len()..]
                        .starts_with(|next: char| next.is_alphanumeric() || next == '_')
            });
            if !(is_mentioned
                || name.starts_with('_')
                || taken.contains(&name)
                || before.contains("extract("))
            {
                unset.push(name);
            }
        }
        unset
    }

    fn catches_database_errors(&self, handler: &Handler<'a>) -> bool {
        self.catches(handler, Some(exceptions::DUPLICATE_ENTRY_EXCEPTION)) == Match::Always
    }

    fn catches_only_own_errors(&self, handler: &Handler<'a>) -> bool {
        handler.types.iter().all(|caught| self.is_own_class(caught))
    }

    /// A method that does nothing else, or a closure that closes what its author began.
    fn is_wrapper(&self, unit: &Unit<'a>) -> bool {
        let mut calls = 0;
        walk::expressions(unit.body, &mut |expression| {
            if let ExprKind::Call {
                callee: Callee::Function(name) | Callee::Method { name, .. } | Callee::Static { name, .. },
                ..
            } = expression.kind
            {
                calls += usize::from(!connections::is_plumbing(Key::of(name.text)));
            }
        });
        match unit.kind {
            UnitKind::Script => false,
            UnitKind::Closure => {
                calls == 0
                    || !walk::any_expression(unit.body, &|call| {
                        walk::method_call(call).is_some_and(|call| Key::of(call.1).is(connections::START))
                    })
            }
            UnitKind::Method => calls == 0,
        }
    }
}
