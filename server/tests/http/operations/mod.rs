//! The server as a process: its commands, its death and a full disk.
#![cfg(unix)]

mod connections;
mod damage;
mod process;

use crate::support::TestApp;
use process::{Server, Site, cookie, open, refusal, stored_attempts, success, txlab};
use serde_json::{Value, json};
use sqlx::AssertSqlSafe;
use std::{collections::HashSet, fs, io::Read, process::Command};
use tempfile::TempDir;
use tokio::sync::mpsc;

/// Sends attempts until the server dies, and reports each one that was acknowledged.
async fn keep_sending(site: Site, name: String, acknowledged: mpsc::UnboundedSender<String>) {
    let mut session = String::new();
    for number in 0.. {
        let id = format!("{name}-{number}");
        let Ok(response) = site.attempt(&id, &session).await else { return };
        assert_eq!(response.status(), 200);
        session = cookie(&response).unwrap_or(session);
        acknowledged.send(id).unwrap();
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn no_acknowledged_attempt_is_lost_in_twenty_kills_under_load() {
    let (data, mut acknowledged) = (TempDir::new().unwrap(), HashSet::new());
    for round in 0..20 {
        let server = Server::start(data.path());
        let (sender, mut acknowledgements) = mpsc::unbounded_channel();
        let clients: Vec<_> = (0..16)
            .map(|client| {
                tokio::spawn(keep_sending(server.site.clone(), format!("{round}-{client}"), sender.clone()))
            })
            .collect();
        drop(sender);
        for _ in 0..20 + 5 * round {
            acknowledged.insert(acknowledgements.recv().await.unwrap());
        }
        drop(server);
        while let Some(id) = acknowledgements.recv().await {
            acknowledged.insert(id);
        }
        for client in clients {
            client.await.unwrap();
        }
    }
    let stored: HashSet<_> = stored_attempts(&data.path().join("txlab.db")).await.into_iter().collect();
    println!("{} acknowledged, {} stored", acknowledged.len(), stored.len());
    assert_eq!(acknowledged.difference(&stored).count(), 0);
}

#[tokio::test]
async fn a_full_disk_is_named_pages_still_open_and_nothing_is_damaged() {
    let data = TempDir::new().unwrap();
    let server = Server::start_with_room_for(data.path(), 1024);
    let (site, mut acknowledged, mut session) = (server.site.clone(), Vec::new(), String::new());
    let refused = loop {
        let id = acknowledged.len().to_string();
        let response = site.attempt(&id, &session).await.unwrap();
        if response.status() != 200 {
            break response;
        }
        session = cookie(&response).unwrap_or(session);
        acknowledged.push(id);
    };
    assert_eq!(refused.status(), 507);
    assert!(refused.text().await.unwrap().contains("диск заполнен"));
    assert_eq!(site.attempt("again", &session).await.unwrap().status(), 507);
    assert_eq!(site.status(&format!("{}/readyz", site.url)).await, 503);
    assert_eq!(site.status(&format!("{}/healthz", site.url)).await, 200);
    assert_eq!(site.status(&format!("{}/lessons/mini-transfer", site.url)).await, 200);
    let form = site.http.post(format!("{}/exercises/mini-code", site.url)).header("cookie", &session);
    let form = form.header("content-type", "application/x-www-form-urlencoded");
    let returned = form.body(format!("code={}", "MyAnswer".repeat(7000))).send().await.unwrap();
    assert_eq!(returned.status(), 507);
    assert!(returned.text().await.unwrap().contains("MyAnswerMyAnswer"));
    drop(server);

    let server = Server::start(data.path());
    assert_eq!(server.site.attempt("later", &session).await.unwrap().status(), 200);
    assert_eq!(server.site.status(&format!("{}/readyz", server.site.url)).await, 200);
    acknowledged.push("later".into());
    assert_eq!(stored_attempts(&data.path().join("txlab.db")).await, acknowledged);
}

#[tokio::test]
async fn writing_resumes_without_a_restart_once_there_is_room() {
    let site = TestApp::new().await;
    let student = site.student().await;
    let limit_pages = async |count: u32| {
        let pragma = AssertSqlSafe(format!("PRAGMA max_page_count = {count}"));
        sqlx::query(pragma).execute(&site.app.db.write).await.unwrap();
    };
    let large = json!({ "code": "// padding\n".repeat(2000) });
    limit_pages(1).await;
    student.attempt("mini-code", large.clone()).await.expect(507).has("disk is full");
    assert_eq!(student.progress("mini-code").await, Value::Null);
    limit_pages(100_000).await;
    assert_eq!(student.attempt("mini-code", large).await.expect(200).json()["progress"]["attempts"], 1);
}

#[tokio::test]
async fn a_backup_made_while_serving_restores_that_moment() {
    let folder = TempDir::new().unwrap();
    let (data, file) = (folder.path().join("data"), folder.path().join("it's a копия.db"));
    let [backup, restore] = ["backup", "restore"].map(|command| [command, file.to_str().unwrap()]);
    assert!(refusal(txlab(&data, &backup)).contains("there is no database"));

    let server = Server::start(&data);
    server.site.attempt("before", "").await.unwrap();
    success(txlab(&data, &backup));
    server.site.attempt("after", "").await.unwrap();
    assert!(refusal(txlab(&data, &backup)).contains("already exists"));
    assert!(refusal(txlab(&data, &restore)).contains("another txlab is using"));
    drop(server);

    let printed = success(txlab(&data, &restore));
    assert_eq!(stored_attempts(&data.join("txlab.db")).await, ["before"]);
    let replaced = printed.split_whitespace().last().unwrap();
    assert_eq!(stored_attempts(replaced.as_ref()).await, ["before", "after"]);
    assert_eq!(Server::start(&data).site.attempt("next", "").await.unwrap().status(), 200);
}

#[tokio::test]
async fn a_damaged_foreign_or_newer_file_is_refused_and_changes_nothing() {
    let folder = TempDir::new().unwrap();
    let (data, file) = (folder.path().join("data"), folder.path().join("backup.db"));
    let restore = || refusal(txlab(&data, &["restore", file.to_str().unwrap()]));
    Server::start(&data).site.attempt("kept", "").await.unwrap();
    success(txlab(&data, &["backup", file.to_str().unwrap()]));
    let sound = fs::read(&file).unwrap();

    let from_the_future = "INSERT INTO _sqlx_migrations VALUES (9999, 'future', '', 1, x'', 0)";
    sqlx::query(from_the_future).execute(&mut open(&file).await).await.unwrap();
    assert!(restore().contains("a newer txlab"));
    for (content, cause) in
        [(&sound[..sound.len() / 2], "malformed"), (b"", "not a txlab"), (&[b'x'; 999], "not a database")]
    {
        fs::write(&file, content).unwrap();
        assert!(restore().contains(cause), "{}", restore());
    }
    assert_eq!(stored_attempts(&data.join("txlab.db")).await, ["kept"]);

    sqlx::query(from_the_future).execute(&mut open(&data.join("txlab.db")).await).await.unwrap();
    assert!(refusal(txlab(&data, &["serve", "--listen", "127.0.0.1:0"])).contains("a newer txlab"));
}

#[tokio::test]
async fn the_first_start_prints_a_link_and_recover_prints_another() {
    let data = TempDir::new().unwrap();
    let mut server = Server::start(data.path());
    let setup = server.next_url();
    let form = [("login", "boss"), ("password", "forgotten soon")];
    assert_eq!(server.site.http.post(&setup).form(&form).send().await.unwrap().status(), 303);

    assert!(refusal(txlab(data.path(), &["recover", "chief"])).contains("administrators: boss"));
    let printed = success(txlab(data.path(), &["recover", "BOSS"]));
    assert_eq!(server.site.status(printed.split_whitespace().last().unwrap()).await, 200);
}

#[tokio::test]
async fn a_signal_stops_it_cleanly_and_the_log_is_json() {
    let data = TempDir::new().unwrap();
    let mut server = Server::start(data.path());
    assert!(refusal(txlab(data.path(), &["serve", "--listen", "127.0.0.1:0"])).contains("another txlab"));
    server.site.attempt("kept", "").await.unwrap();
    Command::new("sh").args(["-c", &format!("kill -TERM {}", server.child.id())]).status().unwrap();
    assert!(server.child.wait().unwrap().success());
    assert!(!data.path().join("txlab.db-wal").exists());

    let mut log = String::new();
    server.child.stderr.take().unwrap().read_to_string(&mut log).unwrap();
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.last().unwrap()["message"], "stopping");
}
