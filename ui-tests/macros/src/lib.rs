//! Macros that write the repetitive part of the tests. Use them through `ferroshade_ui_tests`.

use proc_macro::TokenStream;
use quote::{format_ident, quote};
use std::path::{Path, PathBuf};
use syn::{Error, FnArg, Ident, Item, ItemFn, ItemMod, MetaNameValue, Result, Visibility};

/// Makes a module a `#[shader]` module, and each `pub fn` directly in it a test that compares the
/// GPU with rustc and passes the WGSL through Tint.
///
/// Such a function takes two `u32`, two `i32` or two `f32`. It returns one of these, a `bool`, or
/// an array of them. Floats are compared within `#[differential(tolerance = 1e-3)]`, relative
/// above 1 and absolute below. The test of `m::f` is named `m_test::f`, and its shader is
/// `m::f_entry::WGSL`.
#[proc_macro_attribute]
pub fn differential(arguments: TokenStream, module: TokenStream) -> TokenStream {
    expand(arguments, module)
        .unwrap_or_else(Error::into_compile_error)
        .into()
}

/// Gives back its input, which a shader then cannot see in the file.
#[proc_macro]
pub fn verbatim(input: TokenStream) -> TokenStream {
    input
}

/// Expands to one empty module for the README and for each page under `docs/`, documented with
/// that page, so that rustdoc runs the code in it.
#[proc_macro]
pub fn manual_pages(_: TokenStream) -> TokenStream {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let listed = root.join("docs").read_dir().into_iter().flatten().flatten();
    let mut pages: Vec<PathBuf> = listed.map(|entry| entry.path()).collect();
    pages.push(root.join("README.md"));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|ending| ending == "md"));
    pages.sort();
    let modules = pages.iter().map(|page| {
        let stem = page.file_stem().unwrap_or_default().to_string_lossy();
        let name = format_ident!("{}_md", stem.to_lowercase().replace('-', "_"));
        let path = page.to_string_lossy();
        quote!(#[doc = include_str!(#path)] mod #name {})
    });
    quote!(#(#modules)*).into()
}

fn expand(arguments: TokenStream, module: TokenStream) -> Result<proc_macro2::TokenStream> {
    let tolerance = tolerance(arguments)?;
    let mut module: ItemMod = syn::parse(module)?;
    let name = &module.ident;
    let Some((_, items)) = &mut module.content else {
        return Err(Error::new(name.span(), "the module must be inline"));
    };

    let (mut entries, mut tests) = (Vec::new(), Vec::new());
    for item in items.iter() {
        if let Item::Fn(function) = item
            && matches!(function.vis, Visibility::Public(_))
        {
            let case = &function.sig.ident;
            let entry = format_ident!("{case}_entry");
            entries.push(entry_point(function, &entry)?);
            tests.push(quote! {
                #[test]
                fn #case() {
                    use super::#name::#entry::{WGSL, WGSL_WEB};
                    ::ferroshade_ui_tests::assert_agrees(WGSL, super::#name::#case, #tolerance);
                    ::ferroshade_ui_tests::tint::assert_accepts(WGSL_WEB);
                }
            });
        }
    }
    if tests.is_empty() {
        return Err(Error::new(name.span(), "there is no `pub fn` to test"));
    }
    items.extend(entries);

    let test_module = format_ident!("{name}_test");
    Ok(quote! {
        #[::ferroshade::shader]
        #module

        mod #test_module {
            #(#tests)*
        }
    })
}

fn tolerance(arguments: TokenStream) -> Result<syn::Expr> {
    if arguments.is_empty() {
        return Ok(syn::parse_quote!(::ferroshade_ui_tests::TOLERANCE));
    }
    match syn::parse::<MetaNameValue>(arguments)? {
        argument if argument.path.is_ident("tolerance") => Ok(argument.value),
        argument => Err(Error::new_spanned(argument.path, "expected `tolerance`")),
    }
}

fn entry_point(function: &ItemFn, entry: &Ident) -> Result<Item> {
    let signature = &function.sig;
    let (2, Some(FnArg::Typed(first)), syn::ReturnType::Type(_, output)) = (
        signature.inputs.len(),
        signature.inputs.first(),
        &signature.output,
    ) else {
        let message = "a test takes two scalars and returns a value; a helper must not be `pub`";
        return Err(Error::new_spanned(signature, message));
    };
    let (case, input) = (&signature.ident, &first.ty);
    Ok(syn::parse_quote! {
        #[doc(hidden)]
        #[compute(workgroup_size(1))]
        pub fn #entry(
            #[builtin(global_invocation_index)] pair: usize,
            #[storage] inputs: &[#input],
            #[storage] outputs: &mut [#output],
        ) {
            outputs[pair] = #case(inputs[2 * pair], inputs[2 * pair + 1]);
        }
    })
}
