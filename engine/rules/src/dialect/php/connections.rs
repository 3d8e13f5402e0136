//! Which expressions are connections of Bitrix, and which connection each is.

use super::short_name;
use crate::{
    key::{Indexes, Key, names},
    path_key::path_key,
    unit::{Unit, UnitId},
    walk,
};
use txlab_syntax::tree::{Callee, Expr, ExprKind, Literal, Module, Name};

pub const START: &[Key] = names!("startTransaction");
pub const COMMIT: &[Key] = names!("commitTransaction Commit");
pub const ROLLBACK: &[Key] = names!("rollbackTransaction Rollback");
const D7: &[Key] = names!("startTransaction commitTransaction rollbackTransaction");

/// Whatever has these belongs to PDO, Doctrine, mysqli, MongoDB or their like.
const FOREIGN: &[Key] =
    names!("beginTransaction begin_transaction abortTransaction autocommit completeTransaction");

/// Transactions on more connections than this in one file are not analysed.
const MAX_CONNECTIONS: usize = 8;

/// Whether a call only finds a connection or starts or closes its transaction.
pub fn is_plumbing(name: Key) -> bool {
    [START, COMMIT, ROLLBACK, names!("getConnection getInstance getConnectionPool")]
        .iter()
        .any(|names| name.is(names))
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Connection(Key);

impl Connection {
    pub const DEFAULT: Self = Self(Key::of("default"));

    pub fn named(name: &str) -> Self {
        if name.is_empty() { Self::DEFAULT } else { Self(Key::of(name)) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Known(Connection),
    /// A connection of Bitrix whose name cannot be seen; it is taken for the default one.
    Unnamed,
    Foreign,
}

#[derive(Debug, Default)]
pub struct Connections {
    /// Indexes into `receivers`.
    bindings: Indexes,
    receivers: Vec<Receiver>,
    pub used: Vec<Connection>,
    uses: Vec<(UnitId, Connection)>,
}

impl Connections {
    pub fn find(module: &Module, units: &[Unit]) -> Option<Self> {
        let mut calls = Vec::new();
        for (id, unit) in units.iter().enumerate() {
            walk::expressions(unit.body, &mut |expression| {
                if let Some((receiver, name, _)) = walk::method_call(expression)
                    && let name = Key::of(name)
                    && [START, COMMIT, ROLLBACK, FOREIGN].iter().any(|names| name.is(names))
                {
                    calls.push((Scope { source: module.source, units, unit: id }, receiver, name));
                }
            });
        }
        if calls.is_empty() {
            return None;
        }
        let mut found = Self::default();
        for (scope, receiver, _) in calls.iter().filter(|call| call.2.is(FOREIGN)) {
            found.bind(scope.key(receiver), Receiver::Foreign);
        }
        found.bind_declarations(module, units);
        let is_bitrix = ["Bitrix", "bitrix", "$DB"].iter().any(|sign| module.source.contains(sign))
            || D7.iter().all(|&name| calls.iter().any(|call| call.2 == name));
        for (scope, receiver, _) in calls.iter().filter(|call| is_bitrix && call.2.is(D7)) {
            if found.receiver(scope, receiver).is_none()
                && !matches!(receiver.kind, ExprKind::Variable("this"))
            {
                found.bind(scope.key(receiver), Receiver::Unnamed);
            }
        }
        // Two receivers that one method starts transactions on are two connections.
        let starts: Vec<_> = calls.iter().filter(|call| call.2.is(START)).collect();
        for pair in starts.windows(2).filter(|pair| pair[0].0.unit == pair[1].0.unit) {
            let keys = [pair[0].0.key(pair[0].1), pair[1].0.key(pair[1].1)];
            if let Some(&index) = keys
                .iter()
                .rev()
                .filter_map(|key| found.bindings.get(key))
                .find(|&&index| found.receivers[index] == Receiver::Unnamed)
                && keys[0] != keys[1]
            {
                found.receivers[index] = Receiver::Known(Connection(keys[1].feed(index as u64)));
            }
        }
        for (scope, receiver, _) in &calls {
            let Some(connection) = found.connection(scope, receiver) else { continue };
            found.uses.push((scope.unit, connection));
            if !found.used.contains(&connection) && found.used.len() < MAX_CONNECTIONS {
                found.used.push(connection);
            }
        }
        (!found.used.is_empty()).then_some(found)
    }

    fn bind_declarations(&mut self, module: &Module, units: &[Unit]) {
        for (index, class) in module.classes.iter().enumerate() {
            for field in class.fields {
                let key = Key::exact("this").then(Key::of(field.name.text)).feed(index as u64);
                self.bind_type(key, field.types);
            }
        }
        // Twice, for a field that is read above the method that assigns it.
        for (unit, own) in units.iter().enumerate().cycle().take(2 * units.len()) {
            let scope = Scope { source: module.source, units, unit };
            for parameter in own.parameters {
                self.bind_type(scope.local(Key::exact(parameter.name.text)), parameter.types);
            }
            walk::expressions(own.body, &mut |expression| {
                if let ExprKind::Assign { target, value, .. } = expression.kind
                    && let Some(receiver) = self.receiver(&scope, value)
                {
                    self.bind(scope.key(target), receiver);
                }
            });
        }
    }

    fn bind_type(&mut self, key: Key, types: &[Name]) {
        let is_class = |name: &&Name| !Key::of(name.text).is(names!("null object mixed false"));
        if let Some(class) = types.iter().find(is_class) {
            self.bind(key, receiver_of_class(class.text));
        }
    }

    /// The first binding stands, unless it only knew the type.
    fn bind(&mut self, key: Key, receiver: Receiver) {
        let index = *self.bindings.entry(key).or_insert(self.receivers.len());
        match self.receivers.get_mut(index) {
            None => self.receivers.push(receiver),
            Some(known @ Receiver::Unnamed) if receiver != Receiver::Foreign => *known = receiver,
            Some(_) => {}
        }
    }

    pub fn is_used_in(&self, unit: UnitId, connection: Connection) -> bool {
        let first = self.uses.partition_point(|used| used.0 < unit);
        self.uses[first..].iter().take_while(|used| used.0 == unit).any(|used| used.1 == connection)
    }

    pub fn connection(&self, scope: &Scope, expression: &Expr) -> Option<Connection> {
        match self.receiver(scope, expression)? {
            Receiver::Known(connection) => Some(connection),
            Receiver::Unnamed => Some(Connection::DEFAULT),
            Receiver::Foreign => None,
        }
    }

    pub fn receiver(&self, scope: &Scope, expression: &Expr) -> Option<Receiver> {
        let mut scopes = std::iter::successors(Some(*scope), |inner| {
            Some(Scope { unit: inner.units[inner.unit].parent?, ..*inner })
        });
        if let Some(&index) = scopes.find_map(|scope| self.bindings.get(&scope.key(expression))) {
            return Some(self.receivers[index]);
        }
        match expression.kind {
            ExprKind::Variable("DB")
            | ExprKind::Index {
                object: Expr { kind: ExprKind::Variable("GLOBALS"), .. },
                index: Some(Expr { kind: ExprKind::Literal(Literal::Text("DB")), .. }),
            } => Some(Receiver::Known(Connection::DEFAULT)),
            ExprKind::New { class: Some(class), .. } => Some(receiver_of_class(class.text)),
            ExprKind::Call {
                callee: Callee::Static { name, .. } | Callee::Method { name, .. },
                arguments,
            } if name.text.eq_ignore_ascii_case("getConnection") && is_from_application(expression) => {
                Some(match arguments.first().map(|argument| argument.kind) {
                    None => Receiver::Known(Connection::DEFAULT),
                    Some(ExprKind::Literal(Literal::Text(name))) => Receiver::Known(Connection::named(name)),
                    Some(_) => Receiver::Unnamed,
                })
            }
            _ => None,
        }
    }
}

fn receiver_of_class(class: &str) -> Receiver {
    let is_d7 = class.get(..7).is_some_and(|root| root.eq_ignore_ascii_case("Bitrix\\"))
        && class.ends_with("Connection");
    if is_d7 || Key::of(class).is(names!("CDatabase CAllDatabase")) {
        Receiver::Unnamed
    } else {
        Receiver::Foreign
    }
}

/// Whether a chain of calls starts at Bitrix's `Application`.
fn is_from_application(call: &Expr) -> bool {
    match call.kind {
        ExprKind::Call { callee: Callee::Static { class, .. }, .. } => {
            Key::of(short_name(class.text)).is(names!("Application HttpApplication"))
        }
        ExprKind::Call { callee: Callee::Method { object, .. }, .. } => is_from_application(object),
        _ => false,
    }
}

/// The unit in which an expression is read.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub source: &'s str,
    pub units: &'s [Unit<'s>],
    pub unit: UnitId,
}

impl Scope<'_> {
    fn local(&self, path: Key) -> Key {
        path.feed(u64::MAX - self.unit as u64)
    }

    /// A variable belongs to its unit; a field, or a call that gives a connection, to its class.
    fn key(&self, expression: &Expr) -> Key {
        let class = self.units[self.unit].class.map_or(u64::from(u32::MAX), |class| class as u64);
        match (expression.kind, path_key(expression, true)) {
            (ExprKind::Variable(_), Some(path)) => self.local(path),
            (ExprKind::StaticMember { name, .. }, _) => Key::of(name.text).feed(class),
            (_, Some(path)) => path.feed(class),
            _ => Key::of(
                self.source.get(expression.span.range()).filter(|text| text.len() < 200).unwrap_or_default(),
            )
            .feed(class),
        }
    }
}
