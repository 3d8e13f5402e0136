//! The grading threads are shared out, and `/readyz` tells when they or the database have stopped.

use crate::support::{COURSE, Client, TestApp, eventually};
use serde_json::json;
use std::{net::IpAddr, sync::mpsc};
use tokio::{io::AsyncWriteExt, net::TcpListener};
use txlab::{Role, workers::Party};

const CLASSROOM: [u8; 4] = [192, 0, 2, 1];

/// More than the engine ever has threads.
const JOBS: usize = 12;

/// Jobs that run, or wait to, until this is dropped.
struct Held(#[expect(dead_code, reason = "it is only dropped")] Vec<mpsc::Sender<()>>);

/// Returns once as many of them run as may.
async fn hold(site: &TestApp, party: impl Fn(i64) -> Party) -> Held {
    let mut releases = Vec::new();
    for number in 0..JOBS {
        let ((release, held), app) = (mpsc::channel::<()>(), site.app.clone());
        tokio::spawn(party(number as i64).sends(async move { app.engine.run(move || held.recv()).await }));
        releases.push(release);
    }
    tokio::task::yield_now().await;
    Held(releases)
}

async fn behind_a_proxy() -> TestApp {
    TestApp::with(&["--lessons", COURSE, "--no-built-in", "--behind-proxy"]).await
}

fn from(client: Client, address: [u8; 4]) -> Client {
    client.with_header("x-forwarded-for", &IpAddr::from(address).to_string())
}

#[tokio::test]
async fn guests_with_fresh_cookies_hold_up_neither_a_classmate_nor_a_stranger() {
    let site = behind_a_proxy().await;
    let _held = hold(&site, |number| Party::guest(IpAddr::from(CLASSROOM).into(), Some(-number))).await;
    from(site.student().await, CLASSROOM).answer_quiz(true).await;
    from(site.guest(), [192, 0, 2, 2]).answer_quiz(true).await;
}

#[tokio::test]
async fn fresh_accounts_of_one_address_do_not_hold_up_a_stranger() {
    let site = behind_a_proxy().await;
    let _held = hold(&site, |number| Party::account(IpAddr::from(CLASSROOM).into(), -number)).await;
    from(site.guest(), [192, 0, 2, 2]).answer_quiz(true).await;
}

#[tokio::test]
async fn every_route_that_uses_the_engine_waits_behind_its_sender_s_other_work() {
    let site = behind_a_proxy().await;
    let eager = from(site.instructor().await, CLASSROOM);
    let group = eager.lead("Group", &[]).await;
    let held = hold(&site, |_| Party::account(IpAddr::from(CLASSROOM).into(), eager.id)).await;
    eventually(async || site.app.engine.waiting() == JOBS - 1).await;

    let (roster, report) = (format!("{group}/roster"), format!("{group}/report.xlsx"));
    let requests = async {
        let replies = tokio::join!(
            eager.attempt("mini-code", json!({ "code": "" })),
            eager.post_json("/api/exercises/mini-break/solution", json!({})),
            eager.post("/exercises/mini-quiz", &[("option", "1")]),
            eager.post("/exercises/mini-break", &[("step", "0")]),
            eager.post("/check", &[("code", ""), ("language", "bsl")]),
            eager.post("/errors", &[("text", "deadlock")]),
            eager.get("/authoring/preview?folder=mini/01-mini-transfer"),
            eager.upload(&roster, "file", b"Name\nAnna Orlova\n"),
            eager.get(&report),
        );
        for reply in <[_; 9]>::from(replies) {
            reply.expect(200);
        }
    };
    let meanwhile = async {
        eventually(async || site.app.engine.waiting() == JOBS - 1 + 9).await;
        from(site.account(Role::Student, "classmate").await, CLASSROOM).answer_quiz(true).await;
        drop(held);
    };
    tokio::join!(requests, meanwhile);
}

#[tokio::test]
async fn work_whose_sender_has_hung_up_is_dropped() {
    let site = TestApp::new().await;
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let (address, app) = (listener.local_addr().unwrap(), site.app.clone());
    let router = txlab::web::router(&app).unwrap();
    tokio::spawn(async move {
        txlab::connections::serve(listener, router, &app.config, std::future::pending()).await
    });
    let (student, waiting) = (site.student().await, || site.app.engine.waiting());
    let held = hold(&site, |_| Party::account(address.ip().into(), student.id)).await;
    eventually(async || waiting() == JOBS - 1).await;

    let body =
        json!({ "id": "gone", "exercise": "mini-quiz", "lang": "en", "answer": { "quiz": [1] } }).to_string();
    let head = format!("POST /api/attempts HTTP/1.1\r\nHost: test\r\nCookie: {}", student.cookie_header());
    let request =
        format!("{head}\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n{body}", body.len());
    let mut connection = tokio::net::TcpStream::connect(address).await.unwrap();
    connection.write_all(request.as_bytes()).await.unwrap();
    eventually(async || waiting() == JOBS).await;
    drop(connection);
    eventually(async || waiting() == JOBS - 1).await;

    drop(held);
    assert_eq!(student.answer_quiz(false).await.json()["progress"]["attempts"], 1);
}

#[tokio::test]
async fn readiness_notices_a_stuck_queue_and_its_recovery() {
    let site = TestApp::new().await;
    let readiness = async || site.guest().get("/readyz").await;
    assert_eq!(
        readiness().await.expect(200).json(),
        json!({ "ready": true, "database": "ok", "grading": "ok" })
    );
    let held = hold(&site, |_| Party::default()).await;
    eventually(async || readiness().await.status == 503).await;
    assert_eq!(readiness().await.json(), json!({ "ready": false, "database": "ok", "grading": "stuck" }));
    site.guest().get("/healthz").await.expect(200).has("ok");
    drop(held);
    eventually(async || readiness().await.status == 200).await;
}

#[tokio::test]
async fn readiness_notices_a_database_that_is_read_only_locked_or_gone() {
    let site = TestApp::new().await;
    let becomes = async |state: &str| {
        eventually(async || site.guest().get("/readyz").await.json()["database"] == state).await
    };
    site.execute("PRAGMA query_only = on").await;
    site.guest().get("/readyz").await.expect(503).has("unwritable");
    site.execute("PRAGMA query_only = off").await;
    becomes("ok").await;

    let lock = site.app.db.begin().await.unwrap();
    becomes("unwritable").await;
    drop(lock);
    becomes("ok").await;

    if cfg!(unix) {
        std::fs::remove_file(site.data.path().join("txlab.db")).unwrap();
        becomes("unwritable").await;
    }
}
