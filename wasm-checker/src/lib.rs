//! The engine as a WASM module. The features choose its languages; the linker drops the rest.

use txlab_grader::{Dialect, Engine};
use wasm_bindgen::prelude::wasm_bindgen;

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
