//! The 1C platform. A test named after a section checks a statement of that section of the Developer Guide.

#[path = "../../../../tests/support/cases.rs"]
mod cases;
mod declaration;
mod everyday;
mod exclusive_mode;
mod lab;
mod lock_modes;
mod managed_locks;
mod measured;
mod object_locks;
mod objects;
mod queries;
mod registers;
mod tables;
mod timeline;
mod transactions;
