//! `bindgen MODULE FOLDER` is `wasm-bindgen --target web --out-name app --out-dir FOLDER MODULE`,
//! without the HTTP client and server that make that program slow to build.

use anyhow::{Result, bail};

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().collect();
    let [_, module, folder] = &arguments[..] else {
        bail!("usage: bindgen MODULE FOLDER");
    };
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(module)
        .out_name("app")
        .web(true)?
        .omit_default_module_path(false)
        .generate(folder)
}
