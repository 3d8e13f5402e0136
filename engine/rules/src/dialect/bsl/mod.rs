//! 1C:Enterprise: one counter of levels, no savepoints, and a failure that dooms the whole transaction.

mod calls;
mod entry;
mod kinds;
pub mod locks;
mod words;

use super::{Dialect, Effect, Field, NestedRollback, Postcondition, Probe, Semantics};
use crate::{
    Options,
    action::Action,
    key::{Indexes, Key, names},
    unit::{Start, Unit, UnitId},
    values::Values,
    walk,
};
use kinds::{Kinds, ValueKind};
use txlab_base::Span;
use txlab_syntax::tree::{BinaryOp, Expr, ExprKind, Literal, Module, Stmt, StmtKind};

pub struct Bsl<'u, 'a> {
    units: &'u [Unit<'a>],
    by_name: Indexes,
    kinds: Kinds,
    /// What each function returns, once someone has asked.
    results: Vec<Option<ValueKind>>,
}

impl<'u, 'a> Bsl<'u, 'a> {
    pub fn units(module: &Module<'a>, options: &Options) -> Vec<Unit<'a>> {
        let mut units = Unit::all_of(module);
        units.iter_mut().for_each(|unit| unit.start = entry::start_of(unit, options));
        units
    }

    pub fn new(units: &'u [Unit<'a>]) -> Self {
        Self { units, by_name: Indexes::default(), kinds: Kinds::default(), results: Vec::new() }
    }
}

impl<'a> Dialect<'a> for Bsl<'_, 'a> {
    fn semantics(&self) -> Semantics {
        Semantics {
            nested_rollback: NestedRollback::Dooms,
            failure_blocks_access: true,
            case_sensitive_variables: false,
            has_loose_equality: false,
        }
    }

    /// All that starts an analysis is a whole statement, so no expression has to be searched.
    fn is_relevant(&self, unit: UnitId) -> bool {
        let unit = &self.units[unit];
        matches!(unit.start, Start::WriteHandler | Start::Inside)
            || walk::any_statement(unit.body, &|statement| {
                let StmtKind::Expr(expression) = statement.kind else { return false };
                match (walk::function_call(expression), walk::method_call(expression), expression.kind) {
                    (Some((name, [] | [_])), ..) => calls::transaction_effect(Key::of(name)).is_some(),
                    (_, Some((_, name, [_])), _) => {
                        name.len() >= 14 && Key::of(name).is(words::SWITCH_TOTALS)
                    }
                    (.., ExprKind::Assign { value, .. }) => {
                        kinds::created_class(value).is_some_and(|class| class.is(words::DATA_LOCK))
                    }
                    _ => false,
                }
            })
    }

    fn prepare(&mut self) {
        self.results = vec![None; self.units.len()];
        for (id, unit) in self.units.iter().enumerate() {
            self.by_name.entry(Key::of(unit.name)).or_insert(id);
        }
    }

    fn callee(&self, _caller: UnitId, call: &'a Expr<'a>) -> Option<UnitId> {
        let name = match walk::method_call(call) {
            Some((Expr { kind: ExprKind::Variable(object), .. }, name, _))
                if matches!(object.len(), 10 | 20) && Key::of(object).is(words::THIS_OBJECT) =>
            {
                name
            }
            _ => walk::function_call(call)?.0,
        };
        self.by_name.get(&Key::of(name)).copied()
    }

    fn enter(&mut self, unit: UnitId) {
        let Self { units, by_name, results, .. } = self;
        self.kinds = Kinds::with_results(&units[unit], &mut |function| {
            let Some(&callee) = by_name.get(&Key::of(function)) else { return ValueKind::Unknown };
            *results[callee].get_or_insert_with(|| Kinds::result_of(&units[callee]))
        });
    }

    fn is_mark(&self, statement: &Stmt<'a>) -> bool {
        matches!(statement.kind, StmtKind::Expr(call) if walk::function_call(call)
            .is_some_and(|(name, _)| calls::transaction_effect(Key::of(name)).is_some()))
    }

    fn outcome(&self, call: &'a Expr<'a>) -> Option<Postcondition<'a>> {
        match walk::method_call(call)? {
            (_, name, [_, _, _, _, cancel]) if Key::of(name).is(words::LOGS) => {
                Some(Postcondition::Sets(cancel))
            }
            (object, name, _) if matches!(name.len(), 5 | 16) && Key::of(name).is(words::WRITE) => {
                Some(Postcondition::Denies(object, names!("ЭтоНовый IsNew Модифицированность Modified")))
            }
            _ => None,
        }
    }

    fn fields(&self, expression: &'a Expr<'a>) -> Vec<(Key, Field<'a>)> {
        let ExprKind::New { class: Some(class), arguments: [names, values @ ..] } = expression.kind else {
            return Vec::new();
        };
        let names = kinds::text(names).filter(|_| Key::of(class.text).is(names!("Структура Structure")));
        let value = |index| match values.get(index) {
            None | Some(&Expr { kind: ExprKind::Skipped, .. }) => Field::Known(Values::NULL),
            Some(value) => Field::Given(value),
        };
        let names = names.into_iter().flat_map(|names| names.split(','));
        let names = names
            .map(|name| Key::of(name.trim_matches(|letter: char| letter.is_whitespace() || letter == '|')));
        names.enumerate().map(|(index, name)| (name, value(index))).collect()
    }

    fn is_clock(&self, expression: &'a Expr<'a>) -> bool {
        walk::function_call(expression).is_some_and(|(name, _)| Key::of(name).is(words::CLOCKS))
    }

    fn effect(&self, expression: &'a Expr<'a>) -> Effect {
        match expression.kind {
            ExprKind::Call { .. } => self
                .callee(0, expression)
                .map_or_else(|| calls::effect(&self.kinds, expression), Effect::Local),
            ExprKind::New { .. }
                if kinds::created_class(expression)
                    .is_some_and(|class| class.is(words::HARMLESS_CLASSES)) =>
            {
                Effect::Pure
            }
            ExprKind::New { .. } => Effect::Act(Action::Unknown),
            ExprKind::Binary { operator: BinaryOp::Divide | BinaryOp::Remainder, right, .. } => {
                match right.kind {
                    ExprKind::Literal(Literal::Number(digits))
                        if digits.bytes().any(|digit| matches!(digit, b'1'..=b'9')) =>
                    {
                        Effect::Pure
                    }
                    _ => Effect::Act(Action::Unknown),
                }
            }
            _ => Effect::Pure,
        }
    }

    fn hidden_read(&self, expression: &'a Expr<'a>) -> Option<Span> {
        let is_reference = |operand: &&Expr| matches!(self.kinds.kind(operand), ValueKind::Reference(_));
        match expression.kind {
            ExprKind::Member { object, name, .. } => {
                (is_reference(&object) && !Key::of(name.text).is(words::REF)).then_some(expression.span)
            }
            ExprKind::Binary { operator: BinaryOp::Add, right, .. } => {
                Some(right).filter(is_reference).map(|right| right.span)
            }
            ExprKind::Call { arguments, .. } => {
                let name = walk::function_call(expression)
                    .map(|call| call.0)
                    .or(walk::method_call(expression).map(|call| call.1))?;
                let shown = match Key::of(name) {
                    name if name.is(words::PRESENTING) => arguments,
                    name if name.is(names!("ЗаписьЖурналаРегистрации WriteLogEvent")) => {
                        arguments.get(4..5)?
                    }
                    _ => return None,
                };
                shown.iter().find(is_reference).map(|argument| argument.span)
            }
            _ => None,
        }
    }

    fn probe(&self, call: &'a Expr<'a>) -> Option<(Probe, &'a Expr<'a>)> {
        if let Some((receiver, name, [])) = walk::method_call(call) {
            return Key::of(name).is(names!("Количество Count")).then_some((Probe::Size, receiver));
        }
        let (name, [subject]) = walk::function_call(call)? else { return None };
        match Key::of(name) {
            name if name.is(names!("ЗначениеЗаполнено ValueIsFilled")) => {
                Some((Probe::Filled, subject))
            }
            name if name.is(names!("ПустаяСтрока IsBlankString")) => {
                Some((Probe::Empty, subject))
            }
            name if name.is(names!("СтрДлина StrLen")) => Some((Probe::Size, subject)),
            _ => None,
        }
    }

    fn result(&self, expression: &'a Expr<'a>) -> Values {
        let name = walk::function_call(expression)
            .map(|call| call.0)
            .or(walk::method_call(expression).map(|call| call.1));
        match expression.kind {
            ExprKind::New { arguments: [], .. }
                if kinds::created_class(expression).is_some_and(|class| class.is(words::COLLECTIONS)) =>
            {
                Values::EMPTY
            }
            ExprKind::New { .. } => Values::FILLED,
            _ if name.is_some_and(|name| Key::of(name).is(words::TEXT_MAKERS)) => Values::FILLED,
            _ => Values::ANY,
        }
    }

    fn is_constant(&self, expression: &'a Expr<'a>) -> bool {
        matches!(expression.kind, ExprKind::Member { object: Expr { kind: ExprKind::Member { object, .. }, .. }, .. }
            if matches!(object.kind, ExprKind::Variable(root) if Key::of(root).is(names!("Перечисления Enums"))))
    }

    fn is_error_info(&self, expression: &'a Expr<'a>) -> bool {
        walk::function_call(expression).is_some_and(|(name, _)| Key::of(name).is(words::ERROR_INFO))
    }
}
