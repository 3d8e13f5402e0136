//! Kills the server while attempts pour in, and counts the acknowledged ones that the database lacks.

use crate::Server;
use anyhow::{Context, ensure};
use rand::{Rng, SeedableRng, rngs::StdRng};
use serde_json::json;
use std::{collections::HashSet, path::Path, time::Duration};
use tokio::sync::mpsc;
use txlab::Db;

/// The miniature course, which loads quickly, and whose quiz leaves the server little to do but write.
const COURSE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/course");

/// Each start checks the whole file, so a new one is begun this often.
const KILLS_PER_DATABASE: usize = 50;

/// A kill comes at a random moment within this time of the first acknowledgement.
const LONGEST_LOAD_MICROS: u64 = 100_000;

pub async fn run(kills: usize, connections: usize) -> anyhow::Result<()> {
    let (mut random, http) = (StdRng::seed_from_u64(1), reqwest::Client::builder().no_proxy().build()?);
    let (mut acknowledged, mut lost, mut unacknowledged) = (0, 0, 0);
    for first in (0..kills).step_by(KILLS_PER_DATABASE) {
        let (data, mut ids) = (tempfile::tempdir()?, HashSet::new());
        for kill in first..kills.min(first + KILLS_PER_DATABASE) {
            let load = Duration::from_micros(random.random_range(0..LONGEST_LOAD_MICROS));
            ids.extend(load_and_kill(data.path(), &http, kill, connections, load).await?);
        }
        let stored = stored_attempts(data.path()).await?;
        acknowledged += ids.len();
        lost += ids.difference(&stored).count();
        unacknowledged += stored.difference(&ids).count();
    }
    println!("{kills} kills: {acknowledged} attempts acknowledged, {lost} of them lost");
    println!("{unacknowledged} more were stored just before a kill, and never acknowledged");
    ensure!(lost == 0, "acknowledged attempts were lost");
    Ok(())
}

/// The ids of the attempts that were acknowledged.
async fn load_and_kill(
    data: &Path,
    http: &reqwest::Client,
    kill: usize,
    connections: usize,
    load: Duration,
) -> anyhow::Result<Vec<String>> {
    let (server, address) = Server::start(data, &["--lessons", COURSE, "--no-built-in"])?;
    let (sender, mut acknowledgements) = mpsc::unbounded_channel();
    let url = format!("http://{address}/api/attempts");
    let student =
        |number| keep_sending(http.clone(), url.clone(), format!("{kill}-{number}"), sender.clone());
    let students: Vec<_> = (0..connections).map(|number| tokio::spawn(student(number))).collect();
    drop(sender);
    let mut ids = vec![acknowledgements.recv().await.context("no attempt was acknowledged")?];
    tokio::time::sleep(load).await;
    drop(server);
    for student in students {
        student.await??;
    }
    ids.extend(std::iter::from_fn(|| acknowledgements.try_recv().ok()));
    Ok(ids)
}

/// A new guest, who answers rightly and wrongly in turn until the server dies.
async fn keep_sending(
    http: reqwest::Client,
    url: String,
    name: String,
    acknowledged: mpsc::UnboundedSender<String>,
) -> anyhow::Result<()> {
    let mut cookie = String::new();
    for number in 0.. {
        let id = format!("{name}-{number}");
        let attempt =
            json!({ "id": id, "exercise": "mini-quiz", "lang": "en", "answer": { "quiz": [number % 2] } });
        let request = http.post(&url).header("content-type", "application/json").header("cookie", &cookie);
        let Ok(reply) = request.body(attempt.to_string()).send().await else { break };
        ensure!(reply.status() == 200, "an attempt got {}", reply.status());
        if let Some(line) = reply.headers().get("set-cookie") {
            line.to_str()?.split(';').next().unwrap_or_default().clone_into(&mut cookie);
        }
        acknowledged.send(id)?;
    }
    Ok(())
}

/// Opening the database also checks every page of it.
async fn stored_attempts(data: &Path) -> anyhow::Result<HashSet<String>> {
    let db = Db::open(&data.join("txlab.db")).await?;
    let ids: Vec<String> = sqlx::query_scalar("SELECT client_id FROM attempts").fetch_all(&db.read).await?;
    let counted: i64 = sqlx::query_scalar("SELECT sum(attempts) FROM progress").fetch_one(&db.read).await?;
    ensure!(counted == ids.len() as i64, "the summaries count {counted} attempts of {}", ids.len());
    db.close().await;
    Ok(ids.into_iter().collect())
}
