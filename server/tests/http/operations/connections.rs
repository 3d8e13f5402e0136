//! Clients that connect and then do not do their part.

use super::process::Server;
use futures_util::future::join_all;
use std::time::Duration;
use tempfile::TempDir;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::{sleep, timeout},
};

const FORM: &str =
    "POST /check HTTP/1.1\r\nHost: test\r\nContent-Type: application/x-www-form-urlencoded\r\n";

const PATIENT: &str = "export TXLAB_CLIENT_TIMEOUT=3600";

async fn send(server: &Server, bytes: impl AsRef<[u8]>) -> TcpStream {
    let mut connection = TcpStream::connect(server.site.url.trim_start_matches("http://")).await.unwrap();
    // The server may already have closed it.
    let _ = connection.write_all(bytes.as_ref()).await;
    connection
}

/// What the server says before it closes the connection.
async fn last_words(mut connection: TcpStream) -> String {
    let mut said = Vec::new();
    let _ =
        timeout(Duration::from_secs(60), connection.read_to_end(&mut said)).await.expect("it stayed open");
    String::from_utf8_lossy(&said).into_owned()
}

/// Sends a byte now and then, and reads nothing, until the server closes the connection.
async fn trickle(mut connection: TcpStream) {
    for _ in 0..600 {
        if connection.write_all(b"a").await.is_err() {
            return;
        }
        sleep(Duration::from_millis(100)).await;
    }
    panic!("it stayed open");
}

fn is_open(connection: &TcpStream) -> bool {
    connection.try_read(&mut [0]).is_err_and(|error| error.kind() == std::io::ErrorKind::WouldBlock)
}

#[tokio::test]
async fn a_client_that_stalls_at_any_stage_is_disconnected() {
    let data = TempDir::new().unwrap();
    let server = Server::start_after("export TXLAB_CLIENT_TIMEOUT=2", data.path());
    let body_begun = format!("{FORM}Content-Length: 1000000\r\n\r\ncode=");
    // Far more than the sockets' buffers hold.
    let many_pages = "GET /lessons/mini-transfer HTTP/1.1\r\nHost: test\r\n\r\n".repeat(500);
    let (_, kept_alive, ..) = tokio::join!(
        last_words(send(&server, "").await),
        last_words(send(&server, "GET /healthz HTTP/1.1\r\nHost: test\r\n\r\n").await),
        last_words(send(&server, FORM).await),
        last_words(send(&server, &body_begun).await),
        trickle(send(&server, format!("{FORM}X-Slow: ")).await),
        trickle(send(&server, &body_begun).await),
        trickle(send(&server, many_pages).await),
    );
    assert!(kept_alive.ends_with("\r\n\r\nok"), "{kept_alive}");
}

#[tokio::test]
async fn more_idle_connections_than_the_server_has_files_do_not_block_their_own_address() {
    let data = TempDir::new().unwrap();
    let server = Server::start_after(&format!("{PATIENT}; ulimit -n 256"), data.path());
    let mut idle = Vec::new();
    for number in 0..300 {
        idle.push(send(&server, if number % 2 == 0 { "" } else { FORM }).await);
    }
    let classroom =
        (0..60).map(async |seat| server.site.attempt(&seat.to_string(), "").await.unwrap().status());
    assert_eq!(join_all(classroom).await, [200; 60]);
    assert_eq!(last_words(idle.remove(0)).await, "");
    assert!(idle.last().is_some_and(is_open));
}

#[tokio::test]
async fn unfinished_posts_share_one_budget_and_a_large_one_still_gets_through() {
    const BYTES: usize = 6_000_000;
    let data = TempDir::new().unwrap();
    let server = Server::start_after(PATIENT, data.path());
    let post = |length: usize, code: &str| {
        format!("{FORM}Connection: close\r\nContent-Length: {length}\r\n\r\nlanguage=bsl&code={code}")
    };
    let (unfinished, mut posts) = (post(BYTES + 100, &"a".repeat(BYTES)), Vec::new());
    for _ in 0..30 {
        posts.push(send(&server, &unfinished).await);
    }
    crate::support::eventually(async || {
        posts.iter().filter(|post| is_open(post)).count() * BYTES <= 64 << 20
    })
    .await;

    let code = format!("//{}", "a".repeat(1_000_000));
    let reply = last_words(send(&server, post("language=bsl&code=".len() + code.len(), &code)).await).await;
    assert!(reply.starts_with("HTTP/1.1 200") && reply.contains(&code));
}

#[tokio::test]
async fn an_endless_head_is_refused() {
    let data = TempDir::new().unwrap();
    let server = Server::start_after(PATIENT, data.path());
    let with_cookie = |bytes| format!("GET / HTTP/1.1\r\nConnection: close\r\nCookie: {}", "a".repeat(bytes));
    assert!(
        last_words(send(&server, with_cookie(16_000) + "\r\n\r\n").await).await.starts_with("HTTP/1.1 200")
    );
    assert!(!last_words(send(&server, with_cookie(100_000)).await).await.starts_with("HTTP/1.1 200"));
}
