//! On whose behalf a job runs, and how much of a pool of threads that entitles it to.

use crate::{PersonId, Visitor, limits::Network};

tokio::task_local! {
    static SENDER: Party;
}

/// Those whose allowance a job counts against, from the widest to the narrowest.
/// The default is the server itself, which has no limits.
#[derive(Clone, Copy, Default)]
pub struct Party([Option<Share>; 3]);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Share {
    Address(Network),
    /// A guest can become another by dropping a cookie, so the guests of an address also count as one.
    Guests(Network),
    /// The guests of an address who have no cookie yet, and cannot be told apart.
    Newcomers(Network),
    Person(PersonId),
}

impl Party {
    pub fn of(visitor: &Visitor) -> Self {
        match visitor.account() {
            Some(account) => Self::account(visitor.address.into(), account.id),
            None => Self::guest(visitor.address.into(), visitor.person_id()),
        }
    }

    pub fn account(network: Network, person: PersonId) -> Self {
        Self([Some(Share::Address(network)), Some(Share::Person(person)), None])
    }

    pub fn guest(network: Network, person: Option<PersonId>) -> Self {
        let own = person.map_or(Share::Newcomers(network), Share::Person);
        Self([Share::Address(network), Share::Guests(network), own].map(Some))
    }

    /// Every job that the request queues counts as this party's, so no route can forget to say whose it is.
    pub fn sends<F: Future>(self, request: F) -> impl Future<Output = F::Output> {
        SENDER.scope(self, request)
    }

    pub(super) fn current() -> Self {
        SENDER.try_with(|party| *party).unwrap_or_default()
    }

    pub(super) fn levels(self) -> [Option<Share>; 3] {
        self.0
    }

    pub(super) fn shares(self) -> impl Iterator<Item = Share> {
        self.0.into_iter().flatten()
    }
}

impl Share {
    /// An address leaves a thread for other addresses, and its guests leave some for its accounts.
    pub(super) fn most_running(self, threads: usize) -> usize {
        match self {
            Self::Address(_) => (threads - 1).max(1),
            Self::Guests(_) | Self::Newcomers(_) => (threads / 2).max(1),
            Self::Person(_) => 1,
        }
    }

    /// A classroom of a few hundred may press the button at once.
    pub(super) fn most_waiting(self) -> usize {
        match self {
            Self::Address(_) => 512,
            Self::Guests(_) | Self::Newcomers(_) => 256,
            Self::Person(_) => 32,
        }
    }
}
