//! The real router on a database of its own, and clients that keep their cookies.

use axum::{
    Router,
    body::{Body, to_bytes},
    http::{HeaderMap, Method, Request, StatusCode, header},
};
use clap::Parser;
use serde_json::{Value, json};
use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
    time::Duration,
};
use tempfile::TempDir;
use tower::ServiceExt;
use txlab::{
    App, PersonId, Role,
    accounts::{people, sessions, token},
    config::Config,
    web::{self, cookies, escape_query},
};

pub const COURSE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/course");

pub const PASSWORD: &str = "верная лошадь";

pub async fn eventually(condition: impl AsyncFn() -> bool) {
    let wait = async {
        while !condition().await {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(30), wait).await.expect("it never happened");
}

pub struct TestApp {
    pub app: App,
    pub data: TempDir,
    router: Router,
}

impl TestApp {
    /// Serves the miniature course alone.
    pub async fn new() -> Self {
        Self::with(&["--lessons", COURSE, "--no-built-in"]).await
    }

    /// Takes the flags of `txlab serve`; with none, it serves the built-in course.
    pub async fn with(flags: &[&str]) -> Self {
        Self::on(TempDir::new().unwrap(), flags).await
    }

    /// Starts on the data that another has left.
    pub async fn on(data: TempDir, flags: &[&str]) -> Self {
        let config =
            Config::parse_from([&["txlab", "--data", data.path().to_str().unwrap()], flags].concat());
        let app = App::open(config).await.unwrap();
        Self { router: web::router(&app).unwrap(), app, data }
    }

    pub fn into_data(self) -> TempDir {
        self.data
    }

    /// A new browser that prefers English.
    pub fn guest(&self) -> Client {
        let headers = [("accept-language", "en"), ("host", "txlab.test")];
        let headers = headers.into_iter().map(|(name, value)| (name, value.to_owned())).collect();
        Client { id: 0, router: self.router.clone(), cookies: Arc::default(), headers }
    }

    pub async fn student(&self) -> Client {
        self.account(Role::Student, "student").await
    }

    pub async fn instructor(&self) -> Client {
        self.account(Role::Instructor, "instructor").await
    }

    pub async fn admin(&self) -> Client {
        self.account(Role::Admin, "admin").await
    }

    /// A new browser signed in to this account, which is created if need be.
    pub async fn account(&self, role: Role, login: &str) -> Client {
        let mut tx = self.app.db.begin().await.unwrap();
        let id = match people::by_login(&mut *tx, login).await.unwrap() {
            Some(account) => account.person.id,
            None => people::create(&mut tx, role, login, "").await.unwrap().id,
        };
        let token = sessions::start(&mut tx, id).await.unwrap();
        tx.commit().await.unwrap();
        let client = Client { id, ..self.guest() };
        client.cookies.lock().unwrap().insert(cookies::SESSION.to_owned(), token);
        client
    }

    pub async fn execute(&self, statement: &'static str) {
        sqlx::query(statement).execute(&self.app.db.write).await.unwrap();
    }

    /// The number that a query selects.
    pub async fn count(&self, query: &'static str) -> i64 {
        sqlx::query_scalar(query).fetch_one(&self.app.db.read).await.unwrap()
    }
}

#[derive(Clone)]
pub struct Client {
    /// Zero for a guest.
    pub id: PersonId,
    router: Router,
    cookies: Arc<Mutex<BTreeMap<String, String>>>,
    headers: BTreeMap<&'static str, String>,
}

impl Client {
    /// The same browser, sending this header too.
    pub fn with_header(&self, name: &'static str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.insert(name, value.to_owned());
        client
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send(Method::GET, path, "text/plain", Vec::new()).await
    }

    /// Sends a form.
    pub async fn post(&self, path: &str, fields: &[(&str, &str)]) -> Reply {
        let pairs: Vec<_> = fields
            .iter()
            .map(|(name, value)| format!("{}={}", escape_query(name), escape_query(value)))
            .collect();
        self.send(Method::POST, path, "application/x-www-form-urlencoded", pairs.join("&").into()).await
    }

    /// Sends a form whose one field is a file.
    pub async fn upload(&self, path: &str, field: &str, content: &[u8]) -> Reply {
        let head =
            format!("--part\r\nContent-Disposition: form-data; name=\"{field}\"; filename=\"file\"\r\n\r\n");
        let body = [head.as_bytes(), content, b"\r\n--part--\r\n"].concat();
        self.send(Method::POST, path, "multipart/form-data; boundary=part", body).await
    }

    pub async fn post_json(&self, path: &str, body: Value) -> Reply {
        self.send(Method::POST, path, "application/json", body.to_string().into()).await
    }

    pub async fn put_json(&self, path: &str, body: Value) -> Reply {
        self.send(Method::PUT, path, "application/json", body.to_string().into()).await
    }

    pub async fn attempt(&self, exercise: &str, answer: Value) -> Reply {
        let attempt = json!({ "id": token::new(), "exercise": exercise, "lang": "en", "answer": answer });
        self.post_json("/api/attempts", attempt).await
    }

    /// Answers the miniature course's quiz.
    pub async fn answer_quiz(&self, rightly: bool) -> Reply {
        self.attempt("mini-quiz", json!({ "quiz": [usize::from(rightly)] })).await.expect(200)
    }

    pub async fn progress(&self, exercise: &str) -> Value {
        self.get("/api/progress").await.expect(200).json()["exercises"][exercise].take()
    }

    pub async fn register(&self, path: &str, login: &str) -> Reply {
        self.post(path, &[("login", login), ("password", PASSWORD)]).await
    }

    pub async fn sign_in(&self, login: &str, password: &str) -> Reply {
        self.post("/sign-in", &[("login", login), ("password", password)]).await
    }

    /// Makes a group that these people then join, and returns its path.
    pub async fn lead(&self, name: &str, members: &[&Client]) -> String {
        let group = self.post("/groups", &[("name", name)]).await.location().replace("/members", "");
        let link = self.post(&format!("{group}/invitations"), &[]).await.link();
        for member in members {
            member.post(&link, &[]).await.expect(303);
        }
        group
    }

    pub fn cookie_header(&self) -> String {
        let jar = self.cookies.lock().unwrap();
        jar.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("; ")
    }

    /// Redirects are not followed.
    pub async fn send(&self, method: Method, path: &str, content_type: &str, body: Vec<u8>) -> Reply {
        let mut request = Request::builder()
            .method(method)
            .uri(path)
            .header(header::CONTENT_TYPE, content_type)
            .header(header::COOKIE, self.cookie_header());
        for (name, value) in &self.headers {
            request = request.header(*name, value);
        }
        let response = self.router.clone().oneshot(request.body(Body::from(body)).unwrap()).await.unwrap();
        let (head, body) = response.into_parts();
        for line in head.headers.get_all(header::SET_COOKIE) {
            let (name, value) = line.to_str().unwrap().split(';').next().unwrap().split_once('=').unwrap();
            self.cookies.lock().unwrap().insert(name.to_owned(), value.to_owned());
        }
        let bytes = to_bytes(body, usize::MAX).await.unwrap().to_vec();
        Reply {
            status: head.status,
            headers: head.headers,
            text: String::from_utf8_lossy(&bytes).into(),
            bytes,
        }
    }
}

pub struct Reply {
    pub status: StatusCode,
    pub headers: HeaderMap,
    pub text: String,
    pub bytes: Vec<u8>,
}

impl Reply {
    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status.as_u16(), status, "{}", self.text);
        self
    }

    #[track_caller]
    pub fn has(self, text: &str) -> Self {
        assert!(self.text.contains(text), "no {text:?} in {} {}", self.status, self.text);
        self
    }

    #[track_caller]
    pub fn lacks(self, text: &str) -> Self {
        assert!(!self.text.contains(text), "{text:?} in {}", self.text);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap()
    }

    /// Empty if it is absent.
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// What stands between the first `start` and the next `end`.
    #[track_caller]
    pub fn between(&self, start: &str, end: &str) -> String {
        let (_, rest) =
            self.text.split_once(start).unwrap_or_else(|| panic!("no {start:?} in {}", self.text));
        rest.split(end).next().unwrap().to_owned()
    }

    /// The path of the secret link that the page shows.
    #[track_caller]
    pub fn link(&self) -> String {
        self.between("value=\"http://txlab.test", "\"")
    }

    /// Where a redirect leads.
    #[track_caller]
    pub fn location(self) -> String {
        self.expect(303).header("location").to_owned()
    }
}
