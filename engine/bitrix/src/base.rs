//! The `base` of a PHP setup.

use serde::Deserialize;
use std::collections::BTreeMap;
use txlab_base::{Message, name};
use txlab_explore::{
    setup::Setup,
    world::{Halt, HaltKind},
};
use txlab_sql::{Engine, Isolation};

const MAX_CONNECTIONS: usize = 4;

/// The tables of a base that declares none.
const TRAINING_SCHEMA: &str = "
    CREATE TABLE shop_product (ID INT PRIMARY KEY AUTO_INCREMENT, NAME VARCHAR(100) NOT NULL, PRICE INT NOT NULL DEFAULT 0, STOCK INT NOT NULL DEFAULT 0);
    CREATE TABLE shop_order (ID INT PRIMARY KEY AUTO_INCREMENT, PRODUCT_ID INT NOT NULL, QUANTITY INT NOT NULL);
    INSERT INTO shop_product (NAME, PRICE, STOCK) VALUES ('Desk', 100, 10), ('Chair', 50, 20);";
const TRAINING_ORM: [(&str, &str, &[&str]); 2] =
    [("ProductTable", "shop_product", &["NAME"]), ("OrderTable", "shop_order", &["PRODUCT_ID", "QUANTITY"])];
const TRAINING_ELEMENTS: &str = "
    INSERT INTO b_iblock_element (IBLOCK_ID, NAME, CODE, XML_ID) VALUES (1, 'Desk', 'desk', '1'), (1, 'Chair', 'chair', '2');
    INSERT INTO b_iblock_element_property (IBLOCK_ELEMENT_ID, IBLOCK_PROPERTY_ID, VALUE)
        VALUES (1, 1, '100'), (1, 2, '10'), (2, 1, '50'), (2, 2, '20');";
const TRAINING_HIGHLOAD: &str =
    "CREATE TABLE shop_bonus (ID INT PRIMARY KEY AUTO_INCREMENT, UF_CUSTOMER TEXT, UF_POINTS INT);";

const IBLOCK_TABLES: &str = "
    CREATE TABLE b_iblock_element (ID INT PRIMARY KEY AUTO_INCREMENT, IBLOCK_ID INT NOT NULL, NAME VARCHAR(255) NOT NULL,
        CODE VARCHAR(255), XML_ID VARCHAR(255), ACTIVE CHAR(1) NOT NULL DEFAULT 'Y', SORT INT NOT NULL DEFAULT 500, PREVIEW_TEXT TEXT, DETAIL_TEXT TEXT);
    CREATE TABLE b_iblock_element_property (ID INT PRIMARY KEY AUTO_INCREMENT, IBLOCK_ELEMENT_ID INT NOT NULL, IBLOCK_PROPERTY_ID INT NOT NULL, VALUE TEXT NOT NULL);
    CREATE INDEX ix_iblock_element_property_1 ON b_iblock_element_property (IBLOCK_ELEMENT_ID, IBLOCK_PROPERTY_ID);";
const MAIL_QUEUE: &str = "CREATE TABLE IF NOT EXISTS b_event (ID INT PRIMARY KEY AUTO_INCREMENT, EVENT_NAME VARCHAR(255), LID VARCHAR(255), C_FIELDS TEXT)";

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
    pub orm: BTreeMap<String, Entity>,
    pub iblocks: Vec<Iblock>,
    pub highload: Vec<HighloadBlock>,
    #[serde(skip)]
    has_mail_queue: bool,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entity {
    pub table: String,
    pub primary: Option<String>,
    #[serde(default)]
    pub required: Vec<String>,
    pub connection: Option<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Iblock {
    /// Their codes. They are numbered from 1, through all the blocks.
    pub properties: Vec<String>,
    pub required: Vec<String>,
    pub unique_code: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HighloadBlock {
    pub name: String,
    pub table: String,
    #[serde(default)]
    pub required: Vec<String>,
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
            iblocks: Vec::new(),
            highload: Vec::new(),
            has_mail_queue: false,
        }
    }
}

fn wrong(message: Message) -> Halt {
    Halt { kind: HaltKind::Setup, message, place: None }
}

impl Base {
    pub fn read(setup: &Setup) -> Result<Self, Halt> {
        let mut base = Option::<Self>::deserialize(&setup.base)
            .map_err(|error| wrong(Message::new("bitrix-bad-base").with("reason", error.to_string())))?
            .unwrap_or_default();
        base.connections.retain(|name| name != "default");
        base.connections.insert(0, "default".into());
        if base.connections.len() > MAX_CONNECTIONS {
            return Err(wrong(Message::new("bitrix-too-many-connections").with("limit", MAX_CONNECTIONS)));
        }
        // The timeline shows every table, so those that few scripts need exist only where the code names them.
        let sources = setup.sources.iter().map(|source| &source.text);
        let code = sources.chain(setup.clients.iter().map(|client| &client.code)).chain([&setup.prepare]);
        let mentions = |word: &str| code.clone().any(|text| name::contains(text, word));
        base.has_mail_queue = mentions("::send(") || mentions("b_event");
        if base.schema.is_none() {
            base.add_training_tables(mentions("ciblock"), mentions("highloadblock"));
        }
        base.check_names().map(|()| base)
    }

    fn add_training_tables(&mut self, with_iblock: bool, with_highload: bool) {
        let names = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
        let mut schema = TRAINING_SCHEMA.to_owned();
        for (class, table, required) in TRAINING_ORM {
            let entity = Entity { table: table.into(), required: names(required), ..Entity::default() };
            self.orm.entry(format!("Shop\\{class}")).or_insert(entity);
        }
        if with_iblock && self.iblocks.is_empty() {
            let (properties, required) = (names(&["PRICE", "STOCK"]), names(&["PRICE"]));
            self.iblocks.push(Iblock { properties, required, unique_code: true });
            schema += TRAINING_ELEMENTS;
        }
        if with_highload && self.highload.is_empty() {
            let (name, table) = ("Bonus".into(), "shop_bonus".into());
            self.highload.push(HighloadBlock { name, table, required: names(&["UF_CUSTOMER"]) });
            schema += TRAINING_HIGHLOAD;
        }
        self.schema = Some(schema);
    }

    /// They are written into PHP code.
    fn check_names(&self) -> Result<(), Halt> {
        let entities = self.orm.iter().flat_map(|(class, entity)| {
            [class, &entity.table]
                .into_iter()
                .chain(&entity.primary)
                .chain(&entity.required)
                .chain(&entity.connection)
        });
        let iblocks = self.iblocks.iter().flat_map(|block| block.properties.iter().chain(&block.required));
        let highload =
            self.highload.iter().flat_map(|block| block.required.iter().chain([&block.name, &block.table]));
        let is_name = |name: &str| {
            name.trim_start_matches('\\')
                .split('\\')
                .all(|part| !part.is_empty() && part.chars().all(|c| c.is_alphanumeric() || c == '_'))
        };
        match entities.chain(iblocks).chain(highload).find(|name| !is_name(name)) {
            Some(name) => Err(wrong(Message::new("bitrix-bad-name").with("name", name.as_str()))),
            None => Ok(()),
        }
    }

    /// The modules' tables come first, so that the schema can fill them. They share its first line,
    /// which keeps the line numbers of its errors.
    pub fn schema(&self) -> String {
        let modules = if self.iblocks.is_empty() { String::new() } else { IBLOCK_TABLES.replace('\n', "") };
        modules + self.schema.as_deref().unwrap_or_default()
    }

    pub fn mail_queue(&self) -> Option<&'static str> {
        self.has_mail_queue.then_some(MAIL_QUEUE)
    }
}
