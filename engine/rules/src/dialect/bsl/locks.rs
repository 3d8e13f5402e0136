//! A method's managed locks, and its reads and writes, with what each of them concerns.

use super::{
    calls,
    kinds::{self, Kinds, Table, ValueKind},
    words,
};
use crate::{
    action::Action,
    dialect::Effect,
    key::{Key, names},
    outline,
    path_key::path_key,
    unit::Unit,
    walk,
};
use txlab_base::Span;
use txlab_syntax::tree::{Block, Expr, ExprKind, Stmt, StmtKind};

#[derive(Debug, Default)]
pub struct Locks {
    pub locks: Vec<Lock>,
    /// In the order of the text.
    pub accesses: Vec<Access>,
}

/// One `Новый БлокировкаДанных`.
#[derive(Debug)]
pub struct Lock {
    pub created: Span,
    pub variable: Span,
    path: Key,
    pub elements: Vec<Element>,
    /// The last statement that describes it.
    pub described: Span,
    pub applied: Option<Span>,
    /// These are the elements added after the lock had been applied.
    pub is_extension: bool,
    /// Its variable has been given another lock on every path.
    is_replaced: bool,
    /// Code out of sight can get at it.
    pub escapes: bool,
}

#[derive(Debug)]
pub struct Element {
    path: Option<Key>,
    pub table: Option<Table>,
    /// The variables whose values it locks.
    pub values: Vec<Key>,
    /// The statement that makes it shared.
    pub shared: Option<Span>,
}

#[derive(Debug)]
pub struct Access {
    pub span: Span,
    pub is_write: bool,
    pub tables: Vec<Table>,
    /// The reference whose object it is.
    pub reference: Option<Key>,
    /// The variable that holds the object.
    pub holder: Option<Key>,
}

impl Element {
    pub fn covers(&self, access: &Access) -> bool {
        self.table.is_some_and(|table| access.tables.contains(&table))
            || access.reference.is_some_and(|reference| self.values.contains(&reference))
    }
}

/// More locks, or more accesses, than this in one method are not compared with each other.
const MAX_ITEMS: usize = 200;

pub fn survey(unit: &Unit, shared: &[Key]) -> Locks {
    let creates_lock =
        |value: &Expr| kinds::created_class(value).is_some_and(|class| class.is(words::DATA_LOCK));
    if !walk::any_statement(unit.body, &|statement| {
        walk::assignment(statement).is_some_and(|(_, value)| creates_lock(value))
    }) {
        return Locks::default();
    }
    let mut survey = Survey {
        body: unit.body,
        found: Locks::default(),
        kinds: Kinds::of(unit),
        objects: Vec::new(),
        texts: Vec::new(),
    };
    walk::statements(unit.body, &mut |statement| {
        if survey.found.locks.len().max(survey.found.accesses.len()) > MAX_ITEMS {
            survey.found.locks.iter_mut().for_each(|lock| lock.escapes = true);
            return;
        }
        match walk::assignment(statement).map(|(target, value)| (target, path_key(target, false), value)) {
            Some((target, Some(path), value)) if creates_lock(value) => {
                let is_local = matches!(target.kind, ExprKind::Variable(_))
                    && !shared.contains(&path)
                    && !unit
                        .parameters
                        .iter()
                        .any(|parameter| parameter.by_reference && Key::of(parameter.name.text) == path);
                let (created, variable) = (statement.span, target.span);
                let elements = Vec::new();
                let block =
                    outline::frames(unit.body, created).first().map(|frame| outline::extent(frame.block));
                for earlier in survey.found.locks.iter_mut().filter(|earlier| earlier.path == path) {
                    earlier.is_replaced |= block.is_some_and(|block| block.contains(earlier.created));
                }
                survey.found.locks.push(Lock {
                    created,
                    variable,
                    path,
                    elements,
                    described: created,
                    applied: None,
                    is_extension: false,
                    is_replaced: false,
                    escapes: !is_local,
                });
            }
            _ => survey.statement(statement),
        }
    });
    survey.found
}

struct Survey<'a> {
    body: Block<'a>,
    found: Locks,
    kinds: Kinds,
    /// A variable and the reference whose object it holds.
    objects: Vec<(Key, Key)>,
    /// A variable and a table that its query text names.
    texts: Vec<(Key, Table)>,
}

impl Survey<'_> {
    fn statement(&mut self, statement: &Stmt) {
        let assignment = walk::assignment(statement);
        let target = assignment.and_then(|(target, _)| path_key(target, false));
        if let Some((field, value)) = assignment {
            self.note_text(field, value);
            if let ExprKind::Member { object, name, .. } = field.kind
                && let Some(element) = self.element(object, statement.span)
                && Key::of(name.text).is(names!("Режим Mode"))
            {
                let is_shared = matches!(value.kind, ExprKind::Member { name, .. } if Key::of(name.text).is(names!("Разделяемый Shared")));
                element.shared = is_shared.then_some(statement.span);
            }
            self.escape(value);
        }
        if let StmtKind::Return(Some(value)) = statement.kind {
            self.escape(value);
        }
        let mut expressions = Vec::new();
        walk::operands(statement, &mut |operand| walk::within(operand, &mut |inner| expressions.push(inner)));
        for expression in expressions.into_iter().rev() {
            if let ExprKind::Call { arguments, .. } | ExprKind::New { arguments, .. } = expression.kind {
                arguments.iter().for_each(|argument| self.escape(argument));
            }
            self.lock_call(expression, statement.span, target);
            self.access(expression, target);
        }
    }

    fn lock(&mut self, expression: &Expr) -> Option<&mut Lock> {
        let path = path_key(expression, false)?;
        self.found.locks.iter_mut().rev().find(|lock| lock.path == path)
    }

    /// Whether `later` stands in the block of `earlier`, and not in another branch.
    fn follows(&self, earlier: Span, later: Span) -> bool {
        outline::frames(self.body, earlier)
            .first()
            .is_some_and(|frame| outline::extent(frame.block).contains(later))
    }

    fn escape(&mut self, expression: &Expr) {
        let path = path_key(expression, false);
        self.found
            .locks
            .iter_mut()
            .filter(|lock| Some(lock.path) == path)
            .for_each(|lock| lock.escapes = true);
    }

    /// The element that `expression` names, which `statement` goes on to describe.
    fn element(&mut self, expression: &Expr, statement: Span) -> Option<&mut Element> {
        if let Some((receiver, ..)) = walk::method_call(expression) {
            return self.lock(receiver)?.elements.last_mut();
        }
        let path = Some(path_key(expression, false)?);
        let lock = self
            .found
            .locks
            .iter_mut()
            .rev()
            .find(|lock| lock.elements.iter().any(|element| element.path == path))?;
        lock.described = statement;
        lock.elements.iter_mut().rev().find(|element| element.path == path)
    }

    fn lock_call(&mut self, call: &Expr, statement: Span, target: Option<Key>) -> Option<()> {
        let (receiver, name, arguments) = walk::method_call(call)?;
        match (Key::of(name), arguments) {
            (name, _) if name.is(words::ADD) => {
                let space = arguments.first().and_then(kinds::text);
                let table = space.and_then(|space| space.split('.').nth(1)).map(Key::of);
                if let Some(&mut Lock { variable, path, escapes, applied: Some(at), .. }) =
                    self.lock(receiver)
                    && self.follows(at, statement)
                {
                    self.found.locks.push(Lock {
                        created: statement,
                        variable,
                        path,
                        elements: Vec::new(),
                        described: statement,
                        applied: None,
                        is_extension: true,
                        is_replaced: false,
                        escapes,
                    });
                }
                let lock = self.lock(receiver)?;
                lock.described = statement;
                lock.elements.push(Element { path: target, table, values: Vec::new(), shared: None });
            }
            (name, []) if name.is(words::LOCK) => {
                // Branches may each build the lock that is applied after them.
                let path = path_key(receiver, false)?;
                for lock in self.found.locks.iter_mut().filter(|lock| lock.path == path && !lock.is_replaced)
                {
                    lock.applied.get_or_insert(call.span);
                }
            }
            (name, [field, value]) if name.is(names!("УстановитьЗначение SetValue")) => {
                let element = self.element(receiver, statement)?;
                if kinds::text(field).is_some_and(|field| Key::of(field).is(words::REF)) {
                    element.values.extend(path_key(value, false));
                }
            }
            _ => _ = self.element(receiver, statement),
        }
        Some(())
    }

    /// Remembers the tables in `Запрос.Текст = …`, `Новый Запрос(…)` and texts kept in variables.
    fn note_text(&mut self, target: &Expr, value: &Expr) {
        let holder = match target.kind {
            ExprKind::Member { object, .. } if self.kinds.kind(object) == ValueKind::Query => object,
            _ => target,
        };
        let Some(holder) = path_key(holder, false) else { return };
        let mut tables = Vec::new();
        let mut note = |part: &Expr| match (kinds::text(part), path_key(part, false)) {
            (Some(text), _) => tables.extend(text.split('.').skip(1).map(|rest| {
                Key::of(
                    rest.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
                        .next()
                        .unwrap_or(rest),
                )
            })),
            (_, Some(path)) => {
                tables.extend(self.texts.iter().filter(|text| text.0 == path).map(|text| text.1))
            }
            _ => {}
        };
        match value.kind {
            ExprKind::New { arguments, .. } => arguments.iter().for_each(&mut note),
            _ => note(value),
        }
        self.texts.retain(|text| text.0 != holder);
        self.texts.extend(tables.into_iter().take(MAX_ITEMS).map(|table| (holder, table)));
    }

    fn access(&mut self, call: &Expr, target: Option<Key>) -> Option<()> {
        let (receiver, name, arguments) = walk::method_call(call)?;
        let Effect::Act(action @ (Action::Read | Action::Query | Action::Write)) =
            calls::effect(&self.kinds, call)
        else {
            return None;
        };
        let name = Key::of(name);
        let is_library = name.is(words::LIBRARY_READS) || name.is(words::LIBRARY_WRITES);
        let subject = if is_library { arguments.first()? } else { receiver };
        let path = path_key(subject, false);
        let mut tables: Vec<Table> =
            self.texts.iter().filter(|text| Some(text.0) == path).map(|text| text.1).collect();
        if let ValueKind::Manager(table) | ValueKind::Data(Some(table)) | ValueKind::Reference(Some(table)) =
            self.kinds.kind(subject)
        {
            tables.push(table);
        }
        let (reference, holder) = if name.is(words::GET_OBJECT) {
            self.objects.extend(target.zip(path));
            (path, target)
        } else if name.is(words::LIBRARY_READS) {
            (path, None)
        } else if name.is(words::FINDERS) {
            return None;
        } else {
            (self.objects.iter().rev().find(|object| Some(object.0) == path).map(|object| object.1), path)
        };
        self.found.accesses.push(Access {
            span: call.span,
            is_write: action == Action::Write,
            tables,
            reference,
            holder,
        });
        Some(())
    }
}
