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
use std::{hash::Hash, net::IpAddr, num::NonZeroU32, time::Duration};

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
    sign_in_by_address: Limit<IpAddr>,
    sign_in_by_pair: Limit<(IpAddr, String)>,
    sign_in_by_login: Limit<String>,
    pub registration: Limit<IpAddr>,
    pub single_sign_on: Limit<IpAddr>,
    pub new_guests: Limit<IpAddr>,
    pub grading: Limit<PersonId>,
    pub comments: Limit<PersonId>,
    pub grading_of_guests: Limit<IpAddr>,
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
            comments: Limit::new(60, 20),
            grading_of_guests: Limit::new(2000, 1200),
        }
    }
}

impl Limits {
    /// The pair is checked first: one address that guesses at a login then uses up neither that login's
    /// allowance elsewhere nor its classmates'.
    pub fn sign_in(&self, address: IpAddr, login_key: &str) -> Result<()> {
        self.sign_in_by_pair.check(&(address, login_key.to_owned()))?;
        self.sign_in_by_address.check(&address)?;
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
}
