//! Bitrix Framework's database layer.
