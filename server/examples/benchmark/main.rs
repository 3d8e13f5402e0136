//! Measures a release build on a large database. The method and the figures are in `docs/hosting.md`.
//!
//! cargo build --release --bin txlab --example benchmark && target/release/examples/benchmark

mod kills;
mod load;
mod seed;

use anyhow::Context;
use clap::Parser;
use load::{Load, request};
use seed::{GROUP_SIZE, INSTRUCTOR, Work};
use serde_json::json;
use std::{
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};
use txlab_grader::exercise::Answer;

#[derive(Parser)]
struct Options {
    /// Keep the database here, and use it again if it exists
    #[arg(long)]
    data: Option<PathBuf>,
    #[arg(long, default_value_t = 10_000)]
    students: usize,
    #[arg(long, default_value_t = 1_000_000)]
    attempts: usize,
    /// How long each load lasts
    #[arg(long, default_value_t = 10)]
    seconds: u64,
    #[arg(long, default_value_t = 32)]
    connections: usize,
    /// Measure nothing else, but kill the server under load this many times, and count the attempts lost
    #[arg(long, value_name = "COUNT")]
    kills: Option<usize>,
}

struct Server(Child);

impl Server {
    fn start(data: &Path, flags: &[&str]) -> anyhow::Result<(Self, String)> {
        let binary = std::env::current_exe()?.with_file_name("../txlab");
        let child = Command::new(&binary)
            .args(["serve", "--listen", "127.0.0.1:0", "--data"])
            .arg(data)
            .args(flags)
            .env("TXLAB_LOG", "error")
            .stdout(Stdio::piped())
            .spawn();
        let mut server = Self(child.with_context(|| format!("cannot run {}", binary.display()))?);
        let mut line = String::new();
        BufReader::new(server.0.stdout.as_mut().context("no output")?).read_line(&mut line)?;
        let (_, address) = line.trim().split_once("http://").context("the server did not start")?;
        Ok((server, address.to_owned()))
    }

    fn peak_memory(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.0.id())).unwrap_or_default();
        let kilobytes =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
        let kilobytes = kilobytes.and_then(|text| text.parse::<u64>().ok());
        kilobytes.map_or("known only on Linux".to_owned(), |kilobytes| {
            format!("{} MB", kilobytes * 1024 / 1_000_000)
        })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> anyhow::Result<()> {
    let options = Options::parse();
    if let Some(kills) = options.kills {
        return kills::run(kills, options.connections).await;
    }
    let scratch = tempfile::tempdir()?;
    let data = options.data.as_deref().unwrap_or(scratch.path());
    let course =
        txlab_course::load(&txlab_course::built_in_files()).ok().context("the course does not load")?;
    let work = seed::work(&course);
    if !data.join("txlab.db").exists() {
        std::fs::create_dir_all(data)?;
        seed::fill(&data.join("txlab.db"), &work, options.students, options.attempts).await?;
    }
    println!("{} lessons, {} exercises", course.lessons().count(), work.len());

    let started = Instant::now();
    let (server, address) = Server::start(data, &[])?;
    let load =
        Load { address, connections: options.connections, duration: Duration::from_secs(options.seconds) };
    let lessons: Vec<_> = course.lessons().map(|lesson| lesson.url()).collect();
    load.once(&request(&lessons[0], None, None)).await?;
    println!("from start to the first lesson page: {:.0?}", started.elapsed());

    // A stride that is prime visits every student, in no order that favours the database's cache.
    let student = |number: usize| seed::token(number * 7919 % options.students);
    let lesson = |number: usize| &lessons[number % lessons.len()];
    println!("/healthz: {}", load.run(|_| request("/healthz", None, None)).await?);
    println!("lesson, guest: {}", load.run(|number| request(lesson(number), None, None)).await?);
    let signed_in = |number| request(lesson(number), Some(&student(number)), None);
    println!("lesson, signed in: {}", load.run(signed_in).await?);

    let code: Vec<_> = work.iter().filter(|work| work.exercise.kind() == "code").collect();
    for (name, pool) in [("all kinds", work.iter().collect()), ("code only", code)] {
        let batch = txlab::accounts::token::new();
        let submit = |number: usize| {
            let body =
                submission(pool[number % pool.len()], number / pool.len(), &format!("{batch}-{number}"));
            request("/api/attempts", Some(&student(number)), Some(&body))
        };
        println!("submissions, {name}: {}", load.run(submit).await?);
    }

    for report in ["", "/stuck", "/mistakes", "/report.csv", "/report.xlsx"] {
        let request = request(&format!("/groups/1{report}"), Some(INSTRUCTOR), None);
        let mut slowest = Duration::ZERO;
        for _ in 0..5 {
            slowest = slowest.max(load.once(&request).await?);
        }
        println!("/groups/1{report} for {GROUP_SIZE} people, slowest of five: {slowest:.0?}");
    }

    for number in 0..8 {
        load.once(&load::registration(&format!("{}{number}", txlab::accounts::token::new()))).await?;
    }
    println!("peak memory, after hashing passwords too: {}", server.peak_memory());
    Ok(())
}

/// Right and wrong answers in turn. No two programs have the same text.
fn submission(work: &Work, round: usize, id: &str) -> String {
    let answer = match &work.answers[round % work.answers.len()] {
        Answer::Code(code) => Answer::Code(format!("{code}\n{} {id}\n", work.comment_mark())),
        other => other.clone(),
    };
    let exercise = work.exercise;
    json!({ "id": id, "exercise": exercise.id, "version": exercise.version, "lang": "ru", "answer": answer })
        .to_string()
}
