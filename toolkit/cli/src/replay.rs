//! `txlab replay`: recorded schedules, played on the simulator.

use anyhow::{Context, anyhow};
use serde::Deserialize;
use serde_json::{Map, Value};
use std::{
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_sql::replay::{Schedule, replay};

const MAX_MEGABYTES: u64 = 256;

#[derive(Debug, clap::Args)]
pub struct Args {
    /// Schedules as JSON Lines; `-` is standard input
    file: PathBuf,
    /// Print only the schedules whose recorded results differ from the simulator's, then the totals
    #[arg(long)]
    compare: bool,
}

pub fn run(args: Args, lang: Lang) -> anyhow::Result<ExitCode> {
    let path = args.file.display().to_string();
    let text = read(&args.file, lang).with_context(|| path.clone())?;
    let mut out = BufWriter::new(crate::output::stdout());
    let code = play_all(&text, &path, args.compare, lang, &mut out)?;
    out.flush()?;
    Ok(ExitCode::from(code))
}

fn read(path: &Path, lang: Lang) -> anyhow::Result<String> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    if source.take((MAX_MEGABYTES << 20) + 1).read_to_end(&mut bytes)? as u64 > MAX_MEGABYTES << 20 {
        return Err(anyhow!(lang.say(&Message::new("replay-too-large").with("limit", MAX_MEGABYTES))));
    }
    let text = txlab_text::decode(&bytes).map_err(|error| anyhow!(lang.say(&error.message())))?.text;
    Some(as_lines(&text))
        .filter(|lines| !lines.trim().is_empty())
        .ok_or_else(|| anyhow!(lang.text("replay-empty")))
}

/// One JSON document, a schedule or an array of them, becomes a line for each.
fn as_lines(text: &str) -> String {
    match serde_json::from_str(text) {
        Ok(Value::Array(schedules)) => schedules.iter().map(|schedule| format!("{schedule}\n")).collect(),
        Ok(schedule) => schedule.to_string(),
        Err(_) => text.to_owned(),
    }
}

/// A line that cannot be played is reported, and the rest are still played. Returns the exit code.
fn play_all(text: &str, path: &str, compare: bool, lang: Lang, out: &mut impl Write) -> io::Result<u8> {
    let (mut total, mut same, mut unplayed) = (0u32, 0u32, false);
    let text = text.replace("\r\n", "\n");
    for (index, line) in text.split(['\n', '\r']).enumerate().filter(|(_, line)| !line.trim().is_empty()) {
        total += 1;
        match play(line) {
            Ok((_, true)) if compare => same += 1,
            Ok((played, _)) => writeln!(out, "{}", Value::Object(played))?,
            Err(reason) => {
                unplayed = true;
                let message = Message::new("replay-bad-line").with("path", path).with("line", index + 1);
                eprintln!("{}: {}", lang.text("cli-error"), lang.say(&message.with("reason", reason)));
            }
        }
    }
    if compare {
        out.flush()?;
        eprintln!("{}", lang.say(&Message::new("replay-totals").with("same", same).with("total", total)));
    }
    Ok(if unplayed { crate::COULD_NOT_RUN } else { u8::from(compare && same < total) })
}

/// The line with the simulator's results, and whether it already had those.
fn play(line: &str) -> Result<(Map<String, Value>, bool), Message> {
    let invalid =
        |error: serde_json::Error| Message::new("replay-not-a-schedule").with("reason", error.to_string());
    let mut fields: Map<String, Value> = serde_json::from_str(line).map_err(invalid)?;
    let schedule = Schedule::deserialize(&fields).map_err(invalid)?;
    let played = replay(&schedule).map_err(|halt| halt.message)?;
    let mut same = played.steps == schedule.steps;
    if !same {
        fields.insert("steps".into(), serde_json::to_value(played.steps).map_err(invalid)?);
    }
    for (key, value) in [("outcomes", played.outcomes.into()), ("final", played.rows)] {
        same &= fields.insert(key.into(), value).as_ref() == fields.get(key);
    }
    Ok((fields, same))
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMED: &str = include_str!("../../../tests/recordings/named.jsonl");

    fn output(text: &str, compare: bool) -> (String, u8) {
        let mut out = Vec::new();
        let code = play_all(text, "test", compare, Lang::En, &mut out).unwrap();
        (String::from_utf8(out).unwrap(), code)
    }

    fn first() -> &'static str {
        NAMED.lines().next().unwrap()
    }

    #[test]
    fn prints_the_recordings_back_byte_for_byte() {
        assert_eq!(output(NAMED, false), (NAMED.to_owned(), 0));
    }

    #[test]
    fn replaces_wrong_results_and_reports_them_when_comparing() {
        let wrong = first().replace("\"affected\":1", "\"affected\":7");
        assert_eq!(output(&wrong, false), (format!("{}\n", first()), 0));
        assert_eq!(output(&format!("{wrong}\r\n\r\n{}", first()), true), (format!("{}\n", first()), 1));
        assert_eq!(output(first(), true), (String::new(), 0));
    }

    #[test]
    fn a_json_document_is_read_as_its_lines() {
        let schedule: Value = serde_json::from_str(first()).unwrap();
        for document in [format!("{schedule:#}"), format!("[\n{schedule:#}\n]")] {
            assert_eq!(output(&as_lines(&document), false), (format!("{}\n", first()), 0));
        }
    }

    #[test]
    fn a_bad_line_does_not_stop_the_others() {
        for bad in ["{", "[]", "{}", &first().replace("COMMIT", "VACUUM")] {
            assert_eq!(output(&format!("{bad}\n{}", first()), false), (format!("{}\n", first()), 2));
        }
    }
}
