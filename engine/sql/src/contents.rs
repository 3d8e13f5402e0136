//! The committed data as the grader compares it.

use super::{database::Database, probes::datum};
use txlab_explore::world::Table;
use txlab_store::relational::VersionInfo;

impl Database {
    /// Every table but the temporary ones.
    pub fn contents(&self) -> Vec<Table> {
        let committed = |versions: Vec<VersionInfo>| {
            let latest = versions.into_iter().rfind(|version| version.uncommitted_by.is_none())?;
            Some(latest.values?.iter().map(datum).collect())
        };
        let table = |id| {
            let schema = self.store.schema(id);
            let definition = &self.definitions[schema.definition];
            let key = &definition.primary_key;
            Table {
                name: schema.name.clone(),
                columns: schema.columns.clone(),
                key: if key.is_empty() { (0..schema.columns.len()).collect() } else { key.clone() },
                generates_keys: matches!(key[..], [only] if definition.columns[only].auto_increment),
                rows: self.store.versions(id, &[]).into_iter().filter_map(committed).collect(),
            }
        };
        self.store.tables().filter(|&id| self.store.schema(id).owner.is_none()).map(table).collect()
    }
}
