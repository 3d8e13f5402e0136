//! Verifies a signed token in the compact form of RFC 7515, with the algorithms of RFC 7518 and RFC 8037.

use anyhow::{Context, bail, ensure};
use base64::{
    Engine, alphabet,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};
use ring::{
    hmac,
    signature::{self as ring_signature, RsaParameters, RsaPublicKeyComponents, UnparsedPublicKey},
};
use serde::Deserialize;

/// Some providers pad the numbers of their keys.
pub const BASE64: GeneralPurpose = GeneralPurpose::new(
    &alphabet::URL_SAFE,
    GeneralPurposeConfig::new()
        .with_encode_padding(false)
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

/// What a signature is checked against.
pub struct Trust<'a> {
    pub keys: &'a [Key],
    /// Those that the provider says it signs with.
    pub algorithms: &'a [String],
    pub client_secret: Option<&'a str>,
}

/// A public key, as RFC 7517 writes it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Key {
    kty: String,
    kid: Option<String>,
    alg: Option<String>,
    #[serde(rename = "use")]
    usage: Option<String>,
    crv: String,
    n: String,
    e: String,
    x: String,
    y: String,
}

#[derive(Deserialize)]
struct Header {
    alg: String,
    kid: Option<String>,
    crit: Option<Vec<String>>,
}

enum Algorithm {
    Rsa(&'static RsaParameters),
    Curve(&'static str, &'static dyn ring_signature::VerificationAlgorithm),
    Secret(hmac::Algorithm),
}

impl Algorithm {
    fn named(name: &str) -> Option<Self> {
        use ring_signature::*;
        Some(match name {
            // Old installations still have keys of 1,024 bits.
            "RS256" => Self::Rsa(&RSA_PKCS1_1024_8192_SHA256_FOR_LEGACY_USE_ONLY),
            "RS384" => Self::Rsa(&RSA_PKCS1_2048_8192_SHA384),
            "RS512" => Self::Rsa(&RSA_PKCS1_1024_8192_SHA512_FOR_LEGACY_USE_ONLY),
            "PS256" => Self::Rsa(&RSA_PSS_2048_8192_SHA256),
            "PS384" => Self::Rsa(&RSA_PSS_2048_8192_SHA384),
            "PS512" => Self::Rsa(&RSA_PSS_2048_8192_SHA512),
            "ES256" => Self::Curve("P-256", &ECDSA_P256_SHA256_FIXED),
            "ES384" => Self::Curve("P-384", &ECDSA_P384_SHA384_FIXED),
            "EdDSA" | "Ed25519" => Self::Curve("Ed25519", &ED25519),
            "HS256" => Self::Secret(hmac::HMAC_SHA256),
            "HS384" => Self::Secret(hmac::HMAC_SHA384),
            "HS512" => Self::Secret(hmac::HMAC_SHA512),
            _ => return None,
        })
    }
}

/// The token's payload, if the provider signed it.
pub fn verify(token: &str, trust: &Trust<'_>) -> anyhow::Result<Vec<u8>> {
    let [header, payload, signature] = token.split('.').collect::<Vec<_>>()[..] else {
        bail!("it is not a signed token; if the provider encrypts tokens, turn that off for this client");
    };
    let signed = &token.as_bytes()[..header.len() + 1 + payload.len()];
    let signature = BASE64.decode(signature)?;
    let Header { alg, kid, crit } = serde_json::from_slice(&BASE64.decode(header)?)?;
    ensure!(crit.is_none(), "it needs extensions that txlab lacks: {crit:?}");
    ensure!(
        trust.algorithms.contains(&alg),
        "its algorithm {alg:?} is not among those that the provider lists"
    );
    let algorithm =
        Algorithm::named(&alg).with_context(|| format!("its algorithm {alg:?} is not supported"))?;
    let is_genuine = if let Algorithm::Secret(algorithm) = algorithm {
        let secret = trust.client_secret.context("it is signed with a client secret, and none is set")?;
        hmac::verify(&hmac::Key::new(algorithm, secret.as_bytes()), signed, &signature).is_ok()
    } else {
        let may_have_signed = |key: &&Key| {
            (kid.is_none() || key.kid == kid)
                && key.alg.as_ref().is_none_or(|own| *own == alg)
                && key.usage.as_ref().is_none_or(|usage| usage == "sig")
        };
        trust
            .keys
            .iter()
            .filter(may_have_signed)
            .any(|key| key.verify(&algorithm, signed, &signature).is_some())
    };
    ensure!(is_genuine, "its signature ({alg}) matches no key of the provider");
    Ok(BASE64.decode(payload)?)
}

impl Key {
    fn verify(&self, algorithm: &Algorithm, signed: &[u8], signature: &[u8]) -> Option<()> {
        const UNCOMPRESSED_POINT: u8 = 4;
        let bytes = |text: &str| BASE64.decode(text).ok();
        match (algorithm, self.kty.as_str()) {
            (Algorithm::Rsa(parameters), "RSA") => {
                // Java writes a zero byte before a number whose top bit is set.
                let number =
                    |text| Some(bytes(text)?.into_iter().skip_while(|byte| *byte == 0).collect::<Vec<_>>());
                let key = RsaPublicKeyComponents { n: number(&self.n)?, e: number(&self.e)? };
                key.verify(parameters, signed, signature).ok()
            }
            (Algorithm::Curve(curve, algorithm), "EC" | "OKP") if *curve == self.crv => {
                let point = match self.kty.as_str() {
                    "EC" => [vec![UNCOMPRESSED_POINT], bytes(&self.x)?, bytes(&self.y)?].concat(),
                    _ => bytes(&self.x)?,
                };
                UnparsedPublicKey::new(*algorithm, point).verify(signed, signature).ok()
            }
            _ => None,
        }
    }
}
