//! The site as a browser sees it. Requests run in process, against the miniature course in `tests/course`.

pub mod support;
