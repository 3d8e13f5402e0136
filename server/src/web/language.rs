//! The reader's language: their own choice, else their browser's, else Russian.

use super::cookies;
use axum::http::{HeaderMap, header::ACCEPT_LANGUAGE};
use txlab_catalogue::Lang;

pub fn of(headers: &HeaderMap) -> Lang {
    let chosen = cookies::get(headers, cookies::LANG).and_then(|code| code.parse().ok());
    chosen.or_else(|| preferred(headers.get(ACCEPT_LANGUAGE)?.to_str().ok()?)).unwrap_or_default()
}

fn preferred(accepted: &str) -> Option<Lang> {
    let weighed = accepted.split(',').filter_map(|range| {
        let (tag, weight) = range.split_once(';').unwrap_or((range, "q=1"));
        let lang: Lang = tag.trim().split('-').next()?.parse().ok()?;
        let weight: f32 = weight.split_once('=')?.1.trim().parse().ok()?;
        (weight > 0.0).then_some((lang, weight))
    });
    weighed.reduce(|best, other| if other.1 > best.1 { other } else { best }).map(|(lang, _)| lang)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heaviest_known_language_wins() {
        assert_eq!(preferred("en-US,en;q=0.9,ru;q=0.8"), Some(Lang::En));
        assert_eq!(preferred("de, en;q=0.5, RU-ru; q=0.7"), Some(Lang::Ru));
        assert_eq!(preferred("en, ru"), Some(Lang::En));
        assert_eq!(preferred("en;q=0, *"), None);
    }
}
