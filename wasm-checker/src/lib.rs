//! The engine as a WASM module. The features choose its languages; the linker drops the rest.

use txlab_grader::{CachedEngine, Engine, LanguageSupport};
use wasm_bindgen::prelude::wasm_bindgen;

/// Smaller and quicker than the default allocator.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

const LANGUAGES: &[LanguageSupport] = &[
    #[cfg(feature = "bsl")]
    txlab_grader::BSL,
    #[cfg(feature = "php")]
    txlab_grader::PHP,
    #[cfg(feature = "sql")]
    txlab_grader::SQL,
];

thread_local! {
    /// It lives as long as the module's instance, which has one thread.
    static ENGINE: CachedEngine = Engine::new(LANGUAGES).cached();
}

/// Answers one request of [`txlab_grader::protocol`].
#[wasm_bindgen]
pub fn handle(request: &str) -> String {
    ENGINE.with(|engine| engine.handle(request))
}
