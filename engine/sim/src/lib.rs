//! The whole simulator under one name, for programs that want all of it.

pub use txlab_bitrix as bitrix;
pub use txlab_explore::{Cache, explore, play, setup, trace, world};
pub use txlab_onec as onec;
pub use txlab_sql as sql;
pub use txlab_vm as vm;
