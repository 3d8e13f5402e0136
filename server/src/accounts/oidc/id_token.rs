//! The checks of an ID token's claims, from OpenID Connect Core 1.0, section 3.1.3.7.
//!
//! txlab asks for no `acr` and no `max_age`, so the checks of those do not apply.

use crate::clock::{DAY, MINUTE};
use anyhow::{Context, ensure};
use serde::Deserialize;
use serde_json::{Map, Value};

/// How far the provider's clock may be from ours.
const CLOCK_SKEW: i64 = 5 * MINUTE;

/// The nonce already ties a token to one sign-in, so this leaves room for a wrong time zone.
const ISSUED_WITHIN: i64 = DAY;

/// Providers differ in the types of claims, so each is read leniently, and only when it is needed.
#[derive(Default, Deserialize)]
pub struct Claims(Map<String, Value>);

pub struct Expected<'a> {
    pub issuer: &'a str,
    pub client_id: &'a str,
    pub trusted_audiences: &'a [String],
    pub nonce: &'a str,
    pub now: i64,
}

impl Claims {
    /// A claim with several values counts as its first.
    pub fn text(&self, name: &str) -> Option<&str> {
        let value = self.0.get(name)?;
        value.as_str().or_else(|| value.get(0)?.as_str()).filter(|text| !text.is_empty())
    }

    /// In any language, if it is given only as `name#ru`.
    pub fn text_in_any_language(&self, name: &str) -> Option<&str> {
        let is_tagged = |key: &&String| key.split_once('#').is_some_and(|(own, _)| own == name);
        self.text(name).or_else(|| self.text(self.0.keys().find(is_tagged)?))
    }

    pub fn is_true(&self, name: &str) -> bool {
        self.0.get(name) == Some(&Value::Bool(true))
            || self.text(name).is_some_and(|text| text.eq_ignore_ascii_case("true"))
    }

    pub fn subject(&self) -> anyhow::Result<&str> {
        self.exactly("sub").filter(|subject| !subject.is_empty()).context("it names no subject")
    }

    pub fn validate(&self, expected: &Expected<'_>) -> anyhow::Result<()> {
        let issuer = self.exactly("iss").unwrap_or_default();
        ensure!(issuer == expected.issuer, "its issuer is {issuer:?}, and not the one in --oidc-issuer");
        self.validate_audiences(expected)?;
        let is_ours = |party: &Value| party == expected.client_id || party.is_null();
        ensure!(self.0.get("azp").is_none_or(is_ours), "it was issued to another client (azp)");
        self.validate_times(expected.now)?;
        ensure!(self.exactly("nonce") == Some(expected.nonce), "its nonce is not that of this sign-in");
        self.subject().map(drop)
    }

    fn validate_audiences(&self, expected: &Expected<'_>) -> anyhow::Result<()> {
        let audiences = match self.0.get("aud").context("it names no audience")? {
            Value::Array(several) => several.as_slice(),
            one => std::slice::from_ref(one),
        };
        ensure!(audiences.iter().any(|each| each == expected.client_id), "its audience is another client");
        for other in audiences.iter().filter(|each| *each != expected.client_id) {
            ensure!(
                expected.trusted_audiences.iter().any(|trusted| other == trusted.trim()),
                "it also names the audience {other}; if you trust that one, add it to --oidc-trusted-audiences"
            );
        }
        Ok(())
    }

    fn validate_times(&self, now: i64) -> anyhow::Result<()> {
        const HINT: &str = "check the clocks of this server and the provider";
        let ahead = |name: &str| Some(self.time(name)?.saturating_sub(now));
        ensure!(ahead("exp").context("it has no time of expiry")? > -CLOCK_SKEW, "it has expired; {HINT}");
        let issued = ahead("iat").context("it has no time of issue")?;
        ensure!((-ISSUED_WITHIN..=ISSUED_WITHIN).contains(&issued), "it was not issued today; {HINT}");
        ensure!(ahead("nbf").is_none_or(|wait| wait <= CLOCK_SKEW), "it is not valid yet; {HINT}");
        Ok(())
    }

    fn exactly(&self, name: &str) -> Option<&str> {
        self.0.get(name)?.as_str()
    }

    fn time(&self, name: &str) -> Option<i64> {
        let seconds = self.0.get(name)?.as_f64().or_else(|| self.exactly(name)?.parse().ok())?;
        Some(seconds as i64)
    }
}
