//! The errors that more than one operation raises.

use txlab_base::Message;
use txlab_explore::world::{FailureKind, HaltKind};
use txlab_vm::{Context, Stop};

pub fn not_active(cx: &Context) -> Stop {
    Stop::raise(
        FailureKind::NoTransaction,
        cx.locale.pick("Транзакция не активна", "Transaction is not active"),
    )
}

pub fn stale_version(cx: &Context) -> Stop {
    let text = cx.locale.pick(
        "Данные были изменены или удалены другим пользователем",
        "The data has been changed or deleted by another user",
    );
    Stop::raise(FailureKind::StaleVersion, text)
}

pub fn failed_transaction(cx: &mut Context) -> Stop {
    cx.facts.used_failed_transaction = true;
    already_failed(cx)
}

pub fn already_failed(cx: &Context) -> Stop {
    let text = cx.locale.pick(
        "В данной транзакции уже происходили ошибки!",
        "Errors have already occurred in this transaction!",
    );
    Stop::raise(FailureKind::FailedTransaction, text)
}

pub fn query_too_large() -> Stop {
    Stop::halt(HaltKind::Budget, Message::new("onec-budget-query"))
}
