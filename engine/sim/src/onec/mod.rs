//! The 1C:Enterprise platform. `docs/1c-model.md` says what is modelled.

/// The default base, as file names and texts: `base.toml`, then modules named after their owners.
pub const TRAINING_BASE: &[(&str, &str)] = &[
    ("base.toml", include_str!("../../training-base/base.toml")),
    ("Справочник.Товары.bsl", include_str!("../../training-base/Справочник.Товары.bsl")),
    ("Документ.Поступление.bsl", include_str!("../../training-base/Документ.Поступление.bsl")),
    ("Документ.Продажа.bsl", include_str!("../../training-base/Документ.Продажа.bsl")),
];

/// Keys of the base that are `false` by default and, when `true`, take the other side of a point
/// that the documentation leaves open. No verdict may depend on them.
pub const DISPUTED: &[&str] = &[
    "failed_commit_raises",
    "failed_begin_raises",
    "failed_transaction_has_no_cache",
    "lock_error_spares_transaction",
    "stale_version_spares_transaction",
    "deadlock_victim_is_waiter",
];
