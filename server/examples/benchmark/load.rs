//! A minimal HTTP client. It shares the cores with the server, so it does as little as it can.

use anyhow::{Context, ensure};
use futures_util::future::try_join_all;
use std::{
    cell::Cell,
    fmt,
    time::{Duration, Instant},
};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::TcpStream,
};

/// A GET, or with a body a POST of JSON.
pub fn request(path: &str, session: Option<&str>, body: Option<&str>) -> String {
    let cookie = session.map(|token| format!("Cookie: txlab_session={token}\r\n")).unwrap_or_default();
    match body {
        Some(body) => post(path, &format!("{cookie}Content-Type: application/json"), body),
        None => {
            format!("GET {path} HTTP/1.1\r\nHost: localhost\r\nAccept-Encoding: gzip, br\r\n{cookie}\r\n")
        }
    }
}

pub fn registration(login: &str) -> String {
    post(
        "/register",
        "Content-Type: application/x-www-form-urlencoded",
        &format!("login={login}&password={login}"),
    )
}

fn post(path: &str, headers: &str, body: &str) -> String {
    format!(
        "POST {path} HTTP/1.1\r\nHost: localhost\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}",
        body.len()
    )
}

/// Each connection sends its next request as soon as it has read the last reply.
pub struct Load {
    pub address: String,
    pub connections: usize,
    pub duration: Duration,
}

pub struct Figures {
    per_second: f64,
    /// Sorted.
    latencies: Vec<Duration>,
}

impl Load {
    async fn connect(&self) -> anyhow::Result<BufReader<TcpStream>> {
        let stream = TcpStream::connect(&self.address).await?;
        stream.set_nodelay(true)?;
        Ok(BufReader::with_capacity(256 * 1024, stream))
    }

    pub async fn once(&self, request: &str) -> anyhow::Result<Duration> {
        exchange(&mut self.connect().await?, request).await
    }

    /// `request` is given each request's number.
    pub async fn run(&self, request: impl Fn(usize) -> String) -> anyhow::Result<Figures> {
        let (sent, started) = (Cell::new(0), Instant::now());
        let client = async || {
            let (mut connection, mut latencies) = (self.connect().await?, Vec::new());
            while started.elapsed() < self.duration {
                latencies.push(exchange(&mut connection, &request(sent.replace(sent.get() + 1))).await?);
            }
            anyhow::Ok(latencies)
        };
        let mut latencies = try_join_all((0..self.connections).map(|_| client())).await?.concat();
        let per_second = latencies.len() as f64 / started.elapsed().as_secs_f64();
        latencies.sort();
        Ok(Figures { per_second, latencies })
    }
}

/// A refusal ends the benchmark, so that none is ever counted as served.
async fn exchange(connection: &mut BufReader<TcpStream>, request: &str) -> anyhow::Result<Duration> {
    let started = Instant::now();
    connection.write_all(request.as_bytes()).await?;
    let mut line = String::new();
    connection.read_line(&mut line).await?;
    let expected = if request.starts_with("POST /register") { "HTTP/1.1 303" } else { "HTTP/1.1 200" };
    ensure!(line.starts_with(expected), "{} gave {line}", request.lines().next().unwrap_or_default());
    let mut length = None;
    while line != "\r\n" {
        line.clear();
        ensure!(connection.read_line(&mut line).await? > 0, "the reply was cut short");
        length = length.or_else(|| line.strip_prefix("content-length:")?.trim().parse::<usize>().ok());
    }
    match length {
        Some(length) => skip(connection, length).await?,
        None => skip_chunks(connection).await?,
    }
    Ok(started.elapsed())
}

async fn skip(connection: &mut BufReader<TcpStream>, mut left: usize) -> anyhow::Result<()> {
    while left > 0 {
        let read = connection.fill_buf().await?.len().min(left);
        ensure!(read > 0, "the reply was cut short");
        connection.consume(read);
        left -= read;
    }
    Ok(())
}

async fn skip_chunks(connection: &mut BufReader<TcpStream>) -> anyhow::Result<()> {
    loop {
        let mut line = String::new();
        connection.read_line(&mut line).await?;
        let length = usize::from_str_radix(line.trim(), 16).context("the reply has no length")?;
        skip(connection, length + "\r\n".len()).await?;
        if length == 0 {
            return Ok(());
        }
    }
}

impl fmt::Display for Figures {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percentile = |percent: usize| self.latencies[(self.latencies.len() - 1) * percent / 100];
        write!(
            formatter,
            "{:.0} a second, p50 {:.1?}, p99 {:.1?}",
            self.per_second,
            percentile(50),
            percentile(99)
        )
    }
}
