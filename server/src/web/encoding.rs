//! Reads `Accept-Encoding`.

use axum::http::{HeaderMap, header::ACCEPT_ENCODING};

#[derive(Clone, Copy)]
pub struct Encoding {
    pub name: &'static str,
    /// What the compressed file's name ends with.
    pub suffix: &'static str,
}

/// Smallest first. Browsers offer brotli only over HTTPS and to localhost.
const ENCODINGS: [Encoding; 2] =
    [Encoding { name: "br", suffix: "br" }, Encoding { name: "gzip", suffix: "gz" }];

/// The encodings that the request allows, best first.
pub fn acceptable(request: &HeaderMap) -> impl Iterator<Item = Encoding> {
    let header = request.get(ACCEPT_ENCODING).and_then(|value| value.to_str().ok()).unwrap_or_default();
    ENCODINGS.into_iter().filter(move |encoding| header.split(',').any(|item| allows(item, encoding.name)))
}

fn allows(item: &str, encoding: &str) -> bool {
    let (name, weight) = item.split_once(';').unwrap_or((item, ""));
    let refused = weight.split_once('=').is_some_and(|(_, weight)| weight.trim().parse() == Ok(0.0));
    name.trim().eq_ignore_ascii_case(encoding) && !refused
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(header: &str) -> Vec<&'static str> {
        let request = HeaderMap::from_iter([(ACCEPT_ENCODING, header.parse().unwrap())]);
        acceptable(&request).map(|encoding| encoding.name).collect()
    }

    #[test]
    fn brotli_comes_first_unless_it_is_refused() {
        assert_eq!(names("gzip, deflate, br, zstd"), ["br", "gzip"]);
        assert_eq!(names("GZIP;q=0.5, br; q=0.0"), ["gzip"]);
        assert!(names("").is_empty());
    }
}
