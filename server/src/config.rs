//! The settings of `txlab serve`.

use anyhow::{Context, bail};
use std::{
    fs::{DirBuilder, File, TryLockError},
    path::PathBuf,
};
use url::Url;

#[derive(Clone, clap::Args)]
pub struct DataDir {
    /// The folder that holds the database
    #[arg(id = "data", long = "data", env = "TXLAB_DATA", value_name = "DIR", default_value = "txlab-data")]
    pub path: PathBuf,
}

impl DataDir {
    pub fn database(&self) -> PathBuf {
        self.path.join("txlab.db")
    }

    pub fn existing_database(&self) -> anyhow::Result<PathBuf> {
        if !self.database().is_file() {
            bail!("there is no database in {}; name the server's folder with --data", self.path.display());
        }
        Ok(self.database())
    }

    /// Only its owner may read it, because it holds password hashes.
    pub fn create(&self) -> anyhow::Result<()> {
        let mut folder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut folder, 0o700);
        folder
            .recursive(true)
            .create(&self.path)
            .with_context(|| format!("cannot create {}", self.path.display()))
    }

    /// Keeps a second server, or a restore, out of the folder until the file is dropped.
    pub fn lock(&self) -> anyhow::Result<File> {
        self.create()?;
        let path = self.path.join("txlab.lock");
        let file = File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => {
                bail!(
                    "another txlab is using {}; stop it first, or choose another --data",
                    self.path.display()
                )
            }
            locked => locked.map(|()| file).with_context(|| format!("cannot lock {}", path.display())),
        }
    }
}

#[derive(Clone, clap::Parser)]
pub struct Config {
    /// The address to listen on
    #[arg(long, env = "TXLAB_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:8080")]
    pub listen: String,

    #[command(flatten)]
    pub data: DataDir,

    /// A folder of your own tracks, served beside the built-in ones and reloaded on change
    #[arg(long, env = "TXLAB_LESSONS", value_name = "DIR")]
    pub lessons: Option<PathBuf>,

    /// Serve only the tracks of --lessons and of the web editor
    #[arg(long, env = "TXLAB_NO_BUILT_IN", requires = "lessons")]
    pub no_built_in: bool,

    /// The address that people open, such as https://txlab.example.com
    #[arg(long, env = "TXLAB_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    pub public_url: Option<String>,

    /// Take the client's address from the last entry of X-Forwarded-For
    #[arg(long, env = "TXLAB_BEHIND_PROXY")]
    pub behind_proxy: bool,

    /// Close a connection whose client has sent or read nothing for this long
    #[arg(long, env = "TXLAB_CLIENT_TIMEOUT", value_name = "SECONDS", default_value_t = 30)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub client_timeout: u16,

    /// Keep at most this many connections; past it, the address that has the most loses its idlest
    #[arg(long, env = "TXLAB_MAX_CONNECTIONS", value_name = "COUNT", default_value_t = 2048)]
    #[arg(value_parser = clap::value_parser!(u16).range(16..))]
    pub max_connections: u16,

    /// Delete a guest's work after this many days without a visit
    #[arg(long, env = "TXLAB_GUEST_DAYS", value_name = "DAYS", default_value_t = 90)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    pub guest_days: u16,

    /// The form of the log on standard error; TXLAB_LOG sets its level
    #[arg(long, env = "TXLAB_LOG_FORMAT", value_enum, default_value_t)]
    pub log_format: LogFormat,

    #[command(flatten)]
    pub oidc: OidcConfig,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum LogFormat {
    #[default]
    Text,
    Json,
}

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Sign-in by OpenID Connect")]
pub struct OidcConfig {
    /// The provider, such as https://sso.example.com/realms/main
    #[arg(long, env = "TXLAB_OIDC_ISSUER", value_name = "URL", requires = "oidc_client_id")]
    pub oidc_issuer: Option<String>,

    /// The id under which the provider knows txlab
    #[arg(long, env = "TXLAB_OIDC_CLIENT_ID", value_name = "ID", requires = "oidc_issuer")]
    pub oidc_client_id: Option<String>,

    /// The client's secret; leave it out for a public client
    #[arg(long, env = "TXLAB_OIDC_CLIENT_SECRET", value_name = "SECRET", hide_env_values = true)]
    pub oidc_client_secret: Option<String>,

    /// A PEM or DER file with the certificates of a private authority to trust
    #[arg(long, env = "TXLAB_OIDC_CA", value_name = "FILE", requires = "oidc_issuer")]
    pub oidc_ca: Option<PathBuf>,

    /// The claim that opens the imported account with that login, or `none`; it never matches an address
    #[arg(long, env = "TXLAB_OIDC_LOGIN_CLAIM", value_name = "CLAIM", default_value = "preferred_username")]
    pub oidc_login_claim: String,

    /// A claim to take as a verified address, such as `upn`; people must be unable to change it themselves
    #[arg(long, env = "TXLAB_OIDC_ADDRESS_CLAIM", value_name = "CLAIM")]
    pub oidc_address_claim: Option<String>,

    /// Audiences that an ID token may name beside the client's id, separated by commas
    #[arg(long, env = "TXLAB_OIDC_TRUSTED_AUDIENCES", value_name = "IDS", value_delimiter = ',')]
    pub oidc_trusted_audiences: Vec<String>,
}

/// A URL reduced to the form that browsers send in `Origin`.
pub fn origin(text: &str) -> Result<String, String> {
    match Url::parse(text) {
        Ok(url) if matches!(url.scheme(), "http" | "https") && url.path() == "/" => {
            Ok(url.origin().ascii_serialization())
        }
        _ => Err("give a scheme and a host with no path, such as https://txlab.example.com".to_owned()),
    }
}
