//! A table as CSV or XLSX, in which text never becomes a formula.

use crate::{Error, Result};
use rust_xlsxwriter::{Format, FormatAlign, Workbook, XlsxError};
use txlab_catalogue::Lang;

pub enum Cell {
    Text(String),
    Number(u32),
}

pub struct Sheet {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Sheet {
    /// Opens in Excel by a double click: UTF-8 with a mark, and the list separator of the reader's language.
    pub fn csv(&self, lang: Lang) -> Result<String> {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(if lang == Lang::Ru { b';' } else { b',' })
            .terminator(csv::Terminator::CRLF)
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer("\u{feff}".as_bytes().to_vec());
        writer.write_record(self.headings.iter().map(|text| guard(text))).map_err(Error::internal)?;
        for row in &self.rows {
            let cells = row.iter().map(|cell| match cell {
                Cell::Text(text) => guard(text),
                Cell::Number(number) => number.to_string(),
            });
            writer.write_record(cells).map_err(Error::internal)?;
        }
        String::from_utf8(writer.into_inner().map_err(|error| error.into_error())?).map_err(Error::internal)
    }

    pub fn xlsx(&self, title: &str) -> Result<Vec<u8>, XlsxError> {
        let mut book = Workbook::new();
        let sheet = book.add_worksheet().set_name(title)?.set_freeze_panes(1, 1)?;
        let heading = Format::new().set_bold().set_text_wrap().set_align(FormatAlign::Top);
        // The text format keeps a cell as text even after someone edits it.
        let text_format = Format::new().set_num_format("@");
        for (column, text) in (0..).zip(&self.headings) {
            sheet.write_string_with_format(0, column, text, &heading)?;
            sheet.set_column_width(column, if column < 2 { 30 } else { 16 })?;
        }
        for (row, cells) in (1..).zip(&self.rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Cell::Text(text) => sheet.write_string_with_format(row, column, text, &text_format)?,
                    Cell::Number(number) => sheet.write_number(row, column, *number)?,
                };
            }
        }
        book.save_to_buffer()
    }
}

/// Quotes do not stop a spreadsheet from running a CSV cell as a formula; a leading apostrophe does.
/// A spreadsheet with another list separator would split the cell, so what follows one is guarded too.
fn guard(text: &str) -> String {
    let is_formula =
        |part: &str| part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@', '\t', '\r']);
    text.split_inclusive([',', ';'])
        .flat_map(|part| [if is_formula(part) { "'" } else { "" }, part])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn csv_holds_no_formula() {
        let rows = ["=1+1", "@x", "-2", "Ли;=A1", "Анна-Мария \"Ли\""]
            .map(|name| vec![Cell::Text(name.into()), Cell::Number(3)]);
        let sheet = Sheet { headings: vec!["+a".into(), "b".into()], rows: rows.into() };
        let lines = [
            "\u{feff}\"'+a\";\"b\"",
            "\"'=1+1\";3",
            "\"'@x\";3",
            "\"'-2\";3",
            "\"Ли;'=A1\";3",
            "\"Анна-Мария \"\"Ли\"\"\";3",
            "",
        ];
        assert_eq!(sheet.csv(Lang::Ru).unwrap(), lines.join("\r\n"));
    }
}
