//! Keys that sign tokens, one for each algorithm.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use ring::{
    hmac,
    rand::SystemRandom,
    rsa::PublicKeyComponents,
    signature::{self, EcdsaKeyPair, Ed25519KeyPair, KeyPair, RsaEncoding, RsaKeyPair},
};
use serde_json::{Value, json};
use std::{process::Command, sync::LazyLock};

pub const CLIENT_SECRET: &str = "a secret: with+signs";

/// ring makes no RSA keys. Versions of OpenSSL differ in the form that they write.
static RSA: LazyLock<RsaKeyPair> = LazyLock::new(|| {
    let command = Command::new("openssl").args(["genpkey", "-algorithm", "RSA", "-outform", "DER"]).output();
    let der = command.expect("this test needs the openssl program").stdout;
    RsaKeyPair::from_der(&der).or_else(|_| RsaKeyPair::from_pkcs8(&der)).unwrap()
});

pub fn base64(bytes: impl AsRef<[u8]>) -> String {
    URL_SAFE_NO_PAD.encode(bytes)
}

pub enum Signer {
    Rsa(&'static dyn RsaEncoding),
    Ecdsa(&'static str, EcdsaKeyPair),
    Edwards(Ed25519KeyPair),
    Secret(hmac::Key),
    Nobody,
}

impl Signer {
    pub fn new(algorithm: &str) -> Self {
        let random = SystemRandom::new();
        let ecdsa = |curve, algorithm| {
            let key = EcdsaKeyPair::generate_pkcs8(algorithm, &random).unwrap();
            Self::Ecdsa(curve, EcdsaKeyPair::from_pkcs8(algorithm, key.as_ref(), &random).unwrap())
        };
        let secret = |algorithm| Self::Secret(hmac::Key::new(algorithm, CLIENT_SECRET.as_bytes()));
        match algorithm {
            "RS256" => Self::Rsa(&signature::RSA_PKCS1_SHA256),
            "RS384" => Self::Rsa(&signature::RSA_PKCS1_SHA384),
            "RS512" => Self::Rsa(&signature::RSA_PKCS1_SHA512),
            "PS256" => Self::Rsa(&signature::RSA_PSS_SHA256),
            "PS384" => Self::Rsa(&signature::RSA_PSS_SHA384),
            "PS512" => Self::Rsa(&signature::RSA_PSS_SHA512),
            "ES256" => ecdsa("P-256", &signature::ECDSA_P256_SHA256_FIXED_SIGNING),
            "ES384" => ecdsa("P-384", &signature::ECDSA_P384_SHA384_FIXED_SIGNING),
            "EdDSA" => {
                Self::Edwards(Ed25519KeyPair::from_seed_unchecked(&rand::random::<[u8; 32]>()).unwrap())
            }
            "HS256" => secret(hmac::HMAC_SHA256),
            "HS384" => secret(hmac::HMAC_SHA384),
            "HS512" => secret(hmac::HMAC_SHA512),
            _ => Self::Nobody,
        }
    }

    pub fn public_key(&self) -> Value {
        match self {
            Self::Rsa(_) => {
                let PublicKeyComponents::<Vec<u8>> { n, e } = RSA.public().into();
                // With the zero byte that Java puts first.
                json!({ "kid": "key", "kty": "RSA", "n": base64([vec![0], n].concat()), "e": base64(e) })
            }
            Self::Ecdsa(curve, key) => {
                let point = &key.public_key().as_ref()[1..];
                let (x, y) = point.split_at(point.len() / 2);
                json!({ "kid": "key", "kty": "EC", "crv": curve, "x": base64(x), "y": base64(y) })
            }
            Self::Edwards(key) => {
                json!({ "kid": "key", "kty": "OKP", "crv": "Ed25519", "x": base64(key.public_key()) })
            }
            Self::Secret(_) | Self::Nobody => json!({}),
        }
    }

    pub fn token(&self, header: &Value, claims: &Value) -> String {
        let (signed, random) =
            ([header, claims].map(|part| base64(part.to_string())).join("."), SystemRandom::new());
        let signature = match self {
            Self::Rsa(encoding) => {
                let mut signature = vec![0; RSA.public().modulus_len()];
                RSA.sign(*encoding, &random, signed.as_bytes(), &mut signature).unwrap();
                base64(signature)
            }
            Self::Ecdsa(_, key) => base64(key.sign(&random, signed.as_bytes()).unwrap()),
            Self::Edwards(key) => base64(key.sign(signed.as_bytes())),
            Self::Secret(key) => base64(hmac::sign(key, signed.as_bytes())),
            Self::Nobody => String::new(),
        };
        format!("{signed}.{signature}")
    }
}
