//! What a call of the platform does. A call that is not known here may raise.

use super::{
    kinds::{self, Kinds, ValueKind},
    words::{self, WRITE},
};
use crate::{
    action::Action,
    dialect::Effect,
    key::{Key, names},
    walk,
};
use txlab_syntax::tree::{Expr, ExprKind};

pub fn transaction_effect(name: Key) -> Option<Effect> {
    match name {
        _ if name.is(names!("НачатьТранзакцию BeginTransaction")) => Some(Effect::Begin),
        _ if name.is(names!("ЗафиксироватьТранзакцию CommitTransaction")) => {
            Some(Effect::Commit)
        }
        _ if name.is(names!("ОтменитьТранзакцию RollbackTransaction")) => {
            Some(Effect::Rollback)
        }
        _ if name.is(names!("ТранзакцияАктивна TransactionActive")) => {
            Some(Effect::IsActive)
        }
        _ => None,
    }
}

pub fn effect(kinds: &Kinds, call: &Expr) -> Effect {
    match (walk::function_call(call), walk::method_call(call)) {
        (Some((name, _)), _) => function(Key::of(name)),
        (_, Some((receiver, name, arguments))) => method(kinds, receiver, Key::of(name), arguments),
        _ => Effect::Act(Action::Unknown),
    }
}

fn function(name: Key) -> Effect {
    Effect::Act(match transaction_effect(name) {
        Some(effect) => return effect,
        _ if name.is(words::PURE_FUNCTIONS) => return Effect::Pure,
        _ if name.is(names!("ЗаполнитьЗначенияСвойств FillPropertyValues")) => {
            return Effect::Changes;
        }
        _ if name.is(words::LOGS) => Action::Log,
        _ if name.is(WRITE) => Action::Write,
        _ if name.is(names!("ЗаблокироватьДанныеДляРедактирования LockDataForEdit")) => {
            Action::ObjectLock
        }
        _ if name.is(words::DIALOGS) => Action::Dialog,
        _ if name.is(words::WAITS) => Action::Wait,
        _ if name.is(words::EXTERNAL_FUNCTIONS) => Action::External,
        _ => Action::Unknown,
    })
}

fn method(kinds: &Kinds, receiver: &Expr, name: Key, arguments: &[Expr]) -> Effect {
    let kind = kinds.kind(receiver);
    let may_be_data = matches!(kind, ValueKind::Data(_) | ValueKind::Unknown);
    let is_library =
        |module: &[Key]| matches!(receiver.kind, ExprKind::Variable(name) if Key::of(name).is(module));
    Effect::Act(match kind {
        ValueKind::Remote => Action::External,
        _ if is_library(words::REMOTE_LIBRARIES) => Action::External,
        _ if name.is(words::PURE_METHODS) || name.is(words::CREATORS) => return Effect::Pure,
        _ if name.is(words::SWITCH_TOTALS) => Action::SwitchTotals,
        ValueKind::Manager(_) if name.is(words::MANAGER_READS) || name.is(words::FINDERS) => Action::Read,
        ValueKind::Manager(_) if name.is(names!("Установить Set")) => Action::Write,
        ValueKind::Manager(_) => Action::Unknown,
        ValueKind::Lock if name.is(words::LOCK) => Action::Lock,
        _ if name.is(words::LOCK) && arguments.is_empty() => Action::ObjectLock,
        ValueKind::Data(_) if name.is(WRITE) => Action::Write,
        ValueKind::Unknown
            if name.is(WRITE)
                && arguments.first().is_none_or(|mode| kinds.kind(mode) == ValueKind::WriteMode) =>
        {
            Action::Write
        }
        _ if may_be_data && name.is(names!("УстановитьПометкуУдаления SetDeletionMark")) => {
            Action::Write
        }
        _ if name.is(names!("Удалить Delete")) => match arguments {
            [] if may_be_data => Action::Write,
            [] => Action::Unknown,
            _ => return Effect::Changes,
        },
        _ if name.is(words::LIBRARY_WRITES) && is_library(words::LIBRARY_UPDATE) => Action::Write,
        ValueKind::Query | ValueKind::Unknown
            if arguments.is_empty() && name.is(names!("Выполнить Execute ВыполнитьПакет ExecuteBatch")) =>
        {
            Action::Query
        }
        ValueKind::Data(_) if name.is(names!("Прочитать Read")) => Action::Read,
        _ if name.is(words::GET_OBJECT) || name.is(words::LIBRARY_READS) => Action::Read,
        _ if name.is(words::LOGS) => Action::Log,
        _ if name.is(words::WAITS) => Action::Wait,
        _ if name.is(names!("ОткрытьМодально DoModal")) => Action::Dialog,
        _ if name.is(words::REMOTE_METHODS) => Action::External,
        _ if arguments.first().is_some_and(|first| kinds.kind(first) == ValueKind::HttpRequest)
            && kind == ValueKind::Unknown =>
        {
            Action::External
        }
        _ => return in_memory(kind, name, arguments).unwrap_or(Effect::Act(Action::Unknown)),
    })
}

/// The methods of collections, filters and selections.
fn in_memory(kind: ValueKind, name: Key, arguments: &[Expr]) -> Option<Effect> {
    Some(match arguments {
        _ if name.is(words::ADD) => Effect::Fills,
        [] if name.is(names!("Очистить Clear")) => Effect::Empties,
        [field, _] if name.is(names!("Вставить Insert")) => {
            kinds::text(field).map_or(Effect::Fills, |field| Effect::Stores(Key::of(field)))
        }
        _ if name.is(words::CHANGING_METHODS) || name.is(names!("Вставить Insert Установить Set")) => {
            Effect::Changes
        }
        [] | [_] if name.is(names!("Выбрать Select")) => Effect::Pure,
        _ if kind == ValueKind::Collection => Effect::Changes,
        _ => return None,
    })
}
