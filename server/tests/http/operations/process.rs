//! The real binary, serving on a port of its own choice.

use crate::support::COURSE;
use reqwest::{Response, redirect::Policy};
use serde_json::json;
use sqlx::{ConnectOptions, SqliteConnection, sqlite::SqliteConnectOptions};
use std::{
    io::{BufRead, BufReader},
    path::Path,
    process::{Child, ChildStdout, Command, Output, Stdio},
};

const BINARY: &str = env!("CARGO_BIN_EXE_txlab");

/// Runs a command that ends by itself.
pub fn txlab(data: &Path, arguments: &[&str]) -> Output {
    Command::new(BINARY).args(arguments).arg("--data").arg(data).output().unwrap()
}

#[track_caller]
pub fn refusal(output: Output) -> String {
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[track_caller]
pub fn success(output: Output) -> String {
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

pub async fn open(file: &Path) -> SqliteConnection {
    SqliteConnectOptions::new().filename(file).connect().await.unwrap()
}

/// The ids of the stored attempts, once the file is known to be sound and its summaries to agree with them.
pub async fn stored_attempts(file: &Path) -> Vec<String> {
    let mut connection = open(file).await;
    let state: String =
        sqlx::query_scalar("PRAGMA integrity_check").fetch_one(&mut connection).await.unwrap();
    assert_eq!(state, "ok");
    let ids: Vec<String> = sqlx::query_scalar("SELECT client_id FROM attempts ORDER BY id")
        .fetch_all(&mut connection)
        .await
        .unwrap();
    let counted =
        sqlx::query_scalar("SELECT coalesce(sum(attempts), 0) FROM progress").fetch_one(&mut connection);
    assert_eq!(counted.await.ok(), Some(ids.len() as i64));
    sqlx::Connection::close(connection).await.unwrap();
    ids
}

/// Killed when dropped.
pub struct Server {
    pub child: Child,
    pub site: Site,
    output: BufReader<ChildStdout>,
}

impl Server {
    pub fn start(data: &Path) -> Self {
        Self::spawn(Command::new(BINARY), data)
    }

    /// No file can grow past this size, so writes fail as they do on a full disk.
    pub fn start_with_room_for(data: &Path, kilobytes: u32) -> Self {
        Self::start_after(&format!("trap '' XFSZ; ulimit -f {}", kilobytes * 2), data)
    }

    /// With the limits and variables that these shell commands set.
    pub fn start_after(commands: &str, data: &Path) -> Self {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{commands}; exec \"$0\" \"$@\""), BINARY]);
        Self::spawn(shell, data)
    }

    fn spawn(mut command: Command, data: &Path) -> Self {
        command.args([
            "serve",
            "--listen",
            "127.0.0.1:0",
            "--lessons",
            COURSE,
            "--no-built-in",
            "--log-format",
            "json",
        ]);
        let mut child =
            command.arg("--data").arg(data).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let http = reqwest::Client::builder().no_proxy().redirect(Policy::none()).build().unwrap();
        let output = BufReader::new(child.stdout.take().unwrap());
        let mut server = Self { child, output, site: Site { url: String::new(), http } };
        server.site.url = server.next_url();
        server
    }

    /// The address that ends the next line of output.
    pub fn next_url(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line.split_whitespace().last().expect("the server did not start").to_owned()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[derive(Clone)]
pub struct Site {
    pub url: String,
    pub http: reqwest::Client,
}

impl Site {
    /// With no cookie, it comes from a new guest.
    pub async fn attempt(&self, id: &str, cookie: &str) -> reqwest::Result<Response> {
        let attempt = json!({ "id": id, "exercise": "mini-quiz", "lang": "en", "answer": { "quiz": [0] } });
        let request = self.http.post(format!("{}/api/attempts", self.url)).body(attempt.to_string());
        request.header("content-type", "application/json").header("cookie", cookie).send().await
    }

    pub async fn status(&self, url: &str) -> u16 {
        self.http.get(url).send().await.unwrap().status().as_u16()
    }
}

pub fn cookie(response: &Response) -> Option<String> {
    Some(response.headers().get("set-cookie")?.to_str().ok()?.split(';').next()?.to_owned())
}
