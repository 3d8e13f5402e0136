//! A socket and bodies that report their progress to the ledger.

use super::ledger::{ConnectionId, Event, Ledger};
use axum::body::{Body, Bytes, HttpBody};
use hyper::body::{Frame, Incoming, SizeHint};
use std::{
    io::{IoSlice, Result},
    pin::Pin,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    task::{Context, Poll, ready},
    time::Instant,
};
use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::TcpStream,
};

#[derive(Clone)]
pub struct SharedLedger(pub Arc<Mutex<Ledger>>);

impl SharedLedger {
    pub fn lock(&self) -> MutexGuard<'_, Ledger> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One connection's way to the ledger.
#[derive(Clone)]
pub struct Reporter {
    pub ledger: SharedLedger,
    pub id: ConnectionId,
}

impl Reporter {
    pub fn note(&self, event: Event) {
        self.ledger.lock().note(self.id, event, Instant::now());
    }
}

pub struct Socket {
    pub stream: TcpStream,
    pub reporter: Reporter,
}

impl AsyncRead for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<Result<()>> {
        Pin::new(&mut self.stream).poll_read(cx, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(self: Pin<&mut Self>, cx: &mut Context<'_>, bytes: &[u8]) -> Poll<Result<usize>> {
        self.poll_write_vectored(cx, &[IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        pieces: &[IoSlice<'_>],
    ) -> Poll<Result<usize>> {
        let sent = ready!(Pin::new(&mut self.stream).poll_write_vectored(cx, pieces))?;
        self.reporter.note(Event::Sent(sent));
        Poll::Ready(Ok(sent))
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    /// hyper flushes only once its own buffer is empty.
    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<()>> {
        self.reporter.note(Event::Flushed);
        Pin::new(&mut self.stream).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<()>> {
        Pin::new(&mut self.stream).poll_shutdown(cx)
    }
}

impl Drop for Socket {
    fn drop(&mut self) {
        self.reporter.ledger.lock().close(self.reporter.id);
    }
}

pub struct RequestBody {
    body: Incoming,
    reporter: Reporter,
}

impl RequestBody {
    pub fn new(body: Incoming, reporter: Reporter) -> Self {
        reporter.note(Event::HeadReceived);
        if body.is_end_stream() {
            reporter.note(Event::BodyEnded);
        }
        Self { body, reporter }
    }
}

impl HttpBody for RequestBody {
    type Data = Bytes;
    type Error = hyper::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<hyper::Result<Frame<Bytes>>>> {
        let Some(frame) = ready!(Pin::new(&mut self.body).poll_frame(cx)?) else {
            self.reporter.note(Event::BodyEnded);
            return Poll::Ready(None);
        };
        Poll::Ready(Some(Ok(frame.map_data(|piece| {
            self.reporter.note(Event::Received(piece.len()));
            // A piece of one byte would otherwise keep the whole buffer that it was read into.
            Bytes::copy_from_slice(&piece)
        }))))
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Drop for RequestBody {
    fn drop(&mut self) {
        self.reporter.note(Event::BodyEnded);
    }
}

pub struct ReplyBody {
    body: Body,
    reporter: Reporter,
}

impl ReplyBody {
    pub fn new(body: Body, reporter: Reporter) -> Self {
        reporter.note(Event::ReplyBegan);
        Self { body, reporter }
    }
}

impl HttpBody for ReplyBody {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
    ) -> Poll<Option<std::result::Result<Frame<Bytes>, axum::Error>>> {
        Pin::new(&mut self.body).poll_frame(cx)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}

impl Drop for ReplyBody {
    fn drop(&mut self) {
        self.reporter.note(Event::ReplyEnded);
    }
}
