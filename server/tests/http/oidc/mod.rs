//! Company sign-in: the checks of an ID token, providers' habits, and which account a person gets.

mod provider;
mod signer;

use provider::{Company, Says};
use serde_json::{Value, json};
use signer::{CLIENT_SECRET, base64};
use txlab::clock::{DAY, HOUR, now};

const REFUSED: Result<String, u16> = Err(502);

fn opens(account: &str) -> Result<String, u16> {
    Ok(account.to_owned())
}

fn with_other_subject(token: String) -> String {
    use base64::Engine;
    let payload = token.split('.').nth(1).unwrap();
    let bytes = base64::engine::general_purpose::URL_SAFE_NO_PAD.decode(payload).unwrap();
    let mut claims: Value = serde_json::from_slice(&bytes).unwrap();
    claims["sub"] = "someone else".into();
    token.replace(payload, &base64(claims.to_string()))
}

#[tokio::test]
async fn every_algorithm_verifies_a_true_token_and_no_altered_one() {
    let company = Company::new(&[]).await;
    for algorithm in "RS256 RS384 RS512 PS256 PS384 PS512 ES256 ES384 EdDSA HS256 HS384 HS512".split(' ') {
        // With no user info, only the signature can give a change of subject away.
        let says = || Says { algorithm: Some(algorithm), user_info_status: Some(401), ..Says::default() };
        assert!(company.sign_in(says()).await.is_ok(), "{algorithm}");
        let altered = Says { tamper: Some(with_other_subject), ..says() };
        assert_eq!(company.sign_in(altered).await, REFUSED, "{algorithm}");
    }
}

/// The numbers are the steps of OpenID Connect Core 1.0, section 3.1.3.7.
#[tokio::test]
async fn a_token_that_fails_any_check_signs_nobody_in() {
    let company = Company::new(&[]).await;
    let (claims, sound) = (Says::claims, Says::default);
    for (check, says) in [
        ("1: encrypted", Says { tamper: Some(|token| token + ".a.b"), ..sound() }),
        ("2: another issuer", claims(json!({ "iss": "https://other.test/" }))),
        ("2: no issuer", claims(json!({ "iss": null }))),
        ("2: discovered", Says { metadata: json!({ "issuer": "https://other.test/" }), ..sound() }),
        ("3: another audience", claims(json!({ "aud": "other" }))),
        ("3: no audience", claims(json!({ "aud": [] }))),
        ("3: an untrusted audience", claims(json!({ "aud": ["txlab", "other"], "azp": "txlab" }))),
        ("4, 5: another party", claims(json!({ "azp": "other" }))),
        ("6: an unknown key", Says { header: json!({ "kid": "other" }), ..sound() }),
        ("6: another key", Says { key: signer::Signer::new("ES256").public_key(), ..sound() }),
        ("6: a key for encryption", Says { key: json!({ "use": "enc" }), ..sound() }),
        ("6: a key for another algorithm", Says { key: json!({ "alg": "ES384" }), ..sound() }),
        ("6: an unknown extension", Says { header: json!({ "crit": ["b64"] }), ..sound() }),
        ("6: no signature", Says { algorithm: Some("none"), ..sound() }),
        (
            "7: not the default",
            Says { metadata: json!({ "id_token_signing_alg_values_supported": null }), ..sound() },
        ),
        ("9: expired", claims(json!({ "exp": now() - HOUR }))),
        ("9: no expiry", claims(json!({ "exp": null }))),
        ("10: issued long ago", claims(json!({ "iat": now() - 2 * DAY }))),
        ("10: issued in the future", claims(json!({ "iat": now() + 2 * DAY }))),
        ("10: no time of issue", claims(json!({ "iat": null }))),
        ("11: another nonce", claims(json!({ "nonce": "other" }))),
        ("11: no nonce", claims(json!({ "nonce": null }))),
        ("not valid yet", claims(json!({ "nbf": now() + HOUR }))),
        ("no subject", claims(json!({ "sub": "" }))),
        ("no token", Says { tokens: json!({ "id_token": null }), ..sound() }),
        ("user info of another", Says { user_info: json!({ "sub": "other" }), ..sound() }),
    ] {
        assert_eq!(company.sign_in(says).await, REFUSED, "{check}");
    }
    assert_eq!(company.site.count("SELECT count(*) FROM people").await, 0);

    for secret in ["", "another secret"] {
        let says = Says { algorithm: Some("HS256"), ..sound() };
        assert_eq!(Company::with_secret(secret, &[]).await.sign_in(says).await, REFUSED, "8: {secret:?}");
    }
}

#[tokio::test]
async fn what_providers_do_differently_is_accepted() {
    let company = Company::new(&["--oidc-trusted-audiences", "project, api"]).await;
    let (claims, sound) = (Says::claims, Says::default);
    for (habit, says) in [
        ("trusted audiences", claims(json!({ "aud": ["project", "txlab", "api"], "azp": "txlab" }))),
        ("a clock a little off", claims(json!({ "exp": now() - 30, "nbf": now() + 30 }))),
        (
            "times as a fraction and a string",
            claims(json!({ "exp": now() as f64 + 60.5, "iat": now().to_string() })),
        ),
        ("unused claims of odd types", claims(json!({ "amr": "pwd", "updated_at": "today", "acr": 1 }))),
        ("a lifetime as a string", Says { tokens: json!({ "expires_in": "3600" }), ..sound() }),
        ("no key id", Says { header: json!({ "kid": null }), ..sound() }),
        ("no user info", Says { metadata: json!({ "userinfo_endpoint": null }), ..sound() }),
    ] {
        assert!(company.sign_in(says).await.is_ok(), "{habit}");
    }
    assert_eq!(company.sign_in(claims(json!({ "aud": "project" }))).await, REFUSED);
}

#[tokio::test]
async fn the_client_proves_itself_as_the_provider_asks() {
    let proof = async |secret: &str, methods: Value| {
        let company = Company::with_secret(secret, &[]).await;
        let metadata = json!({ "token_endpoint_auth_methods_supported": methods });
        company.sign_in(Says { metadata, ..Says::default() }).await.unwrap();
        let request = &company.exchange.lock().unwrap().token_request;
        ["authorization", "client_id", "client_secret"]
            .map(|name| request.get(name).cloned().unwrap_or_default())
    };
    // txlab:a+secret%3A+with%2Bsigns
    assert_eq!(
        proof(CLIENT_SECRET, Value::Null).await,
        ["Basic dHhsYWI6YStzZWNyZXQlM0Erd2l0aCUyQnNpZ25z", "", ""]
    );
    assert_eq!(proof(CLIENT_SECRET, json!(["client_secret_post"])).await, ["", "txlab", CLIENT_SECRET]);
    assert_eq!(proof("", Value::Null).await, ["", "txlab", ""]);
}

#[tokio::test]
async fn only_a_verified_address_opens_the_account_of_that_address() {
    let company = Company::new(&[]).await;
    company.import("li@corp.test").await;
    let sign_in =
        async |claims, user_info| company.sign_in(Says { claims, user_info, ..Says::default() }).await;
    let pretender =
        json!({ "preferred_username": "li@corp.test", "email": "m@corp.test", "email_verified": true });
    assert_eq!(sign_in(pretender, Value::Null).await, opens("m@corp.test (m@corp.test)"));
    assert_eq!(sign_in(json!({ "preferred_username": "li@corp.test" }), Value::Null).await, opens("li (li)"));
    let unverified = json!({ "email": "li@corp.test", "email_verified": "false" });
    assert_eq!(sign_in(unverified, Value::Null).await, opens("li-2 (li-2)"));
    let of_another_address = json!({ "email": "n@corp.test", "email_verified": true });
    assert_eq!(
        sign_in(json!({ "email": "li@corp.test" }), of_another_address).await,
        opens("n@corp.test (n@corp.test)")
    );

    let owner = json!({ "preferred_username": "yan", "email": "Li@corp.test", "email_verified": "true" });
    assert_eq!(sign_in(owner, Value::Null).await, opens("li@corp.test (Imported)"));
}

#[tokio::test]
async fn the_operator_chooses_the_login_claim_or_none() {
    let claims =
        json!({ "preferred_username": "anna", "unique_name": "CORP\\orlova", "upn": "ao@corp.test" });
    for (flags, account) in [
        ([].as_slice(), "anna (Imported)"),
        (&["--oidc-login-claim", "unique_name"], "orlova (Imported)"),
        (&["--oidc-login-claim", "none"], "anna-2 (anna-2)"),
        (&["--oidc-login-claim", "upn"], "anna-2 (anna-2)"),
        (&["--oidc-login-claim", "none", "--oidc-address-claim", "upn"], "ao@corp.test (Imported)"),
    ] {
        let company = Company::new(flags).await;
        for login in ["anna", "orlova", "ao@corp.test"] {
            company.import(login).await;
        }
        assert_eq!(company.sign_in(Says::claims(claims.clone())).await, opens(account), "{flags:?}");
    }
}

#[tokio::test]
async fn user_info_adds_to_the_token_and_takes_nothing_away() {
    let company = Company::new(&[]).await;
    let sign_in = async |claims, status, user_info| {
        company.sign_in(Says { claims, user_info_status: Some(status), user_info, ..Says::default() }).await
    };
    let active_directory = json!({ "upn": "li@corp.test", "given_name": "Ян", "family_name": "Ли" });
    assert_eq!(sign_in(active_directory, 200, Value::Null).await, opens("li@corp.test (Ян Ли)"));
    assert_eq!(
        sign_in(json!({ "unique_name": "CORP\\orlova" }), 401, Value::Null).await,
        opens("orlova (orlova)")
    );
    let more = json!({ "preferred_username": "boris", "name": "Another" });
    assert_eq!(sign_in(json!({ "name": "Борис" }), 200, more).await, opens("boris (Борис)"));

    assert_eq!(
        sign_in(json!({ "preferred_username": "vera" }), 503, Value::Null).await,
        opens("vera (vera)")
    );
    assert_eq!(sign_in(Value::Null, 503, Value::Null).await, REFUSED);

    let user_info = json!({ "preferred_username": "gleb", "name#ru": "Глеб" });
    let signed = Says { user_info, signs_user_info: true, ..Says::default() };
    assert_eq!(company.sign_in(signed).await, opens("gleb (Глеб)"));
}
