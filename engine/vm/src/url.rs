//! Percent-encoding, for both languages' libraries.

use std::fmt::Write;

/// Letters, digits and the ASCII signs in `kept` stay as they are.
pub fn encode(text: &str, kept: &str) -> String {
    let mut encoded = String::with_capacity(text.len());
    for byte in text.bytes() {
        match char::from(byte) {
            plain if plain.is_ascii_alphanumeric() || kept.contains(plain) => encoded.push(plain),
            _ => _ = write!(encoded, "%{byte:02X}"),
        }
    }
    encoded
}
