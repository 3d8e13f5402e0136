//! What search can find. Hints, solutions and final tests are left out.

use crate::site::{
    html::without_code,
    markdown::{self, Heading},
    navigation::exercise_url,
    reference::{self, rules},
};
use txlab_catalogue::Lang;
use txlab_course::{Article, Course, Part};
use txlab_rules::RULES;

pub struct Document {
    pub url: String,
    pub title: String,
    /// What kind of page it is, or which lesson it is in.
    pub place: String,
    pub text: String,
    /// Multiplies its score.
    pub weight: f64,
}

/// Whoever searches wants an explanation: lessons rank higher, and pages that set a task or name a fault lower.
const LESSON: f64 = 1.1;
const SECONDARY: f64 = 0.9;

pub fn collect(course: &Course, lang: Lang) -> Vec<Document> {
    let mut all = Vec::new();
    let document = |url: String, title: &str, place: &str, text: String| Document {
        url,
        title: without_code(title),
        place: without_code(place),
        text,
        weight: 1.0,
    };
    let secondary = |document| Document { weight: SECONDARY, ..document };
    for track in &course.tracks {
        for lesson in &track.lessons {
            let article = lesson.article.get(lang);
            let place = format!("{} · {}", lang.text("site-lesson"), track.title.get(lang));
            for (heading, text) in sections(article) {
                all.push(match heading {
                    None => {
                        Document { weight: LESSON, ..document(lesson.url(), &article.title, &place, text) }
                    }
                    Some(Heading { anchor, text: title }) => {
                        let place = format!("{} · {}", lang.text("site-lesson"), article.title);
                        document(format!("{}#{anchor}", lesson.url()), &title, &place, text)
                    }
                });
            }
            let place = format!("{} · {}", lang.text("site-exercise"), article.title);
            all.extend(lesson.exercises.iter().map(|exercise| {
                let edition = exercise.editions.get(lang);
                secondary(document(
                    exercise_url(lesson, exercise),
                    &edition.title,
                    &place,
                    markdown::plain(&edition.statement),
                ))
            }));
        }
    }
    all.extend(course.glossary.iter().map(|term| {
        let (name, definition) = (term.name.get(lang), markdown::plain(term.definition.get(lang)));
        let others: String = term
            .name
            .iter()
            .filter(|(_, other)| *other != name)
            .map(|(_, other)| format!(" ({other})"))
            .collect();
        document(
            format!("/glossary#term-{}", term.id),
            name,
            &lang.text("site-glossary"),
            definition + &others,
        )
    }));
    all.extend(course.errors.iter().map(|error| {
        let causes = error.causes.iter().map(|cause| markdown::plain(cause.text.get(lang)));
        let text = causes.chain(error.aliases.iter().cloned()).collect::<Vec<_>>().join(" ");
        let place = format!("{} · {}", lang.text("site-errors"), error.platform);
        secondary(document(format!("/errors/{}", error.id), error.text.get(lang), &place, text))
    }));
    all.extend(RULES.iter().map(|rule| {
        let names = [&[rule.id, rule.clause], rule.aliases.edt, rule.aliases.bsl_ls].concat().join(", ");
        let text = format!("{} ({names})", markdown::plain(&rules::why(rule, lang)));
        secondary(document(
            format!("/rules/{}", rule.id),
            &rules::title(rule, lang),
            &lang.text("site-rule"),
            text,
        ))
    }));
    for (id, page) in reference::listed_pages(course) {
        let page = page.get(lang);
        let text = sections(page).into_iter().map(|(_, text)| text).collect();
        all.push(document(format!("/pages/{id}"), &page.title, &lang.text("site-reference"), text));
    }
    all
}

/// The words under each heading, after those that come before the first.
fn sections(article: &Article) -> Vec<(Option<Heading>, String)> {
    let mut sections = vec![(None, String::new())];
    let mut headings = Vec::new();
    for part in &article.parts {
        let Part::Markdown(text) = part else { continue };
        for (heading, words) in markdown::sections(text, &mut headings) {
            match (heading, sections.last_mut()) {
                (None, Some((_, open))) => open.extend([&words, " "]),
                (heading, _) => sections.push((heading, words + " ")),
            }
        }
    }
    sections
}
