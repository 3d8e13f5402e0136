//! The one error type of handlers.
//!
//! An expected failure carries a message for the reader. Anything else is logged in full and shown as a
//! bare 500. The session layer words it, as a page or as JSON, because only it knows the language.

use axum::{
    http::{StatusCode, header::RETRY_AFTER},
    response::{IntoResponse, Response},
};
use std::{fmt, sync::Arc};
use txlab_catalogue::Lang;
use txlab_syntax::Message;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, Clone)]
pub struct Error {
    pub status: StatusCode,
    pub message: Message,
    retry_after: Option<u64>,
    cause: Option<Arc<anyhow::Error>>,
}

impl Error {
    pub fn new(status: StatusCode, message: Message) -> Self {
        Self { status, message, retry_after: None, cause: None }
    }

    /// The reader can mend it by changing what they sent.
    pub fn invalid(message: Message) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, message)
    }

    pub fn too_large(message: Message) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, message)
    }

    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, Message::new("server-not-found"))
    }

    pub fn forbidden() -> Self {
        Self::new(StatusCode::FORBIDDEN, Message::new("server-forbidden"))
    }

    /// A page answers this by leading to the sign-in form.
    pub fn sign_in_first() -> Self {
        Self::new(StatusCode::UNAUTHORIZED, Message::new("server-sign-in-first"))
    }

    pub fn too_often(seconds: u64) -> Self {
        let message = Message::new("server-too-often").with("count", seconds);
        Self { retry_after: Some(seconds), ..Self::new(StatusCode::TOO_MANY_REQUESTS, message) }
    }

    pub fn busy() -> Self {
        Self {
            retry_after: Some(5),
            ..Self::new(StatusCode::SERVICE_UNAVAILABLE, Message::new("server-busy"))
        }
    }

    pub fn internal(cause: impl Into<anyhow::Error>) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, Message::new("server-fault")).because(cause)
    }

    /// Adds what the log, but not the reader, is told.
    #[must_use]
    pub fn because(self, cause: impl Into<anyhow::Error>) -> Self {
        Self { cause: Some(Arc::new(cause.into())), ..self }
    }

    /// The words to show above a form that is offered again. Any other failure is passed on.
    pub fn for_form(self) -> Result<Message> {
        if self.status == StatusCode::UNPROCESSABLE_ENTITY { Ok(self.message) } else { Err(self) }
    }

    /// Words for a refusal that came from axum or a layer.
    pub(crate) fn of_status(status: StatusCode) -> Self {
        let message = match status {
            StatusCode::NOT_FOUND => Message::new("server-not-found"),
            StatusCode::FORBIDDEN => Message::new("server-other-origin"),
            StatusCode::METHOD_NOT_ALLOWED => Message::new("server-wrong-method"),
            StatusCode::PAYLOAD_TOO_LARGE => Message::new("server-request-too-large"),
            _ if status.is_client_error() => Message::new("server-unreadable-request"),
            _ => Message::new("server-fault"),
        };
        Self::new(status, message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Some(cause) if self.status == StatusCode::INTERNAL_SERVER_ERROR => write!(formatter, "{cause:#}"),
            Some(cause) => write!(formatter, "{} ({cause:#})", Lang::En.say(&self.message)),
            None => formatter.write_str(&Lang::En.say(&self.message)),
        }
    }
}

impl std::error::Error for Error {}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        if self.cause.is_some() {
            tracing::error!(error = %self, "a request failed");
        }
        let mut response = self.status.into_response();
        if let Some(seconds) = self.retry_after {
            response.headers_mut().insert(RETRY_AFTER, seconds.into());
        }
        response.extensions_mut().insert(self);
        response
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        const BUSY: &str = "5";
        const FULL: &str = "13";
        // A quota, a file size limit or a failure to grow the WAL's index are reported as IO errors.
        const WRITE_FAILED: &str = "778";
        const SYNC_FAILED: &str = "1034";
        const INDEX_CANNOT_GROW: &str = "4874";

        let code = error.as_database_error().and_then(|error| error.code());
        match code.as_deref() {
            Some(FULL | WRITE_FAILED | SYNC_FAILED | INDEX_CANNOT_GROW) => {
                // sqlx repeats its source in its own text.
                let cause = anyhow::anyhow!("{error}");
                Self::new(StatusCode::INSUFFICIENT_STORAGE, Message::new("server-disk-full")).because(cause)
            }
            _ if crate::db::is_damage(&error) => {
                let cause = anyhow::anyhow!("the database is damaged: {error}. {}", crate::db::CURE);
                Self::new(StatusCode::INTERNAL_SERVER_ERROR, Message::new("server-database-damaged"))
                    .because(cause)
            }
            Some(BUSY) => Self::busy().because(error),
            _ if matches!(error, sqlx::Error::PoolTimedOut) => Self::busy().because(error),
            _ => Self::internal(error),
        }
    }
}

macro_rules! internal_errors {
    ($($error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self::internal(error)
            }
        }
    )*};
}
internal_errors!(anyhow::Error, askama::Error, serde_json::Error, std::io::Error, tokio::task::JoinError);
