//! Authors' Markdown to sanitised HTML.

use super::highlight;
use pulldown_cmark::{
    Alignment, BlockQuoteKind, CodeBlockKind, Event, HeadingLevel, Options, Parser, Tag, TagEnd,
};
use std::sync::LazyLock;
use txlab_syntax::Language;

/// Keeps authors' anchors apart from the page's own ids.
const ANCHOR_PREFIX: &str = "s-";

const SHAPES: [&str; 10] =
    ["svg", "g", "path", "rect", "circle", "ellipse", "line", "polyline", "polygon", "text"];

static SANITISER: LazyLock<ammonia::Builder<'static>> = LazyLock::new(|| {
    let mut builder = ammonia::Builder::default();
    builder
        // The Content-Security-Policy would block an image from anywhere else, and a course has none of its own.
        .rm_tags(["img", "map", "area", "h1", "header", "footer", "nav"])
        .add_tags(SHAPES)
        .add_tag_attributes("h2", ["id"])
        .add_tag_attributes("h3", ["id"])
        .add_tag_attribute_values("pre", "tabindex", ["0"])
        .add_tag_attribute_values("div", "tabindex", ["0"])
        .add_tag_attribute_values("svg", "role", ["img"])
        .add_tag_attributes("svg", ["viewBox", "aria-label"])
        .add_allowed_classes("pre", ["code"])
        .add_allowed_classes("table", ["table"])
        .add_allowed_classes("div", ["table-scroll", "notice", "good", "warn", "bad"])
        .add_allowed_classes("td", ["align-center", "align-right"])
        .add_allowed_classes("th", ["align-center", "align-right"])
        .add_allowed_classes(
            "span",
            [
                "tok-keyword",
                "tok-string",
                "tok-number",
                "tok-comment",
                "tok-function",
                "tok-variable",
                "tok-meta",
            ],
        )
        .attribute_filter(|_, name, value| {
            (name != "id" || value.starts_with(ANCHOR_PREFIX)).then_some(value.into())
        });
    for shape in SHAPES {
        builder
            .add_tag_attributes(shape, ["x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry"])
            .add_tag_attributes(shape, ["width", "height", "d", "points", "transform", "text-anchor"])
            .add_allowed_classes(shape, ["a", "b", "c", "good", "bad", "warn", "dashed", "mono"]);
    }
    builder
});

/// A heading that a table of contents can link to.
#[derive(Debug, Clone)]
pub struct Heading {
    pub anchor: String,
    pub text: String,
}

pub fn render(markdown: &str) -> String {
    convert(markdown, None)
}

/// As [`render`], for one part of an article: its sections get anchors and are added to `headings`.
pub fn render_part(markdown: &str, headings: &mut Vec<Heading>) -> String {
    convert(markdown, Some(headings))
}

/// As [`render`], without the paragraph around a single one.
pub fn inline(markdown: &str) -> String {
    let html = render(markdown);
    let inner = html.trim_end().strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>"));
    inner.filter(|inner| !inner.contains("<p>")).map_or_else(|| html.clone(), str::to_owned)
}

/// The words alone, on one line.
pub fn plain(markdown: &str) -> String {
    words(parse(markdown))
}

/// The words before the first heading and under each, with the anchors that [`render_part`] gives.
pub fn sections(markdown: &str, headings: &mut Vec<Heading>) -> Vec<(Option<Heading>, String)> {
    let mut parser = parse(markdown);
    let mut sections = Vec::new();
    let mut heading = None;
    loop {
        let mut has_more = false;
        let text = words(parser.by_ref().take_while(|event| {
            has_more =
                matches!(event, Event::Start(Tag::Heading { level, .. }) if *level <= HeadingLevel::H2);
            !has_more
        }));
        sections.push((heading.take(), text));
        if !has_more {
            return sections;
        }
        heading = Some(add_heading(heading_content(&mut parser).into_iter(), headings));
    }
}

fn heading_content<'a>(parser: &mut Parser<'a>) -> Vec<Event<'a>> {
    parser.take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_)))).collect()
}

fn add_heading<'a>(content: impl Iterator<Item = Event<'a>>, headings: &mut Vec<Heading>) -> Heading {
    let text = words(content);
    let heading = Heading { anchor: free_anchor(&text, headings), text };
    headings.push(heading.clone());
    heading
}

fn parse(markdown: &str) -> Parser<'_> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_GFM)
}

fn words<'a>(events: impl Iterator<Item = Event<'a>>) -> String {
    let mut text = String::new();
    for event in events {
        match event {
            Event::Text(piece) | Event::Code(piece) => text.push_str(&piece),
            Event::Start(_) | Event::End(TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link) => {}
            _ => text.push(' '),
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn convert(markdown: &str, mut headings: Option<&mut Vec<Heading>>) -> String {
    let raw = |html: &str| Event::Html(html.to_owned().into());
    let mut events = Vec::new();
    let mut table = Table::default();
    let mut parser = parse(markdown);
    while let Some(event) = parser.next() {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                let code: String = std::iter::from_fn(|| match parser.next()? {
                    Event::Text(text) => Some(text.into_string()),
                    _ => None,
                })
                .collect();
                events.push(raw(&highlight::block(language(&kind), &code)));
            }
            Event::Start(Tag::Heading { level, .. }) => {
                let inner = heading_content(&mut parser);
                let level = level.max(HeadingLevel::H2);
                events.push(match headings.as_deref_mut().filter(|_| level == HeadingLevel::H2) {
                    Some(headings) => {
                        raw(&format!("<h2 id=\"{}\">", add_heading(inner.iter().cloned(), headings).anchor))
                    }
                    None => raw(&format!("<{level}>")),
                });
                events.extend(inner);
                events.push(raw(&format!("</{level}>\n")));
            }
            Event::Start(Tag::BlockQuote(Some(kind))) => events.push(raw(match kind {
                BlockQuoteKind::Note | BlockQuoteKind::Important => "<div class=\"notice\">",
                BlockQuoteKind::Tip => "<div class=\"notice good\">",
                BlockQuoteKind::Warning => "<div class=\"notice warn\">",
                BlockQuoteKind::Caution => "<div class=\"notice bad\">",
            })),
            // A line must not begin with a dash.
            Event::Text(text) => events.push(Event::Text(text.replace(" —", "\u{a0}—").into())),
            Event::End(TagEnd::BlockQuote(Some(_))) => events.push(raw("</div>")),
            event => events.push(table.markup(&event).map_or(event, |html| Event::Html(html.into()))),
        }
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    // An empty corner of a table heads nothing, and screen readers should not announce it as if it did.
    SANITISER.clean(&html.replace("<th></th>", "<td></td>")).to_string()
}

/// Writes tables with classes, where pulldown-cmark would use inline styles.
#[derive(Default)]
struct Table {
    alignments: Vec<Alignment>,
    in_head: bool,
    column: usize,
}

impl Table {
    fn markup(&mut self, event: &Event<'_>) -> Option<String> {
        let cell = if self.in_head { "th" } else { "td" };
        Some(match event {
            Event::Start(Tag::Table(alignments)) => {
                *self = Self { alignments: alignments.clone(), in_head: true, column: 0 };
                "<div class=\"table-scroll\" tabindex=\"0\"><table class=\"table\">".into()
            }
            Event::End(TagEnd::TableHead) => {
                self.in_head = false;
                return None;
            }
            Event::Start(Tag::TableRow) => {
                self.column = 0;
                return None;
            }
            Event::Start(Tag::TableCell) => match self.alignments.get(self.column) {
                Some(Alignment::Center) => format!("<{cell} class=\"align-center\">"),
                Some(Alignment::Right) => format!("<{cell} class=\"align-right\">"),
                _ => format!("<{cell}>"),
            },
            Event::End(TagEnd::TableCell) => {
                self.column += 1;
                format!("</{cell}>")
            }
            Event::End(TagEnd::Table) => "</tbody></table></div>".into(),
            _ => return None,
        })
    }
}

fn language(kind: &CodeBlockKind<'_>) -> Option<Language> {
    let CodeBlockKind::Fenced(info) = kind else { return None };
    match info.split_whitespace().next()? {
        "1c" | "1C" => Some(Language::Bsl),
        name => Language::from_extension(name),
    }
}

fn free_anchor(text: &str, taken: &[Heading]) -> String {
    let text = text.to_lowercase();
    let words: Vec<_> =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let anchor = format!("{ANCHOR_PREFIX}{}", words.join("-"));
    if taken.iter().any(|heading| heading.anchor == anchor) {
        format!("{anchor}--{}", taken.len())
    } else {
        anchor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scripts_handlers_styles_and_page_hooks_are_removed() {
        let html = render(
            "<script>a()</script><p onclick=\"a()\" style=\"color:red\" data-widget=\"lab\" class=\"exercise\">x</p>\n\n\
             [y](javascript:a()) <!--slot--> <h2 id=\"main\">z</h2><svg onload=\"a()\"></svg>",
        );
        for banned in ["script", "onclick", "onload", "style", "data-widget", "exercise", "slot", "main"] {
            assert!(!html.contains(banned), "{banned} in {html}");
        }
    }

    #[test]
    fn code_tables_notes_and_diagrams_survive() {
        let html = render(
            "```bsl\nПопытка\n```\n\n| | b |\n|---|--:|\n| 1 | 2 |\n\n> [!WARNING]\n> Careful\n\n\
             <svg viewBox=\"0 0 9 9\"><rect class=\"a\" width=\"9\"/></svg>",
        );
        for wanted in [
            "<span class=\"tok-keyword\">Попытка</span>",
            "<tr><td></td><th class=\"align-right\">b</th>",
            "<td class=\"align-right\">2</td>",
            "<div class=\"notice warn\">",
            "<svg viewBox=\"0 0 9 9\"><rect class=\"a\" width=\"9\">",
        ] {
            assert!(html.contains(wanted), "{wanted} not in {html}");
        }
    }

    #[test]
    fn repeated_headings_get_their_own_anchors() {
        let mut headings = Vec::new();
        render_part("## Итог `дня`", &mut headings);
        let html = render_part("## Итог дня", &mut headings);
        assert_eq!(headings[0].anchor, "s-итог-дня");
        assert!(html.contains("id=\"s-итог-дня--1\""));
    }
}
