//! What the server says in JSON. `docs/http-api.md` describes the routes.

mod replies;

pub use replies::*;
