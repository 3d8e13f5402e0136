//! What a world of SQL clients is set up with.

use super::{errors::halt, program::Program};
use serde::Deserialize;
use txlab_base::Message;
use txlab_explore::{
    setup::Setup,
    world::{Halt, HaltKind},
};
use txlab_store::relational::{Engine, Isolation};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Base {
    pub engine: Engine,
    pub isolation: Option<Isolation>,
    pub schema: String,
    pub lock_timeout: Option<u32>,
    pub pool: Option<Pool>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pool {
    pub size: std::num::NonZeroU8,
    /// Whether a connection is rolled back and given its default settings when it is returned.
    #[serde(default)]
    pub reset: bool,
}

pub struct Role {
    pub name: String,
    pub after: Option<usize>,
    pub console: bool,
}

/// What no step changes.
pub struct Plot {
    /// The clients' code, then the sources.
    pub programs: Vec<Program>,
    pub roles: Vec<Role>,
    pub pool: Option<Pool>,
}

pub fn roles(setup: &Setup) -> Result<Vec<Role>, Halt> {
    let find = |name: &String| setup.clients.iter().find(|client| client.name == *name);
    let mut roles = Vec::new();
    for client in &setup.clients {
        let mut chain = std::iter::successors(Some(client), |client| find(client.after.as_ref()?))
            .take(setup.clients.len());
        if !chain.any(|client| client.after.is_none()) {
            let message = Message::new("sql-bad-after").with("client", client.name.as_str());
            return Err(halt(
                HaltKind::Setup,
                message.with("after", client.after.clone().unwrap_or_default()),
            ));
        }
        let after = setup.clients.iter().position(|other| Some(&other.name) == client.after.as_ref());
        roles.push(Role { name: client.name.clone(), after, console: client.stays_open });
    }
    Ok(roles)
}
