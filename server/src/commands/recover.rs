//! `txlab recover`

use crate::{
    Db, Role,
    accounts::{links, people},
    config::DataDir,
    settings,
};
use anyhow::bail;

#[derive(clap::Args)]
pub struct Arguments {
    /// The account's login; a disabled account is enabled
    login: String,

    /// Also make it an administrator
    #[arg(long)]
    admin: bool,

    #[command(flatten)]
    data: DataDir,
}

pub async fn recover(arguments: Arguments) -> anyhow::Result<()> {
    let db = Db::open(&arguments.data.existing_database()?).await?;
    let Some(account) = people::by_login(&db.read, &arguments.login).await? else {
        let mut admins = Vec::new();
        for id in people::admins(&db.read).await? {
            admins.push(people::by_id(&db.read, id).await?.person.login);
        }
        let admins = if admins.is_empty() { "none".to_owned() } else { admins.join(", ") };
        bail!("no account has the login `{}` (administrators: {admins})", arguments.login);
    };
    let id = account.person.id;
    let mut tx = db.begin().await?;
    people::set_disabled(&mut tx, id, false).await?;
    if arguments.admin {
        people::set_role(&mut tx, id, Role::Admin).await?;
    }
    let path = links::for_password(&mut tx, &account, None).await?;
    tx.commit().await?;
    let url = settings::get(&db, settings::URL).await?.unwrap_or_default();
    println!("To set a new password for {}, open this link once: {url}{path}", account.person.login);
    db.close().await;
    Ok(())
}
