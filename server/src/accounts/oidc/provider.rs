//! The conversation with the provider: the authorization code flow with PKCE.

use super::{
    id_token::{Claims, Expected},
    identity::{Identity, Profile},
    signature::{self, BASE64, Key, Trust},
};
use crate::{accounts::token, clock, config::OidcConfig, web::escape_query};
use anyhow::{Context, ensure};
use base64::Engine;
use reqwest::{Certificate, RequestBuilder, StatusCode, header::ACCEPT};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::{path::Path, time::Duration};
use url::Url;

const TIMEOUT: Duration = Duration::from_secs(10);

const MAX_REPLY_BYTES: usize = 1024 * 1024;

pub struct Provider {
    issuer: String,
    client_id: String,
    secret: Option<String>,
    config: OidcConfig,
    http: reqwest::Client,
}

/// What ties the provider's reply to the browser that asked for it.
#[derive(Serialize, Deserialize)]
pub struct Secrets {
    pub state: String,
    nonce: String,
    verifier: String,
}

/// Here and below, only the fields that txlab uses are read, so an oddity in another does no harm.
#[derive(Deserialize)]
struct Metadata {
    issuer: String,
    authorization_endpoint: String,
    token_endpoint: String,
    jwks_uri: String,
    userinfo_endpoint: Option<String>,
    token_endpoint_auth_methods_supported: Option<Vec<String>>,
    id_token_signing_alg_values_supported: Option<Vec<String>>,
    userinfo_signing_alg_values_supported: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Tokens {
    id_token: String,
    access_token: Option<String>,
}

#[derive(Deserialize)]
struct KeySet {
    keys: Vec<Value>,
}

impl Provider {
    /// Does not contact the provider, so the site starts while that is down.
    pub fn configured(config: &OidcConfig) -> anyhow::Result<Option<Self>> {
        let (Some(issuer), Some(client_id)) = (&config.oidc_issuer, &config.oidc_client_id) else {
            return Ok(None);
        };
        Url::parse(issuer).context("--oidc-issuer is not a URL")?;
        let mut http =
            reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).timeout(TIMEOUT);
        if let Some(path) = &config.oidc_ca {
            let roots =
                read_roots(path).with_context(|| format!("cannot read --oidc-ca {}", path.display()))?;
            http = roots.into_iter().fold(http, reqwest::ClientBuilder::add_root_certificate);
        }
        Ok(Some(Self {
            issuer: issuer.clone(),
            client_id: client_id.clone(),
            secret: config.oidc_client_secret.clone().filter(|secret| !secret.is_empty()),
            config: config.clone(),
            http: http.build().context("--oidc-ca holds no usable certificate")?,
        }))
    }

    /// Where to send the browser.
    pub async fn begin(&self, origin: &str) -> anyhow::Result<(String, Secrets)> {
        // RFC 7636 wants a verifier of at least 43 characters.
        let secrets =
            Secrets { state: token::new(), nonce: token::new(), verifier: token::new() + &token::new() };
        let mut url = Url::parse(&self.discover().await?.authorization_endpoint)?;
        url.query_pairs_mut().extend_pairs([
            ("response_type", "code"),
            ("client_id", &self.client_id),
            ("redirect_uri", &callback(origin)),
            ("scope", "openid profile email"),
            ("state", &secrets.state),
            ("nonce", &secrets.nonce),
            ("code_challenge", &BASE64.encode(token::hash(&secrets.verifier))),
            ("code_challenge_method", "S256"),
        ]);
        Ok((url.into(), secrets))
    }

    pub async fn finish(&self, origin: &str, code: String, secrets: Secrets) -> anyhow::Result<Identity> {
        let metadata = self.discover().await?;
        let tokens = self.exchange(&metadata, origin, &code, &secrets.verifier).await?;
        let set: KeySet = json("keys", self.http.get(&metadata.jwks_uri)).await?;
        // A key of a kind that txlab cannot read must not hide the others.
        let keys: Vec<Key> =
            set.keys.into_iter().filter_map(|key| serde_json::from_value(key).ok()).collect();
        let expected = Expected {
            issuer: &self.issuer,
            client_id: &self.client_id,
            trusted_audiences: &self.config.oidc_trusted_audiences,
            nonce: &secrets.nonce,
            now: clock::now(),
        };
        let claims = self
            .signed_claims(&tokens.id_token, &keys, &metadata.id_token_signing_alg_values_supported)
            .and_then(|claims| claims.validate(&expected).map(|()| claims))
            .context("the ID token is refused")?;
        let subject = claims.subject()?.to_owned();

        // Keycloak puts the profile in the token; the standard lets a provider keep it for the user info endpoint.
        let mut profile = Profile { config: &self.config, sources: vec![claims] };
        if let (Some(endpoint), Some(access)) = (&metadata.userinfo_endpoint, &tokens.access_token)
            && !profile.is_complete()
        {
            match self.user_info(endpoint, access, &keys, &metadata).await {
                Ok(Some(more)) => {
                    ensure!(more.subject().ok() == Some(&subject), "the user info is about another subject");
                    profile.sources.push(more);
                }
                Ok(None) => {}
                // A passing fault must not leave someone with a nameless account for good.
                Err(error) if profile.new_login().is_none() => return Err(error),
                Err(error) => tracing::warn!(error = format!("{error:#}"), "cannot read the user info"),
            }
        }
        Ok(profile.identity(&self.issuer, &subject))
    }

    /// Asks anew each time, which keeps up with the provider's changes.
    async fn discover(&self) -> anyhow::Result<Metadata> {
        let url = format!("{}/.well-known/openid-configuration", self.issuer.trim_end_matches('/'));
        let metadata: Metadata = json("configuration", self.http.get(url)).await?;
        ensure!(
            metadata.issuer == self.issuer,
            "the provider calls itself {:?}; give that as --oidc-issuer",
            metadata.issuer
        );
        Ok(metadata)
    }

    async fn exchange(
        &self,
        metadata: &Metadata,
        origin: &str,
        code: &str,
        verifier: &str,
    ) -> anyhow::Result<Tokens> {
        let (mut request, callback) = (self.http.post(&metadata.token_endpoint), callback(origin));
        let mut form = vec![
            ("grant_type", "authorization_code"),
            ("code", code),
            ("redirect_uri", &callback),
            ("code_verifier", verifier),
        ];
        let methods = metadata.token_endpoint_auth_methods_supported.as_ref();
        let takes_basic =
            methods.is_none_or(|methods| methods.iter().any(|each| each == "client_secret_basic"));
        match &self.secret {
            // RFC 6749, section 2.3.1: both are form-encoded first.
            Some(secret) if takes_basic => {
                request = request.basic_auth(escape_query(&self.client_id), Some(escape_query(secret)));
            }
            Some(secret) => form.extend([("client_id", self.client_id.as_str()), ("client_secret", secret)]),
            None => form.push(("client_id", &self.client_id)),
        }
        json("tokens", request.form(&form)).await
    }

    /// `None` if the provider keeps it from this client, as AD FS does.
    async fn user_info(
        &self,
        endpoint: &str,
        access_token: &str,
        keys: &[Key],
        metadata: &Metadata,
    ) -> anyhow::Result<Option<Claims>> {
        let (status, body) = fetch(self.http.get(endpoint).bearer_auth(access_token)).await?;
        if status.is_client_error() && status != StatusCode::TOO_MANY_REQUESTS {
            return Ok(None);
        }
        ensure!(status.is_success(), "{endpoint} replied {status}");
        Ok(Some(match body.trim() {
            json if json.starts_with('{') => serde_json::from_str(json)?,
            token => self.signed_claims(token, keys, &metadata.userinfo_signing_alg_values_supported)?,
        }))
    }

    fn signed_claims(
        &self,
        token: &str,
        keys: &[Key],
        listed: &Option<Vec<String>>,
    ) -> anyhow::Result<Claims> {
        let algorithms = &listed.clone().unwrap_or_else(|| vec!["RS256".to_owned()]);
        let trust = Trust { keys, algorithms, client_secret: self.secret.as_deref() };
        Ok(serde_json::from_slice(&signature::verify(token, &trust)?)?)
    }
}

fn callback(origin: &str) -> String {
    format!("{origin}/oidc/callback")
}

async fn json<T: DeserializeOwned>(what: &str, request: RequestBuilder) -> anyhow::Result<T> {
    const QUOTED_CHARS: usize = 300;
    let (status, body) = fetch(request).await?;
    let start: String = body.chars().take(QUOTED_CHARS).collect();
    ensure!(status.is_success(), "asked for its {what}, the provider replied {status}: {start:?}");
    serde_json::from_str(&body).with_context(|| format!("cannot read the provider's {what}"))
}

async fn fetch(request: RequestBuilder) -> anyhow::Result<(StatusCode, String)> {
    let (mut reply, mut body) = (request.header(ACCEPT, "application/json").send().await?, Vec::new());
    while let Some(piece) = reply.chunk().await? {
        body.extend_from_slice(&piece);
        ensure!(
            body.len() <= MAX_REPLY_BYTES,
            "the reply of {} is over {MAX_REPLY_BYTES} bytes",
            reply.url()
        );
    }
    Ok((reply.status(), encoding_rs::UTF_8.decode(&body).0.into_owned()))
}

/// Windows exports a certificate as DER, or as PEM with a byte order mark.
fn read_roots(path: &Path) -> anyhow::Result<Vec<Certificate>> {
    const DER_SEQUENCE: u8 = 0x30;
    let bytes = std::fs::read(path)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    if bytes.first() == Some(&DER_SEQUENCE) && !text.contains("-----BEGIN") {
        return Ok(vec![Certificate::from_der(&bytes)?]);
    }
    let roots = Certificate::from_pem_bundle(text.as_bytes())?;
    ensure!(!roots.is_empty(), "it holds no certificate");
    Ok(roots)
}
