//! Who the provider's claims say a person is.
//!
//! Only the issuer and the subject identify anyone (Core, section 5.7). The other claims name a new account,
//! or find the one that a roster prepared, as far as the operator trusts them.

use super::id_token::Claims;
use crate::{accounts::names, config::OidcConfig};

/// What `--oidc-login-claim` takes for no claim at all.
const NONE: &str = "none";

/// What a new account may be named after. The last two are AD FS's.
const PREFERRED_USERNAME: &str = "preferred_username";
const DIRECTORY_NAMES: [&str; 2] = ["upn", "unique_name"];

pub struct Identity {
    pub issuer: String,
    pub subject: String,
    /// An imported account with one of these logins is this person's.
    pub proven_logins: Vec<String>,
    /// For a new account.
    pub login: Option<String>,
    pub name: Option<String>,
}

/// The ID token's claims, and then those of the user info endpoint. The first to have a claim gives it.
pub struct Profile<'a> {
    pub config: &'a OidcConfig,
    pub sources: Vec<Claims>,
}

impl Profile<'_> {
    /// Whether the user info endpoint could add nothing.
    pub fn is_complete(&self) -> bool {
        let chosen = self.login_claim().into_iter().chain(self.config.oidc_address_claim.as_deref());
        chosen.chain(["name"]).all(|claim| self.text(claim).is_some()) && self.verified_address().is_some()
    }

    pub fn identity(&self, issuer: &str, subject: &str) -> Identity {
        Identity {
            issuer: issuer.to_owned(),
            subject: subject.to_owned(),
            proven_logins: self.proven_logins().collect(),
            login: self.new_login(),
            name: self.name(),
        }
    }

    /// People can often choose their own user name, so it never stands for an address.
    fn proven_logins(&self) -> impl Iterator<Item = String> {
        let login =
            self.login_claim().and_then(|claim| self.login(claim)).filter(|login| !login.contains('@'));
        let trusted = self.config.oidc_address_claim.as_ref().and_then(|claim| self.login(claim));
        [login, trusted, self.verified_address()].into_iter().flatten()
    }

    /// An address that nobody vouches for gives only its first half, or the account would pass for its owner's.
    pub fn new_login(&self) -> Option<String> {
        let user = |claim: &str| Some(self.login(claim)?.split('@').next()?.to_owned());
        self.proven_logins()
            .next()
            .or_else(|| user(PREFERRED_USERNAME))
            .or_else(|| DIRECTORY_NAMES.into_iter().find_map(|claim| self.login(claim)))
            .or_else(|| self.login_claim().into_iter().chain(["email"]).find_map(user))
    }

    /// The address and the word that it is verified must come together.
    fn verified_address(&self) -> Option<String> {
        let verified = self.sources.iter().filter(|claims| claims.is_true("email_verified"));
        verified.filter_map(|claims| claims.text("email")).find_map(|address| names::login(address).ok())
    }

    fn name(&self) -> Option<String> {
        let text = |claim: &str| self.sources.iter().find_map(|claims| claims.text_in_any_language(claim));
        let parts: Vec<_> = ["given_name", "family_name"].into_iter().filter_map(text).collect();
        text("name").map(str::to_owned).or_else(|| (!parts.is_empty()).then(|| parts.join(" ")))
    }

    fn login_claim(&self) -> Option<&str> {
        Some(self.config.oidc_login_claim.as_str()).filter(|claim| *claim != NONE)
    }

    /// Windows writes `DOMAIN\login`. A name that people may choose gets no such reading.
    fn login(&self, claim: &str) -> Option<String> {
        let text = self.text(claim)?;
        let without_domain = text.split_once('\\').filter(|_| claim != PREFERRED_USERNAME);
        names::login(without_domain.map_or(text, |(_, login)| login)).ok()
    }

    fn text(&self, claim: &str) -> Option<&str> {
        self.sources.iter().find_map(|claims| claims.text(claim))
    }
}
