//! The `base` of a PHP setup.

use serde::Deserialize;
use std::collections::BTreeMap;
use txlab_base::Message;
use txlab_explore::world::{Halt, HaltKind};
use txlab_sql::{Engine, Isolation};

const MAX_CONNECTIONS: usize = 4;

/// The tables of a base that declares none.
const TRAINING_SCHEMA: &str = "
    CREATE TABLE shop_product (ID INT PRIMARY KEY AUTO_INCREMENT, NAME VARCHAR(100) NOT NULL, PRICE INT NOT NULL DEFAULT 0, STOCK INT NOT NULL DEFAULT 0);
    CREATE TABLE shop_order (ID INT PRIMARY KEY AUTO_INCREMENT, PRODUCT_ID INT NOT NULL, QUANTITY INT NOT NULL);
    INSERT INTO shop_product (NAME, PRICE, STOCK) VALUES ('Desk', 100, 10), ('Chair', 50, 20);";
const TRAINING_ORM: [(&str, &str, &[&str]); 2] =
    [("ProductTable", "shop_product", &["NAME"]), ("OrderTable", "shop_order", &["PRODUCT_ID", "QUANTITY"])];

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Base {
    pub engine: Engine,
    pub isolation: Option<Isolation>,
    schema: Option<String>,
    pub lock_timeout: Option<u32>,
    /// False for the kernel before 22.200.0, which has no level counter.
    pub nesting: bool,
    /// With `default` first, once it has been read.
    pub connections: Vec<String>,
    pub external_seconds: u32,
    pub http_status: u16,
    pub http_body: String,
    orm: BTreeMap<String, Entity>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entity {
    table: String,
    primary: Option<String>,
    #[serde(default)]
    required: Vec<String>,
    connection: Option<String>,
}

impl Default for Base {
    fn default() -> Self {
        Self {
            engine: Engine::InnoDb,
            isolation: None,
            schema: None,
            lock_timeout: None,
            nesting: true,
            connections: Vec::new(),
            external_seconds: 3,
            http_status: 200,
            http_body: "{}".into(),
            orm: BTreeMap::new(),
        }
    }
}

fn wrong(message: Message) -> Halt {
    Halt { kind: HaltKind::Setup, message, place: None }
}

impl Base {
    pub fn read(json: &serde_json::Value) -> Result<Self, Halt> {
        let mut base = Option::<Self>::deserialize(json)
            .map_err(|error| wrong(Message::new("bitrix-bad-base").with("reason", error.to_string())))?
            .unwrap_or_default();
        base.connections.retain(|name| name != "default");
        base.connections.insert(0, "default".into());
        if base.connections.len() > MAX_CONNECTIONS {
            return Err(wrong(Message::new("bitrix-too-many-connections").with("limit", MAX_CONNECTIONS)));
        }
        for (class, table, required) in TRAINING_ORM.into_iter().filter(|_| base.schema.is_none()) {
            let required = required.iter().map(|&field| field.into()).collect();
            base.orm.entry(format!("Shop\\{class}")).or_insert(Entity {
                table: table.into(),
                required,
                ..Entity::default()
            });
        }
        for (class, entity) in &base.orm {
            let mut names = [class, &entity.table]
                .into_iter()
                .chain(&entity.primary)
                .chain(&entity.required)
                .chain(&entity.connection);
            let is_name = |name: &str| {
                !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '\\'))
            };
            if let Some(name) = names.find(|name| !is_name(name)) {
                return Err(wrong(Message::new("bitrix-bad-name").with("name", name.as_str())));
            }
        }
        Ok(base)
    }

    pub fn schema(&self) -> &str {
        self.schema.as_deref().unwrap_or(TRAINING_SCHEMA)
    }

    /// A file of PHP with a class for each entry of `orm`.
    pub fn orm_classes(&self) -> String {
        let class = |(name, entity): (&String, &Entity)| {
            let (namespace, class) = name
                .trim_start_matches('\\')
                .rsplit_once('\\')
                .unwrap_or(("", name.trim_start_matches('\\')));
            let (table, primary) = (&entity.table, entity.primary.as_deref().unwrap_or("ID"));
            let connection = entity.connection.as_deref().unwrap_or("default");
            let required: String = entity.required.iter().map(|field| format!("'{field}', ")).collect();
            format!(
                "namespace {namespace} {{ class {class} extends \\Txlab\\DeclaredTable {{ const TABLE = '{table}', \
                 PRIMARY = '{primary}', CONNECTION = '{connection}', REQUIRED = [{required}]; }} }}\n"
            )
        };
        self.orm.iter().map(class).collect()
    }
}
