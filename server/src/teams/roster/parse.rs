//! Reads a list of people as a spreadsheet saves it.

use crate::accounts::names;
use serde::{Deserialize, Serialize};
use txlab_syntax::Message;

pub const MAX_FILE_BYTES: usize = 1024 * 1024;
pub const MAX_PEOPLE: usize = 2000;

/// How far down the column headings may be, below a title and notes.
const HEADING_ROWS: usize = 10;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// The row's number in the spreadsheet.
    pub row: usize,
    pub login: String,
    pub name: String,
}

struct Row {
    number: usize,
    cells: Vec<String>,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

#[derive(Default, PartialEq)]
struct Columns {
    /// The first that is filled gives the login.
    logins: Vec<usize>,
    /// Joined into the name.
    names: Vec<usize>,
}

pub fn parse(file: &[u8]) -> Result<Vec<Entry>, Message> {
    if file.len() > MAX_FILE_BYTES {
        return Err(Message::new("teams-roster-too-large").with("limit", MAX_FILE_BYTES / 1024));
    }
    if file.starts_with(b"PK\x03\x04") || file.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Message::new("teams-roster-is-workbook"));
    }
    let text = super::encoding::decode(file)?;
    let rows = split(&text.replace("\r\n", "\n").replace('\r', "\n"))?;
    let headed =
        rows.iter().take(HEADING_ROWS).enumerate().find_map(|(index, row)| Some((index, headings(row)?)));
    let entries: Vec<_> = match headed {
        Some((index, columns)) => {
            // Lists that were pasted together repeat their headings.
            let people = rows[index..].iter().filter(|row| row.cells != rows[index].cells);
            people.filter_map(|row| entry(row, &columns)).collect()
        }
        None => {
            let rows = without_title(&rows);
            let columns = guess(rows);
            rows.iter().filter_map(|row| entry(row, &columns)).collect()
        }
    };
    match entries.len() {
        0 => Err(Message::new("teams-roster-empty")),
        1..=MAX_PEOPLE => Ok(entries),
        _ => Err(Message::new("teams-roster-too-many").with("limit", MAX_PEOPLE)),
    }
}

/// The rows that hold a letter or a digit.
fn split(text: &str) -> Result<Vec<Row>, Message> {
    let first_line = text.lines().next().unwrap_or_default().trim_matches('"').to_ascii_lowercase();
    let declared = first_line.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let delimiter = declared.unwrap_or_else(|| delimiter(text));
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut counted, mut number) = (Vec::new(), 0, 1);
    for record in reader.records().flatten().skip(declared.iter().count()) {
        // A record's position is before the blank lines that the reader skips.
        let mut start = record.position().map_or(counted, |position| position.byte() as usize);
        start += text.as_bytes()[start..].iter().take_while(|byte| **byte == b'\n').count();
        number += text.as_bytes()[counted..start].iter().filter(|byte| **byte == b'\n').count();
        counted = start;
        let swallows_rows =
            |cell: &str| cell.split_once('\n').is_some_and(|(_, rest)| rest.contains(char::from(delimiter)));
        if record.iter().any(swallows_rows) && text[start..].matches('"').count() % 2 == 1 {
            return Err(Message::new("teams-roster-open-quote").with("row", number));
        }
        let row = Row { number, cells: record.iter().map(unguard).collect() };
        if row.cells.iter().any(|cell| cell.contains(char::is_alphanumeric)) {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// Removes the apostrophe that keeps a cell from being read as a formula, so that our own exports import.
fn unguard(cell: &str) -> String {
    let cell = names::tidy(cell);
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(&cell).to_owned()
}

/// The one that is on most lines, outside quotes. A comma loses a tie, because names contain commas.
fn delimiter(text: &str) -> u8 {
    let lines_with = |delimiter: &u8| {
        let is_on = |line: &&str| line.split('"').step_by(2).any(|part| part.as_bytes().contains(delimiter));
        text.lines().filter(is_on).count()
    };
    [b',', b';', b'\t'].into_iter().max_by_key(lines_with).unwrap_or(b';')
}

fn headings(row: &Row) -> Option<Columns> {
    let find = |titles: &[&str]| {
        let plain = |cell: &String| names::key(cell).replace(|char: char| !char.is_alphanumeric(), "");
        row.cells.iter().position(|cell| titles.contains(&plain(cell).as_str()))
    };
    let login = find(&["логин", "имяпользователя", "учетнаязапись", "login", "username", "account"]);
    let mail = find(&[
        "почта",
        "элпочта",
        "электроннаяпочта",
        "адресэлектроннойпочты",
        "рабочаяпочта",
        "email",
        "еmail",
        "mail",
        "emailaddress",
    ]);
    let whole = find(&[
        "фио",
        "фамилияимя",
        "фамилияимяотчество",
        "имяифамилия",
        "фамилияиимя",
        "полноеимя",
        "сотрудник",
        "фиосотрудника",
        "студент",
        "фиостудента",
        "слушатель",
        "участник",
        "fullname",
        "student",
        "employee",
    ]);
    let parts = [
        find(&["фамилия", "surname", "lastname", "familyname"]),
        find(&["имя", "name", "firstname", "givenname"]),
        find(&["отчество", "middlename", "patronymic"]),
    ];
    let names = whole.map_or_else(|| parts.into_iter().flatten().collect(), |column| vec![column]);
    let columns = Columns { logins: [login, mail].into_iter().flatten().collect(), names };
    // A person's row may hold one such word, as a job title or a login.
    let found = columns.logins.len() + columns.names.len();
    let is_data = row.cells.iter().any(|cell| cell.contains('@') || is_number(cell));
    let stands_alone =
        row.filled() == 1 || whole.or(login).is_none() || row.cells.iter().any(|cell| is_own_word(cell));
    (found >= 2 || (found == 1 && !is_data && stands_alone)).then_some(columns)
}

/// A heading that nobody has as a login or a job title.
fn is_own_word(cell: &str) -> bool {
    let key = names::key(cell).replace(['.', ' '], "");
    key.starts_with("фио") || key.starts_with("фамилия") || key.starts_with('№') || key == "логин"
}

fn is_number(cell: &str) -> bool {
    cell.starts_with(|char: char| char.is_ascii_digit()) && !cell.chars().any(char::is_alphabetic)
}

/// A title fills one cell of a table that has several columns.
fn without_title(rows: &[Row]) -> &[Row] {
    &rows[rows.iter().take(HEADING_ROWS).position(|row| row.filled() > 1).unwrap_or(0)..]
}

/// With no headings, a login is a column of addresses or of Latin words in lower case. The name is the
/// first column of other text, and the two after it if all three hold single words.
fn guess(rows: &[Row]) -> Columns {
    const WIDEST: usize = 50;
    let mostly = |column: usize, test: &dyn Fn(&str) -> bool| {
        let cells = || rows.iter().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
        cells().filter(|cell| test(cell)).count() * 2 > cells().count()
    };
    let is_login = |cell: &str| {
        let is_latin_word = cell.is_ascii() && !cell.contains(' ') && cell.starts_with(char::is_lowercase);
        cell.contains('@') || is_latin_word
    };
    let logins: Vec<_> = (0..WIDEST).filter(|column| mostly(*column, &is_login)).collect();
    let is_text = |column: &usize| {
        !logins.contains(column) && mostly(*column, &|cell| cell.chars().any(char::is_alphabetic))
    };
    let is_word = |column: &usize| is_text(column) && mostly(*column, &|cell| !cell.contains(' '));
    let names = match (0..WIDEST).find(is_text) {
        Some(first) if is_word(&first) => (first..first + 3).take_while(is_word).collect(),
        first => first.into_iter().collect(),
    };
    Columns { logins, names }
}

fn entry(row: &Row, columns: &Columns) -> Option<Entry> {
    let filled = |columns: &[usize]| -> Vec<_> {
        columns.iter().map(|column| row.cell(*column)).filter(|cell| !cell.is_empty()).collect()
    };
    let name = filled(&columns.names).join(" ");
    let login = match filled(&columns.logins).first() {
        Some(login) => (*login).to_owned(),
        None if columns.logins.is_empty() => login_of(&name),
        None => String::new(),
    };
    (!name.is_empty() || !login.is_empty()).then_some(Entry { row: row.number, login, name })
}

/// For a list of names alone: `Иванова Анна` signs in as `иванова.анна`.
fn login_of(name: &str) -> String {
    let key = names::key(name);
    let words =
        key.split(|char: char| !char.is_alphanumeric() && char != '-').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(".")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn people(file: impl AsRef<[u8]>) -> Vec<String> {
        parse(file.as_ref())
            .unwrap()
            .into_iter()
            .map(|entry| format!("{}={}", entry.login, entry.name))
            .collect()
    }

    fn refusal(file: impl AsRef<[u8]>) -> String {
        parse(file.as_ref()).unwrap_err().key.into()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_people() {
        let expected = ["li=Ли Ян", "orlova=Орлова Алёна"];
        let table = "Группа, осень;;\n;;\n№;ФИО;Логин\n1;Ли Ян;li\n\n;;\n2; Орлова\u{a0} Алёна ;orlova\n";
        for delimiter in [";", "\t", ","] {
            for ending in ["\n", "\r\n", "\r"] {
                let text = table.replace(';', delimiter).replace('\n', ending);
                let wide: Vec<u8> =
                    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
                assert_eq!(people(&text), expected);
                assert_eq!(people(format!("\u{feff}sep={delimiter}{ending}{text}")), expected);
                assert_eq!(people(encoding_rs::WINDOWS_1251.encode(&text).0), expected);
                assert_eq!(people(wide), expected);
            }
        }
        assert_eq!(
            parse(table.as_bytes()).unwrap().iter().map(|entry| entry.row).collect::<Vec<_>>(),
            [4, 7]
        );
    }

    #[test]
    fn columns_are_found_by_their_headings_or_their_content() {
        assert_eq!(people("E-mail,Имя,ФАМИЛИЯ,Отдел\nli@a.test,Ян,Ли,ИТ"), ["li@a.test=Ли Ян"]);
        assert_eq!(people("Ф.И.О.;Должность\nЛи Ян;Стажёр"), ["ли.ян=Ли Ян"]);
        assert_eq!(
            people("Список стажёров\n1;Ли;Ян;li@a.test\n2;Ким;Юн;kim@a.test"),
            ["li@a.test=Ли Ян", "kim@a.test=Ким Юн"]
        );
        assert_eq!(people("li;Ли, Ян;Отдел продаж\nstudent;Ким, Юн;Склад"), ["li=Ли, Ян", "student=Ким, Юн"]);
        assert_eq!(people("Ли Ян;Сотрудник\nКим Юн;Стажёр"), ["ли.ян=Ли Ян", "ким.юн=Ким Юн"]);
        assert_eq!(people("li@a.test\nkim@a.test\n"), ["li@a.test=", "kim@a.test="]);
        assert_eq!(
            people("Name,Login\n\"Lee, \"\"Ian\"\"\",lee\n'=1+1,sum\nName,Login"),
            ["lee=Lee, \"Ian\"", "sum==1+1"]
        );
    }

    #[test]
    fn what_is_no_roster_is_refused_with_its_cause() {
        assert_eq!(refusal(""), "teams-roster-empty");
        assert_eq!(refusal("ФИО;Логин\n;\n"), "teams-roster-empty");
        assert_eq!(refusal(b"PK\x03\x04\x14"), "teams-roster-is-workbook");
        assert_eq!(refusal("ФИО;Логин\n\"Ли;li\nКим;kim\n"), "teams-roster-open-quote");
        assert_eq!(refusal("a@a.test\n".repeat(MAX_PEOPLE + 1)), "teams-roster-too-many");
        assert_eq!(refusal(" ".repeat(MAX_FILE_BYTES + 1)), "teams-roster-too-large");
    }
}
