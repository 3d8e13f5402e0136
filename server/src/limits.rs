//! Rate limits.
//!
//! A classroom shares one address, so the tight limits are per login or per person, and those per address
//! leave room for a few hundred people at once.

use crate::{Error, PersonId, Result};
use governor::{
    Quota, RateLimiter,
    clock::{Clock, DefaultClock},
    state::keyed::HashMapStateStore,
};
use std::{
    hash::Hash,
    net::{IpAddr, Ipv6Addr},
    num::NonZeroU32,
    time::Duration,
};

/// An IPv4 address, or the /64 of an IPv6 one: a single host may use any address of its /64.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Network(IpAddr);

impl From<IpAddr> for Network {
    fn from(address: IpAddr) -> Self {
        Self(match address.to_canonical() {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() & !u128::from(u64::MAX)).into(),
            address => address,
        })
    }
}

pub struct Limit<K: Hash + Eq + Clone>(RateLimiter<K, HashMapStateStore<K>, DefaultClock>);

impl<K: Hash + Eq + Clone> Limit<K> {
    /// Allows `burst` at once, and then `per_minute`.
    fn new(burst: u32, per_minute: u32) -> Self {
        let count = |count| NonZeroU32::new(count).unwrap_or(NonZeroU32::MIN);
        Self(RateLimiter::hashmap(Quota::per_minute(count(per_minute)).allow_burst(count(burst))))
    }

    pub fn check(&self, key: &K) -> Result<()> {
        self.0.check_key(key).map_err(|refusal| {
            let wait = refusal.wait_time_from(self.0.clock().now()) + Duration::from_secs(1);
            Error::too_often(wait.as_secs())
        })
    }

    fn forget_idle(&self) {
        self.0.retain_recent();
        self.0.shrink_to_fit();
    }
}

pub struct Limits {
    sign_in_by_address: Limit<Network>,
    sign_in_by_pair: Limit<(Network, String)>,
    sign_in_by_login: Limit<String>,
    pub registration: Limit<Network>,
    pub single_sign_on: Limit<Network>,
    pub new_guests: Limit<Network>,
    pub grading: Limit<PersonId>,
    pub drafts: Limit<PersonId>,
    pub comments: Limit<PersonId>,
    pub grading_of_guests: Limit<Network>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            sign_in_by_address: Limit::new(600, 300),
            sign_in_by_pair: Limit::new(10, 2),
            sign_in_by_login: Limit::new(50, 10),
            registration: Limit::new(500, 20),
            single_sign_on: Limit::new(1200, 600),
            new_guests: Limit::new(1000, 60),
            grading: Limit::new(120, 60),
            drafts: Limit::new(600, 240),
            comments: Limit::new(60, 20),
            grading_of_guests: Limit::new(2000, 1200),
        }
    }
}

impl Limits {
    /// The pair is checked first: one address that guesses at a login then uses up neither that login's
    /// allowance elsewhere nor its classmates'.
    pub fn sign_in(&self, address: IpAddr, login_key: &str) -> Result<()> {
        self.sign_in_by_pair.check(&(address.into(), login_key.to_owned()))?;
        self.sign_in_by_address.check(&address.into())?;
        self.sign_in_by_login.check(&login_key.to_owned())
    }

    pub fn forget_idle(&self) {
        self.sign_in_by_address.forget_idle();
        self.sign_in_by_pair.forget_idle();
        self.sign_in_by_login.forget_idle();
        self.registration.forget_idle();
        self.single_sign_on.forget_idle();
        self.new_guests.forget_idle();
        self.grading.forget_idle();
        self.drafts.forget_idle();
        self.comments.forget_idle();
        self.grading_of_guests.forget_idle();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guessing_at_one_login_locks_out_nobody_else() {
        let (limits, classroom, home) = (Limits::default(), [10, 0, 0, 1].into(), [10, 0, 0, 2].into());
        let allowed = (0..1000).filter(|_| limits.sign_in(classroom, "anna").is_ok()).count();
        assert_eq!(allowed, 10);
        assert!(limits.sign_in(home, "anna").is_ok());
        assert!((0..500).all(|seat| limits.sign_in(classroom, &format!("student{seat}")).is_ok()));
    }

    #[test]
    fn an_ipv6_host_gains_nothing_by_changing_its_address() {
        let limits = Limits::default();
        let address = |network: u16, host: u16| IpAddr::from([0x2001, 0xdb8, 0, network, host, 0, 0, host]);
        assert_eq!((0..100).filter(|&host| limits.sign_in(address(1, host), "anna").is_ok()).count(), 10);
        assert!(limits.sign_in(address(2, 1), "anna").is_ok());
    }
}
