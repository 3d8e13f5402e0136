//! A provider on loopback that says whatever a test wants, and a site that trusts it.

use super::signer::{CLIENT_SECRET, Signer, base64};
use crate::support::{COURSE, TestApp};
use axum::{
    Router,
    extract::State,
    http::{HeaderMap, StatusCode, Uri},
};
use serde_json::{Value, json};
use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};
use txlab::{
    Role,
    accounts::{people, token},
};
use url::{Url, form_urlencoded};

/// What the provider says in one sign-in. Each object is laid over a sound one, where `null` removes a field.
#[derive(Default)]
pub struct Says {
    /// ES256 unless it is given.
    pub algorithm: Option<&'static str>,
    pub metadata: Value,
    pub key: Value,
    pub header: Value,
    pub claims: Value,
    /// The token endpoint's reply.
    pub tokens: Value,
    /// Changes the ID token once it is signed.
    pub tamper: Option<fn(String) -> String>,
    pub user_info: Value,
    pub user_info_status: Option<u16>,
    pub signs_user_info: bool,
}

impl Says {
    pub fn claims(claims: Value) -> Self {
        Self { claims, ..Self::default() }
    }
}

#[derive(Default)]
pub struct Exchange {
    replies: HashMap<&'static str, (StatusCode, String)>,
    /// The form that the token endpoint last got, with the `Authorization` header as `authorization`.
    pub token_request: HashMap<String, String>,
}

pub struct Company {
    pub site: TestApp,
    pub exchange: Arc<Mutex<Exchange>>,
    issuer: String,
}

impl Company {
    pub async fn new(flags: &[&str]) -> Self {
        Self::with_secret(CLIENT_SECRET, flags).await
    }

    pub async fn with_secret(secret: &str, flags: &[&str]) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (issuer, exchange) = (format!("http://{}/", listener.local_addr().unwrap()), Arc::default());
        tokio::spawn(
            axum::serve(listener, Router::new().fallback(reply).with_state(Arc::clone(&exchange)))
                .into_future(),
        );
        let client = ["--oidc-issuer", &issuer, "--oidc-client-id", "txlab", "--oidc-client-secret", secret];
        let site =
            TestApp::with(&[&["--lessons", COURSE, "--no-built-in"], &client[..], flags].concat()).await;
        Self { site, exchange, issuer }
    }

    /// As a roster does.
    pub async fn import(&self, login: &str) {
        let mut tx = self.site.app.db.begin().await.unwrap();
        people::create(&mut tx, Role::Student, login, "Imported").await.unwrap();
        tx.commit().await.unwrap();
    }

    /// A new person's first sign-in: `LOGIN (NAME)` of the account that it opens, or the status of the refusal.
    pub async fn sign_in(&self, says: Says) -> Result<String, u16> {
        let (browser, algorithm) = (self.site.guest(), says.algorithm.unwrap_or("ES256"));
        let (signer, issuer) = (Signer::new(algorithm), &self.issuer);
        let metadata = json!({
            "issuer": issuer, "authorization_endpoint": format!("{issuer}authorize?tenant=1"),
            "token_endpoint": format!("{issuer}token"), "jwks_uri": format!("{issuer}keys"),
            "userinfo_endpoint": format!("{issuer}user"),
            "id_token_signing_alg_values_supported": [algorithm], "userinfo_signing_alg_values_supported": [algorithm],
        });
        self.answer("/.well-known/openid-configuration", 200, over(metadata, &says.metadata));
        let start = browser.get("/oidc/start").await;
        if start.status != 303 {
            return Err(start.status.as_u16());
        }
        let asked: HashMap<_, _> =
            Url::parse(&start.location()).unwrap().query_pairs().into_owned().collect();
        assert_eq!((&*asked["tenant"], &*asked["code_challenge_method"]), ("1", "S256"));

        let (now, subject) = (txlab::clock::now(), token::new());
        let claims = json!({ "iss": issuer, "sub": subject, "aud": "txlab", "iat": now, "exp": now + 60, "nonce": asked["nonce"] });
        let header = over(json!({ "alg": algorithm, "kid": "key" }), &says.header);
        let id_token =
            says.tamper.unwrap_or(|token| token)(signer.token(&header, &over(claims, &says.claims)));
        let tokens = json!({ "id_token": id_token, "access_token": "access", "token_type": "Bearer" });
        self.answer("/token", 200, over(tokens, &says.tokens));
        let keys = [json!({ "kty": ["unheard of"] }), over(signer.public_key(), &says.key)];
        self.answer("/keys", 200, json!({ "keys": keys }));
        let user = over(json!({ "sub": subject }), &says.user_info);
        let user = if says.signs_user_info { signer.token(&header, &user) } else { user.to_string() };
        self.answer("/user", says.user_info_status.unwrap_or(200), user);

        let back = browser.get(&format!("/oidc/callback?code=code&state={}", asked["state"])).await;
        let account = browser.get("/account/export").await;
        if back.status != 303 {
            account.expect(303);
            return Err(back.status.as_u16());
        }
        let verifier = self.exchange.lock().unwrap().token_request["code_verifier"].clone();
        assert!(verifier.len() >= 43 && base64(token::hash(&verifier)) == asked["code_challenge"]);
        let [login, name] =
            ["login", "name"].map(|key| account.json()["account"][key].as_str().unwrap().to_owned());
        Ok(format!("{login} ({name})"))
    }

    fn answer(&self, path: &'static str, status: u16, body: impl ToString) {
        self.exchange.lock().unwrap().replies.insert(path, (status.try_into().unwrap(), body.to_string()));
    }
}

async fn reply(
    State(exchange): State<Arc<Mutex<Exchange>>>,
    uri: Uri,
    headers: HeaderMap,
    body: String,
) -> (StatusCode, String) {
    let mut exchange = exchange.lock().unwrap();
    let authorization = headers.get("authorization").map(|value| value.to_str().unwrap().to_owned());
    match uri.path() {
        "/token" => {
            let header = authorization.map(|value| ("authorization".to_owned(), value));
            exchange.token_request =
                form_urlencoded::parse(body.as_bytes()).into_owned().chain(header).collect();
        }
        "/user" => assert_eq!(authorization.unwrap(), "Bearer access"),
        _ => {}
    }
    exchange.replies[uri.path()].clone()
}

fn over(mut sound: Value, changes: &Value) -> Value {
    let fields = sound.as_object_mut().unwrap();
    fields.extend(changes.as_object().cloned().unwrap_or_default());
    fields.retain(|_, value| !value.is_null());
    sound
}
