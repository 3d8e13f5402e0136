//! What a language and its platform mean to the one flow analysis.

pub mod bsl;
pub mod php;

use crate::{
    action::Action,
    key::Key,
    unit::{Unit, UnitId},
    values::Values,
};
use txlab_base::Span;
use txlab_syntax::tree::{Expr, Handler, Stmt};

/// What evaluating an expression does, apart from evaluating its operands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Pure,
    /// Cannot fail, but may change its receiver and arguments.
    Changes,
    /// Cannot fail, and leaves its receiver not empty.
    Fills,
    Empties,
    /// Cannot fail, and assigns its second argument to this field of its receiver.
    Stores(Key),
    Begin,
    Commit,
    Rollback,
    /// Asks whether a transaction is open.
    IsActive,
    Act(Action),
    /// Calls a method of the same module.
    Local(UnitId),
}

/// What is known once a call has returned.
#[derive(Debug, Clone, Copy)]
pub enum Postcondition<'a> {
    /// This argument is true.
    Sets(&'a Expr<'a>),
    /// These methods of the object answer false.
    Denies(&'a Expr<'a>, &'static [Key]),
}

/// The value of a field of something just made.
#[derive(Debug, Clone, Copy)]
pub enum Field<'a> {
    Known(Values),
    Given(&'a Expr<'a>),
}

/// What a rollback of an inner level does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NestedRollback {
    /// Undoes nothing yet, and dooms the whole transaction.
    Dooms,
    /// Returns to the level's savepoint.
    Restores,
    /// Returns to the savepoint, then throws this class.
    RestoresAndThrows(Key),
}

#[derive(Debug, Clone, Copy)]
pub struct Semantics {
    pub nested_rollback: NestedRollback,
    /// Whether every database access fails once one has failed in the transaction.
    pub failure_blocks_access: bool,
    pub case_sensitive_variables: bool,
    /// Whether `==` finds all empty values equal.
    pub has_loose_equality: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Match {
    Never,
    Maybe,
    Always,
}

/// A call that only asks about the emptiness of its subject.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Probe {
    Filled,
    Empty,
    Defined,
    Undefined,
    /// Zero exactly when the subject is empty.
    Size,
}

/// Questions about an expression are asked in the scope of the unit last entered.
pub trait Dialect<'a> {
    fn semantics(&self) -> Semantics;

    /// A quick test: a unit that fails it is analysed only when another calls it.
    fn is_relevant(&self, unit: UnitId) -> bool;

    /// Called once some unit has proved relevant, before any other question.
    fn prepare(&mut self) {}

    /// The unit of this module that a call made in `caller` goes to.
    fn callee(&self, caller: UnitId, call: &'a Expr<'a>) -> Option<UnitId>;

    fn enter(&mut self, unit: UnitId);

    fn effect(&self, expression: &'a Expr<'a>) -> Effect;

    /// Whether a statement looks like a begin or a close. Asked before any unit is entered.
    fn is_mark(&self, statement: &Stmt<'a>) -> bool;

    fn outcome(&self, call: &'a Expr<'a>) -> Option<Postcondition<'a>>;

    /// The fields of the structure, array or result that an expression makes.
    fn fields(&self, expression: &'a Expr<'a>) -> Vec<(Key, Field<'a>)>;

    /// Whether the expression reads the time.
    fn is_clock(&self, expression: &'a Expr<'a>) -> bool;

    /// The operand whose use here makes the platform query the database unasked.
    fn hidden_read(&self, _expression: &'a Expr<'a>) -> Option<Span> {
        None
    }

    fn probe(&self, call: &'a Expr<'a>) -> Option<(Probe, &'a Expr<'a>)>;

    /// What a call or `new` is known to give.
    fn result(&self, expression: &'a Expr<'a>) -> Values;

    /// Whether the expression names a constant, such as an enumeration value.
    fn is_constant(&self, expression: &'a Expr<'a>) -> bool;

    /// Whether the expression obtains the error being handled.
    fn is_error_info(&self, _expression: &'a Expr<'a>) -> bool {
        false
    }

    /// Whether a handler catches an error of this class; `None` is an error of any class.
    fn catches(&self, _handler: &Handler<'a>, _class: Option<Key>) -> Match {
        Match::Always
    }

    /// What an error of any class must be if the handler has let it pass.
    fn class_that_passes(&self, _handler: &Handler<'a>) -> Option<Key> {
        None
    }

    /// Whether every class that the handler names is declared in this module.
    fn names_own_classes(&self, _handler: &Handler<'a>) -> bool {
        false
    }

    /// The variables that surely hold nothing on entry, and still do if the work that sets them raises.
    fn unset_variables(&self, _unit: &Unit<'a>) -> Vec<&'a str> {
        Vec::new()
    }

    fn catches_database_errors(&self, _handler: &Handler<'a>) -> bool {
        true
    }

    /// Whether every class that the handler names is the program's own.
    fn catches_only_own_errors(&self, _handler: &Handler<'a>) -> bool {
        false
    }

    /// Whether a unit that only begins or only closes is a wrapper, with its other half out of sight.
    fn is_wrapper(&self, _unit: &Unit<'a>) -> bool {
        false
    }
}
