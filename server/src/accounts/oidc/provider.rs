//! The conversation with the provider: the authorization code flow with PKCE.

use crate::config::OidcConfig;
use anyhow::{Context, ensure};
use openidconnect::{
    AuthType, AuthorizationCode, ClientId, ClientSecret, CsrfToken, EndpointMaybeSet, EndpointNotSet,
    EndpointSet, IssuerUrl, Nonce, OAuth2TokenResponse, PkceCodeChallenge, PkceCodeVerifier, RedirectUrl,
    Scope, TokenResponse,
    core::{
        CoreAuthenticationFlow, CoreClient, CoreClientAuthMethod, CoreProviderMetadata, CoreUserInfoClaims,
    },
    reqwest::{self, Certificate},
};
use serde::{Deserialize, Serialize};
use std::{path::Path, time::Duration};

const TIMEOUT: Duration = Duration::from_secs(10);

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

pub struct Provider {
    issuer: IssuerUrl,
    client_id: ClientId,
    secret: Option<ClientSecret>,
    http: reqwest::Client,
}

/// What ties the provider's reply to the browser that asked for it.
#[derive(Serialize, Deserialize)]
pub struct Secrets {
    pub state: String,
    nonce: String,
    verifier: String,
}

pub struct Identity {
    pub issuer: String,
    pub subject: String,
    pub username: Option<String>,
    /// Only one that the provider has verified.
    pub email: Option<String>,
    pub name: Option<String>,
}

impl Provider {
    /// Does not contact the provider, so the site starts while that is down.
    pub fn configured(config: &OidcConfig) -> anyhow::Result<Option<Self>> {
        let (Some(issuer), Some(client_id)) = (&config.oidc_issuer, &config.oidc_client_id) else {
            return Ok(None);
        };
        let mut http =
            reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).timeout(TIMEOUT);
        if let Some(path) = &config.oidc_ca {
            let roots =
                read_roots(path).with_context(|| format!("cannot read --oidc-ca {}", path.display()))?;
            http = roots.into_iter().fold(http, reqwest::ClientBuilder::add_root_certificate);
        }
        Ok(Some(Self {
            issuer: IssuerUrl::new(issuer.clone()).context("--oidc-issuer is not a URL")?,
            client_id: ClientId::new(client_id.clone()),
            secret: config
                .oidc_client_secret
                .clone()
                .filter(|secret| !secret.is_empty())
                .map(ClientSecret::new),
            http: http.build().context("--oidc-ca holds no usable certificate")?,
        }))
    }

    /// Asks anew each time, which keeps up with the provider's changes of keys.
    async fn client(&self, origin: &str) -> anyhow::Result<Client> {
        let metadata = CoreProviderMetadata::discover_async(self.issuer.clone(), &self.http).await?;
        let methods = metadata.token_endpoint_auth_methods_supported();
        let takes_basic =
            methods.is_none_or(|methods| methods.contains(&CoreClientAuthMethod::ClientSecretBasic));
        Ok(CoreClient::from_provider_metadata(metadata, self.client_id.clone(), self.secret.clone())
            .set_auth_type(if takes_basic { AuthType::BasicAuth } else { AuthType::RequestBody })
            .set_redirect_uri(RedirectUrl::new(format!("{origin}/oidc/callback"))?))
    }

    /// Where to send the browser.
    pub async fn begin(&self, origin: &str) -> anyhow::Result<(String, Secrets)> {
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let client = self.client(origin).await?;
        let (url, state, nonce) = client
            .authorize_url(
                CoreAuthenticationFlow::AuthorizationCode,
                CsrfToken::new_random,
                Nonce::new_random,
            )
            .add_scopes(["profile", "email"].map(|scope| Scope::new(scope.to_owned())))
            .set_pkce_challenge(challenge)
            .url();
        let secrets = Secrets {
            state: state.into_secret(),
            nonce: nonce.secret().clone(),
            verifier: verifier.into_secret(),
        };
        Ok((url.into(), secrets))
    }

    pub async fn finish(&self, origin: &str, code: String, secrets: Secrets) -> anyhow::Result<Identity> {
        let client = self.client(origin).await?;
        let exchange = client.exchange_code(AuthorizationCode::new(code))?;
        let tokens = exchange
            .set_pkce_verifier(PkceCodeVerifier::new(secrets.verifier))
            .request_async(&self.http)
            .await?;
        let token = tokens.id_token().context("the provider sent no ID token")?;
        let claims = token.claims(&client.id_token_verifier(), &Nonce::new(secrets.nonce))?;

        macro_rules! identity {
            ($claims:expr) => {
                Identity {
                    issuer: self.issuer.to_string(),
                    subject: $claims.subject().to_string(),
                    username: $claims.preferred_username().map(|name| name.to_string()),
                    email: $claims
                        .email()
                        .filter(|_| $claims.email_verified() == Some(true))
                        .map(|email| email.to_string()),
                    name: $claims
                        .name()
                        .and_then(|names| names.iter().next())
                        .map(|(_, name)| name.to_string()),
                }
            };
        }
        // Keycloak puts the profile in the token; the standard lets a provider keep it for the user info endpoint.
        if claims.preferred_username().is_none()
            && let Ok(request) =
                client.user_info(tokens.access_token().clone(), Some(claims.subject().clone()))
        {
            let profile: CoreUserInfoClaims = request.request_async(&self.http).await?;
            return Ok(identity!(profile));
        }
        Ok(identity!(claims))
    }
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
