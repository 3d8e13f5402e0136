//! The value on which PHP's operations are methods.

use super::classes::Scope;
use crate::machine::Run;

/// A running client, with the classes and functions that it can see.
pub struct Php<'a, 'b> {
    pub scope: Scope<'a>,
    pub run: &'a mut Run<'b>,
}
