//! The WGSL of the corpus, imported and translated again, gives the values that it gave.
//!
//! It takes every tenth file. `FERROSHADE_ROUND_TRIP=all` takes all of them.

use std::path::Path;

use ferroshade_compiler::translate;
use ferroshade_import::{Purpose, Source};
use ferroshade_ui_tests::gpu::{self, Binding};
use ferroshade_ui_tests::{Input, Output, TOLERANCE};
use quote::ToTokens;
use syn::{FnArg, Item, ReturnType, Visibility};

use crate::mutation::rust_files;

/// More words than any case returns.
const ROOM: usize = 256;

/// A public function of a differential module, with the types that it takes and gives.
struct Case {
    path: String,
    input: String,
    output: String,
}

fn cases(source: &str) -> Vec<Case> {
    let mut cases = Vec::new();
    for item in syn::parse_file(source).unwrap().items {
        let Item::Mod(module) = item else { continue };
        let is_ours =
            |it: &syn::Attribute| it.to_token_stream().to_string().contains("differential");
        let items = module.content.filter(|_| module.attrs.iter().any(is_ours));
        for item in items.into_iter().flat_map(|content| content.1) {
            if let Item::Fn(function) = item
                && let Visibility::Public(_) = function.vis
                && let Some(FnArg::Typed(first)) = function.sig.inputs.first()
                && let ReturnType::Type(_, output) = &function.sig.output
            {
                cases.push(Case {
                    path: format!("{}::{}", module.ident, function.sig.ident),
                    input: first.ty.to_token_stream().to_string(),
                    output: output.to_token_stream().to_string(),
                });
            }
        }
    }
    cases
}

impl Case {
    fn entry_point(&self, number: usize) -> String {
        let Case {
            path,
            input,
            output,
        } = self;
        format!(
            "#[compute(workgroup_size(1))]
            fn entry_{number}(
                #[builtin(global_invocation_index)] pair: usize,
                #[storage] inputs: &[{input}],
                #[storage] outputs: &mut [{output}],
            ) {{
                outputs[pair] = {path}(inputs[2 * pair], inputs[2 * pair + 1]);
            }}"
        )
    }

    fn run(&self, wgsl: &str) -> Result<Vec<u32>, String> {
        let pairs: Vec<[u32; 2]> = match self.input.as_str() {
            "f32" => bytemuck::cast_slice(&f32::pairs()).to_vec(),
            _ => u32::pairs(),
        };
        let mut words = vec![0xDEAD_BEEF; pairs.len() * ROOM];
        let inputs = Binding::Read(pairs.as_flattened());
        let bindings = &mut [inputs, Binding::ReadWrite(&mut words)];
        gpu::dispatch(wgsl, bindings, [pairs.len() as u32, 1, 1])?;
        Ok(words)
    }

    fn round_trip(&self, wgsl: &str, purpose: Purpose) -> Result<(), String> {
        let rust = Source::new("case.wgsl", wgsl.as_bytes()).to_rust("ferroshade", purpose)?;
        let again = translate(&rust.items).map_err(|errors| errors.join("\n"))?;
        let (before, after) = (self.run(wgsl)?, self.run(&again[0].wgsl)?);
        let is_close = |a, b| f32::from_bits(a).admits(&f32::from_bits(b), TOLERANCE);
        let is_same = |(&a, &b)| a == b || self.output.contains("f32") && is_close(a, b);
        match before.iter().zip(&after).position(|pair| !is_same(pair)) {
            Some(at) => Err(format!("word {at} was {} and is {}", before[at], after[at])),
            None => Ok(()),
        }
    }
}

#[test]
fn the_corpus_gives_the_same_values_after_import() {
    let mut files = Vec::new();
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpus");
    rust_files(&corpus, &mut files);
    files.sort();
    let takes_all = std::env::var_os("FERROSHADE_ROUND_TRIP").is_some();
    let (mut count, mut faults) = (0, Vec::new());
    for file in files.iter().step_by(if takes_all { 1 } else { 10 }) {
        let source = std::fs::read_to_string(file).unwrap();
        let cases = cases(&source);
        let lines = source.lines().filter(|it| !it.contains("::differential"));
        let entries = cases.iter().zip(0..).map(|(case, k)| case.entry_point(k));
        let program = Vec::from_iter(lines.map(str::to_owned).chain(entries)).join("\n");
        // A few need rustc around them, for `cfg` or for other files.
        let Ok(shaders) = translate(&program) else {
            println!("{} cannot be translated alone", file.display());
            continue;
        };
        for (number, case) in cases.iter().enumerate() {
            let name = format!("entry_{number}");
            let shader = shaders.iter().find(|it| it.name == name).unwrap();
            let purpose = [Purpose::Import, Purpose::Migration][count % 2];
            if let Err(fault) = case.round_trip(&shader.wgsl, purpose) {
                faults.push(format!("{}, {}: {fault}", file.display(), case.path));
            }
            count += 1;
        }
    }
    println!("{count} cases");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(count >= 20, "only {count} cases were found");
}
