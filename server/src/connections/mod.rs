//! Accepts connections, and bounds their time, number and memory. A site with no proxy is the normal case.

mod ledger;
mod watched;

use crate::config::Config;
use axum::{
    Router,
    body::{Body, HttpBody},
    extract::{ConnectInfo, Request},
    middleware::Next,
    response::Response,
};
use futures_util::TryFutureExt;
use hyper::{body::Incoming, server::conn::http1, service::service_fn};
use hyper_util::rt::TokioIo;
use ledger::{Event, Ledger};
use std::{
    net::SocketAddr,
    pin::pin,
    sync::{Arc, Mutex},
    time::{Duration, Instant},
};
use tokio::{
    net::TcpListener,
    sync::watch,
    task::JoinSet,
    time::{interval, sleep, timeout},
};
use tower::ServiceExt;
use watched::{ReplyBody, Reporter, RequestBody, SharedLedger, Socket};

/// How long requests under way may take to finish after a signal to stop.
const GRACE: Duration = Duration::from_secs(10);

/// Of a request's line and headers.
const MAX_HEAD_BYTES: usize = 32 * 1024;

/// The system would otherwise keep megabytes for each client that does not read.
const SEND_BUFFER_BYTES: usize = 128 * 1024;

/// What compressing a page takes until it is sent.
const COMPRESSOR_BYTES: usize = 320 * 1024;

/// How many displaced connections may still be closing while new ones are accepted.
const CLOSING: usize = 16;

/// Serves until `stop` resolves, and then lets the requests under way finish.
pub async fn serve(listener: TcpListener, router: Router, config: &Config, stop: impl Future<Output = ()>) {
    let most = within_file_limit(config.max_connections.into());
    let patience = Duration::from_secs(config.client_timeout.into());
    let ledger = SharedLedger(Arc::new(Mutex::new(Ledger::new(patience, most))));
    let (stopping, mut tasks, mut stop) = (watch::Sender::new(()), JoinSet::new(), pin!(stop));
    let (mut each_second, mut each_minute) =
        (interval(Duration::from_secs(1)), interval(Duration::from_secs(60)));
    loop {
        tokio::select! {
            accepted = listener.accept(), if tasks.len() < most + CLOSING => match accepted {
                Ok((stream, peer)) => {
                    let _ = stream.set_nodelay(true);
                    let _ = socket2::SockRef::from(&stream).set_send_buffer_size(SEND_BUFFER_BYTES);
                    let (id, closed) = ledger.lock().open(peer.ip().into(), Instant::now());
                    let socket = Socket { stream, reporter: Reporter { ledger: ledger.clone(), id } };
                    let conversation = converse(socket, peer, router.clone(), stopping.subscribe());
                    tasks.spawn(async {
                        tokio::select! {
                            () = conversation => {}
                            _ = closed => {}
                        }
                    });
                }
                Err(error) if error.kind() == std::io::ErrorKind::ConnectionAborted => {}
                Err(error) => {
                    tracing::warn!(%error, "cannot accept a connection");
                    sleep(Duration::from_millis(200)).await;
                }
            },
            Some(_) = tasks.join_next() => {}
            _ = each_second.tick() => ledger.lock().close_overdue(Instant::now()),
            _ = each_minute.tick() => if let count @ 1.. = ledger.lock().take_displaced() {
                tracing::warn!(count, "closed connections of the busiest address to make room");
            },
            () = &mut stop => break,
        }
    }
    tracing::info!("stopping");
    drop((listener, stopping));
    if timeout(GRACE, async { while tasks.join_next().await.is_some() {} }).await.is_err() {
        tracing::warn!("some requests did not finish in time");
    }
    tasks.shutdown().await;
}

/// Ends when the client hangs up, which drops its request and with it any job that it has queued.
async fn converse(socket: Socket, peer: SocketAddr, router: Router, mut stopping: watch::Receiver<()>) {
    let reporter = socket.reporter.clone();
    let service = service_fn(move |request: Request<Incoming>| {
        let reporter = reporter.clone();
        let mut request = request.map(|body| Body::new(RequestBody::new(body, reporter.clone())));
        request.extensions_mut().insert(ConnectInfo(peer));
        request.extensions_mut().insert(reporter.clone());
        router.clone().oneshot(request).map_ok(|reply| reply.map(|body| ReplyBody::new(body, reporter)))
    });
    let mut connection = pin!(
        http1::Builder::new().max_buf_size(MAX_HEAD_BYTES).serve_connection(TokioIo::new(socket), service)
    );
    tokio::select! {
        _ = connection.as_mut() => return,
        _ = stopping.changed() => connection.as_mut().graceful_shutdown(),
    }
    let _ = connection.await;
}

/// Charges a reply to its connection. This layer lies under the compression, which hides a reply's size.
pub(crate) async fn count_reply(request: Request, next: Next) -> Response {
    let reporter = request.extensions().get::<Reporter>().cloned();
    let response = next.run(request).await;
    if let Some(reporter) = reporter {
        reporter.note(Event::Holds(response.body().size_hint().lower() as usize + COMPRESSOR_BYTES));
    }
    response
}

/// Raises the limit of open files as far as needed and allowed, and returns how many connections fit in it.
#[cfg(unix)]
fn within_file_limit(wanted: usize) -> usize {
    /// The database, the log, the watched folder and requests to a sign-in provider.
    const OTHER_FILES: usize = 128;
    let Ok(limit) = rlimit::increase_nofile_limit((wanted + OTHER_FILES) as u64) else { return wanted };
    let limit = usize::try_from(limit).unwrap_or(usize::MAX);
    let fitting = wanted.min(limit - OTHER_FILES.min(limit / 2));
    if fitting < wanted {
        tracing::warn!(limit, connections = fitting, "the limit of open files allows fewer connections");
    }
    fitting
}

#[cfg(not(unix))]
fn within_file_limit(wanted: usize) -> usize {
    wanted
}
