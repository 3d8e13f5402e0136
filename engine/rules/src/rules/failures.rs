//! Sorting the uses of a failed transaction among the rules that report them.

use super::prelude::*;
use crate::{
    flow::{Failure, Incident, Trouble},
    key::Key,
    values::Values,
};

/// Whether the handler that caught the failure is itself the one to use the database.
pub fn is_access_in_handler(check: &Check, incident: &Incident) -> bool {
    let (state, span) = (check.flow.state(incident.visit), check.flow.node(incident.visit).span);
    !check.is_php()
        && incident.trouble == Trouble::FailedAccess
        && state.failure.is_some_and(|failure| failure.handler.contains(span))
}

/// The failure that the code went on after, and the key of the step at which that shows.
pub fn hidden(check: &Check, incident: &Incident) -> Option<(Failure, &'static str)> {
    let failure = check.flow.state(incident.visit).failure?;
    let is_survivable = check.is_php() && check.options.database == Database::Mysql;
    let last = match incident.trouble {
        // No handler has seen it yet: this is PHP's `finally`.
        _ if failure.site == Span::default() => return None,
        Trouble::FailedAccess if !is_access_in_handler(check, incident) => "finding-step-failed-access",
        Trouble::FailedCommit if failure.handler.contains(check.flow.node(incident.visit).span) => {
            return None;
        }
        Trouble::FailedCommit if is_survivable => "finding-step-commits-rest",
        Trouble::FailedCommit => "finding-step-failed-commit",
        Trouble::FailedReturn if !is_survivable && !cancels_write(check, incident.visit, &failure) => {
            "finding-step-failed-return"
        }
        _ => return None,
    };
    Some((failure, last))
}

/// Whether the harm rests on behaviour that is not documented, or on a transaction that may not be there.
pub fn is_unproven(check: &Check, incident: &Incident) -> bool {
    let state = check.flow.state(incident.visit);
    !state.is_surely_open()
        || state.failure.is_some_and(|failure| failure.is_assumed || failure.cause == Cause::Doubtful)
        || check.flow.is_failure_remote(incident.visit)
}

/// A write handler that sets `Отказ`, or passes it to a call that reports the error, has not hidden it.
fn cancels_write(check: &Check, visit: VisitId, failure: &Failure) -> bool {
    let unit = check.root_of(visit).unit;
    let Some(index) = unit.cancel_parameter() else { return false };
    let cancel = Key::of(unit.parameters[index].name.text);
    // A helper that is given the flag usually keeps its name.
    let units = check.flow.program.units.iter();
    let mut holders = units.filter(|unit| outline::extent(unit.body).contains(failure.site));
    check.flow.parameter(visit, index).is_within(Values::TRUTHY)
        || holders.any(|holder| {
            walk::any_expression(holder.body, &|inner| {
                matches!(inner.kind, ExprKind::Call { arguments, .. } if failure.handler.contains(inner.span)
                    && arguments.iter().any(|argument| path_key(argument, false) == Some(cancel)))
            })
        })
}
