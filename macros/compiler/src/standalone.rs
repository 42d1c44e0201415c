//! The compiler without rustc around it, for tests and fuzzers.

use ferroshade_syntax::ast::Tag;
use ferroshade_syntax::cfg::Config;
use ferroshade_syntax::convert::Converter;

use crate::compiled::Compiled;
use crate::lower::evaluate_integer;
use crate::pipeline::{self, Caller, Job};
use crate::resolve::{Origin, Sources};
use crate::stack::on_large_stack;
use crate::typeck::Program;

/// One translated entry point.
pub struct Shader {
    /// The name of the Rust function.
    pub name: String,
    /// The WGSL as native wgpu takes it.
    pub wgsl: String,
    /// The WGSL as a browser takes it.
    pub wgsl_web: String,
    /// The WGSL for a device that has 64-bit integers, if it differs.
    pub wgsl_native: Option<String>,
}

/// Translates the contents of a `#[shader] mod` that names nothing outside itself.
pub fn translate(source: &str) -> Result<Vec<Shader>, Vec<String>> {
    on_large_stack(|| translate_here(source, true, || ())).map_err(|message| vec![message])?
}

/// [`translate`] without the checks of the WGSL.
pub fn translate_unchecked(source: &str) -> Result<Vec<Shader>, Vec<String>> {
    on_large_stack(|| translate_here(source, false, || ())).map_err(|message| vec![message])?
}

/// [`translate`], while `listener` sees each function after each pass.
#[cfg(any(test, feature = "inspect"))]
pub(crate) fn translate_heard(
    source: &str,
    listener: crate::ir::Listener,
) -> Result<Vec<Shader>, Vec<String>> {
    on_large_stack(|| translate_here(source, true, || crate::ir::listen(listener)))
        .map_err(|message| vec![message])?
}

/// The IR of each function as the pass `wanted` leaves it, or as every pass does for `"all"`, and
/// the errors of [`translate`].
#[cfg(any(test, feature = "inspect"))]
pub fn print_after(source: &str, wanted: &str) -> (String, Result<(), Vec<String>>) {
    let ((sender, heard), name) = (std::sync::mpsc::channel(), wanted.to_owned());
    let translated = translate_heard(
        source,
        Box::new(move |pass, module, function| {
            let text = (name == pass || name == "all").then(|| crate::ir::print(module, function));
            let _ = sender.send((pass, text));
        }),
    );
    let (mut printed, mut passes) = (String::new(), Vec::new());
    for (pass, text) in heard.try_iter() {
        printed.extend(text.map(|text| format!("// after {pass}\n{text}\n")));
        if !passes.contains(&pass) {
            passes.push(pass);
        }
    }
    let outcome = translated.and_then(|_| match printed.is_empty() {
        true => Err(vec![format!(
            "no pass `{wanted}` ran; these did: {}",
            passes.join(", ")
        )]),
        false => Ok(()),
    });
    (printed, outcome)
}

/// `start` is called on the thread that the passes run on.
fn translate_here(
    source: &str,
    validates: bool,
    start: impl FnOnce() + Send,
) -> Result<Vec<Shader>, Vec<String>> {
    let tokens: proc_macro2::TokenStream = format!("mod shader {{ {source}\n}}")
        .parse()
        .map_err(|error| vec![format!("{error}")])?;
    let item = ferroshade_syntax::pin::prepare(tokens, &[])
        .and_then(syn::parse2)
        .map_err(|error| vec![error.to_string()])?;
    let mut converter = Converter::new(Config::default());
    let items = converter.unit(item);
    let job = Job {
        caller: Caller::Standalone,
        is_well_formed: converter.errors.is_empty(),
        validates,
        may_unpin: false,
    };
    let outcome = pipeline::run(&job, || {
        start();
        Sources::alone(items)
    });
    let mut errors: Vec<String> = converter.errors.iter().map(ToString::to_string).collect();
    let labels = outcome.errors.into_iter().flat_map(|error| error.labels);
    errors.extend(labels.map(|(_, message)| message));
    let shader = |(path, compiled): (Vec<&str>, Compiled)| Shader {
        name: path[path.len() - 1].into(),
        wgsl_web: compiled.web_prefix + &compiled.wgsl,
        wgsl: compiled.wgsl,
        wgsl_native: compiled.native.map(|native| native.wgsl),
    };
    if errors.is_empty() {
        Ok(outcome.output.entries.into_iter().map(shader).collect())
    } else {
        Err(errors)
    }
}

/// Type-checks every body of both libraries, and gives the errors.
pub fn check_libraries() -> Vec<String> {
    let check = || {
        let sources = Sources::alone(Vec::new());
        let mut program = Program::new(&sources, evaluate_integer);
        let mut errors = Vec::new();
        for origin in [Origin::Core, Origin::Prelude] {
            for def in program.names.items_within(program.names.root(origin)) {
                let item = program.names.def(def).item;
                if item.tag != Tag::Mod {
                    program.check_item(def);
                }
                let module = program
                    .names
                    .full_path(program.names.def(def).scope)
                    .join("::");
                errors.extend(
                    program
                        .errors
                        .list
                        .drain(..)
                        .map(|error| format!("{module}::{}: {}", item.name, error.labels[0].1)),
                );
            }
        }
        errors
    };
    on_large_stack(check).unwrap_or_else(|message| vec![message])
}
