//! Column types, in both dialects' spellings.

use super::{
    ast::Type,
    keywords::listed,
    lexer::SqlTokenKind,
    parser::{Parsed, Parser},
};
use crate::Message;

const fn integer(bits: u32) -> Type {
    Type::Integer { bits, unsigned: false }
}

/// Each type as it is with no size.
const TYPES: [(&str, Type); 15] = [
    ("TINYINT", integer(8)),
    ("SMALLINT INT2 SMALLSERIAL YEAR", integer(16)),
    ("MEDIUMINT", integer(24)),
    ("INT INTEGER INT4 SERIAL", integer(32)),
    ("BIGINT INT8 BIGSERIAL SIGNED UNSIGNED", integer(64)),
    ("DECIMAL NUMERIC DEC", Type::Decimal(None)),
    ("FLOAT DOUBLE REAL FLOAT4 FLOAT8", Type::Decimal(None)),
    ("VARCHAR CHAR CHARACTER NCHAR NVARCHAR BPCHAR", Type::Text(None)),
    ("TEXT TINYTEXT MEDIUMTEXT LONGTEXT UUID", Type::Text(None)),
    ("BOOL BOOLEAN", Type::Bool),
    ("TIME", Type::Time),
    ("DATE", Type::Date),
    ("DATETIME TIMESTAMP TIMESTAMPTZ", Type::Timestamp),
    ("JSON JSONB", Type::Json),
    (
        "BLOB TINYBLOB MEDIUMBLOB LONGBLOB BINARY VARBINARY BYTEA INET CIDR INTERVAL XML TSVECTOR",
        Type::Opaque,
    ),
];

impl Parser<'_> {
    pub fn at_type(&self) -> bool {
        TYPES.iter().any(|(names, _)| listed(names, self.peek(0)))
    }

    pub fn data_type(&mut self) -> Parsed<Type> {
        let kind = self.scalar_type()?;
        Ok(if !self.mysql && self.eat("[ ]") { Type::Opaque } else { kind })
    }

    pub fn scalar_type(&mut self) -> Parsed<Type> {
        let name = self.peek(0);
        let Some((_, kind)) = TYPES.into_iter().find(|(names, _)| listed(names, name)) else {
            let is_name = matches!(self.kind(), SqlTokenKind::Word | SqlTokenKind::QuotedName)
                && !listed("NOT NULL PRIMARY UNIQUE DEFAULT", name);
            let feature = format!("TYPE {name}");
            return Err(if is_name {
                self.unsupported(&feature)
            } else {
                self.missing(Message::new("sql-wanted-type"))
            });
        };
        self.advance();
        self.eat_any(if listed("SIGNED UNSIGNED", name) { "INT INTEGER" } else { "VARYING PRECISION" });
        if self.at("(") && self.peek(3) == "-" {
            return Err(self.unsupported(&format!("{name}(p, -s)")));
        }
        let sizes = if self.at("(") { self.bracketed(Self::count)? } else { Vec::new() };
        let size = sizes.first().copied();
        let _ = self.eat("WITH TIME ZONE") || self.eat("WITHOUT TIME ZONE") || self.eat("SIGNED");
        Ok(match kind {
            Type::Integer { bits, .. } => {
                Type::Integer { bits, unsigned: self.eat("UNSIGNED") || listed("UNSIGNED", name) }
            }
            Type::Decimal(_) if listed("DECIMAL NUMERIC DEC", name) || sizes.len() == 2 => {
                let digits = size.or(self.mysql.then_some(10));
                Type::Decimal(digits.map(|digits| (digits, sizes.get(1).copied().unwrap_or(0))))
            }
            Type::Text(_) => Type::Text(size),
            Type::Bool if self.mysql => integer(8),
            other => other,
        })
    }
}
