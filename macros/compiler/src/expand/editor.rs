//! `#[shader]` in an editor, whose text may differ from the files.
//!
//! It gives the item and the names that host code uses, and no verdict that needs the source.
//! `cargo check` brings the rest. No body is parsed, since this runs after every keystroke.

use ferroshade_syntax::name::intern;
use proc_macro2::TokenStream;

use super::attribute::Call;
use super::configure::{self, Setting};
use super::{additions, arguments, outline, reemit, report};

pub fn expand(call: &Call<'_>, setting: &Setting) -> syn::Result<TokenStream> {
    // A half-typed item is the editor's to report.
    let Ok(parsed) = outline::tolerant(call.item) else {
        return Ok(reemit::reemit(call.item.clone(), &Default::default()));
    };
    arguments::check_kind(&parsed)?;
    let (converter, unit) = setting.convert(parsed);
    if let Some(question) = configure::ask(call, setting, &converter) {
        return Ok(question);
    }
    let mut additions = additions::for_items(&call.krate, &converter.host_items);
    if let Some(module) = crate::compile::library_name(&unit.items) {
        additions::add_library(intern(module), "", &mut additions);
    }
    let mut expansion = reemit::reemit(call.item.clone(), &additions);
    let malformed = converter
        .errors
        .into_iter()
        .map(syn::Error::into_compile_error);
    expansion.extend(report::apart(malformed.collect()));
    Ok(expansion)
}
