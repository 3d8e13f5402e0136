//! Secrets for cookies and links.

use rand::distr::{Alphanumeric, SampleString};
use sha2::{Digest, Sha256};

/// 190 bits from a cryptographic generator.
pub fn new() -> String {
    Alphanumeric.sample_string(&mut rand::rng(), 32)
}

/// What the database holds in a token's place.
pub fn hash(token: &str) -> Vec<u8> {
    Sha256::digest(token).to_vec()
}
