//! Cookies. Their values are ours and plain ASCII, so nothing needs quoting.

use axum::http::{HeaderMap, header::COOKIE};

pub const SESSION: &str = "txlab_session";
pub const LANG: &str = "txlab_lang";
pub const THEME: &str = "txlab_theme";
pub const OIDC: &str = "txlab_oidc";

pub fn get<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    // Split as bytes: another application on this host may have set a cookie that is not ASCII.
    let pairs = headers.get_all(COOKIE).iter().flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
    pairs
        .filter_map(|pair| str::from_utf8(pair).ok())
        .find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
}

/// `Lax`, because `Strict` would withhold the cookie on return from a sign-in provider.
pub(super) fn line(name: &str, value: &str, seconds: i64, secure: bool) -> String {
    let secure = if secure { "; Secure" } else { "" };
    format!("{name}={value}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Lax{secure}")
}
