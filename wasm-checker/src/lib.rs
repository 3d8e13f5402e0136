//! The engine as a WASM module. The features choose its languages; the linker drops the rest.

use txlab_grader::{Dialect, Engine};
use wasm_bindgen::prelude::wasm_bindgen;

/// Smaller and quicker than the default allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

const DIALECTS: &[Dialect] = &[
    #[cfg(feature = "bsl")]
    txlab_grader::BSL,
    #[cfg(feature = "php")]
    txlab_grader::PHP,
    #[cfg(feature = "sql")]
    txlab_grader::SQL,
];

/// Answers one request of [`txlab_grader::protocol`].
#[wasm_bindgen]
pub fn handle(request: &str) -> String {
    Engine::new(DIALECTS).handle(request)
}
