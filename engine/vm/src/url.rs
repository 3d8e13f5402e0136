//! Percent-encoding, for both languages' libraries.

/// Letters, digits and the ASCII signs in `kept` stay as they are.
pub fn encode(text: &str, kept: &str) -> String {
    let encode = |byte: u8| match char::from(byte) {
        plain if plain.is_ascii_alphanumeric() || kept.contains(plain) => plain.to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}
