//! The mistakes of doing the right thing at the wrong moment.

use super::{Solution, pattern};
use crate::prove::attack::{Role, statements};
use regex_lite::Regex;
use std::{ops::Range, sync::LazyLock};
use txlab_base::Language;

/// `Объект = Ссылка.ПолучитьОбъект();`, and later `Объект.Поле = Объект.Поле`.
static BSL_INCREMENT: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(NAME) = ([^;=]+)\.(?:ПолучитьОбъект|GetObject)\(\);\s+NAME\.NAME = (NAME\.(NAME)) [-+*]")
});
/// An `UPDATE` of one row that adds to a column.
static SQL_INCREMENT: LazyLock<Regex> =
    LazyLock::new(|| pattern(r#"UPDATE (NAME) SET NAME = (NAME) [-+] [^;"]*? (WHERE NAME = [^\s;"]+)"#));

impl Solution<'_> {
    /// A lock comes after the read that it guards, a begin after the first write, or a commit before the last.
    pub(super) fn move_statements(&mut self) {
        let all = statements(self.language, self.text).1;
        let whole = |range: Range<usize>| {
            range.start..range.end + usize::from(self.text[range.end..].starts_with(';'))
        };
        for (at, &(role, span)) in all.iter().enumerate() {
            let (own, text) = (whole(span.range()), format!(" {}; ", &self.text[span.range()]));
            let next = |wanted: &[Role]| all[at..].iter().find(|(role, _)| wanted.contains(role));
            let after = |wanted| next(wanted).map(|(_, span)| whole(span.range()).end);
            let target = match role {
                Role::Lock => after(&[Role::Read, Role::Write]).map(|to| ("lock-late", to)),
                Role::Begin => after(&[Role::Write]).map(|to| ("begin-late", to)),
                Role::Commit => {
                    let own_work = all[..at].iter().rev().take_while(|(role, _)| *role != Role::Begin);
                    let mut writes = own_work.filter(|(role, _)| *role == Role::Write);
                    writes.next().map(|(_, span)| ("commit-early", span.start as usize))
                }
                _ => None,
            };
            if let Some((kind, to)) = target {
                let mut edits = vec![(own, String::new()), (to..to, text)];
                edits.sort_by_key(|(range, _)| range.start);
                self.found.push((kind, edits));
            }
        }
    }

    /// A value is read with no lock, and written back with a sum done on it.
    pub(super) fn write_stale_values(&mut self) {
        let text = self.text;
        let regex = if self.language == Language::Bsl { &BSL_INCREMENT } else { &SQL_INCREMENT };
        for captures in regex.captures_iter(text) {
            let place = |group| captures.get(group).map_or(0..0, |found| found.range());
            let line_start = place(0).start - self.line_before(place(0).start).len();
            let (at, read, used, stale) = match self.language {
                Language::Bsl => {
                    let at = self.methods().into_iter().rev().find(|method| method.body <= line_start);
                    let at = at.filter(|method| method.parameters.iter().any(|name| *name == captures[2]));
                    let read = format!("Stale = {}.{};\n", &captures[2], &captures[4]);
                    (at.map_or(line_start, |method| method.body), read, place(3), "Stale")
                }
                Language::Sql => {
                    let read = format!(
                        "SELECT {} INTO :stale FROM {} {};\n",
                        &captures[2], &captures[1], &captures[3]
                    );
                    (line_start, read, place(2), ":stale")
                }
                Language::Php => {
                    let query = format!("SELECT {} FROM {} {}", &captures[2], &captures[1], &captures[3]);
                    let read = format!(
                        "$stale = \\Bitrix\\Main\\Application::getConnection()->queryScalar(\"{query}\");\n"
                    );
                    (line_start, read, place(2), "$stale")
                }
            };
            self.found.push(("stale-write", vec![(at..at, read), (used, stale.to_owned())]));
        }
    }
}
