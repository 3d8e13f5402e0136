//! Collects the syntax errors of one text.

use crate::{Language, MAX_NESTING, MAX_SOURCE_BYTES, Message, Span, SyntaxError, tree::Module};

/// Past this many, a text is not a program with mistakes but something else.
const MAX_ERRORS: usize = 100;

#[derive(Default)]
pub(crate) struct Errors {
    list: Vec<SyntaxError>,
    closed: bool,
}

impl Errors {
    #[cold]
    pub fn add(&mut self, span: Span, message: Message) {
        if !self.is_full() {
            self.list.push(SyntaxError { span, message });
        }
    }

    /// The parser gives up here, so whatever it would report next is not the author's mistake.
    #[cold]
    pub fn too_deep(&mut self, span: Span) {
        self.add(span, Message::new("syntax-too-deep").with("limit", MAX_NESTING));
        self.closed = true;
    }

    pub fn is_full(&self) -> bool {
        self.closed || self.list.len() >= MAX_ERRORS
    }

    /// Whether something in this span has been reported already.
    pub fn any_within(&self, span: Span) -> bool {
        self.list.iter().any(|error| error.span.start <= span.end && span.start <= error.span.end)
    }

    pub fn finish(mut self) -> Vec<SyntaxError> {
        self.list.sort_by_key(|error| error.span.start);
        self.list.dedup_by_key(|error| error.span.start);
        self.list
    }
}

impl<'a> Module<'a> {
    pub(crate) fn empty(language: Language, source: &'a str) -> Self {
        Self {
            language,
            source,
            variables: Vec::new(),
            methods: Vec::new(),
            classes: Vec::new(),
            body: &[],
            comments: Vec::new(),
            errors: Vec::new(),
        }
    }

    pub(crate) fn refuse_if_too_long(language: Language, source: &'a str) -> Option<Self> {
        (source.len() > MAX_SOURCE_BYTES).then(|| {
            let message = Message::new("syntax-too-long").with("limit", MAX_SOURCE_BYTES >> 20);
            Self {
                errors: vec![SyntaxError { span: Span::default(), message }],
                ..Self::empty(language, source)
            }
        })
    }
}
