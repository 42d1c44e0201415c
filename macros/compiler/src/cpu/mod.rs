//! Generates the code that runs shaders on the CPU.
//!
//! An invocation runs on a fiber, so it can wait for its neighbours anywhere, and most functions are
//! called as they are. Only one that has a reference to `&mut` shared memory needs a *twin*: a copy
//! that lets go of such references while it waits, and announces its accesses to the race detector.
//!
//! The public items are made from syntax alone, like the rest of the glue. What stands behind them
//! is made [once the unit is linked](linked), and only for functions that have no errors to repeat.

mod dispatch;
mod module;
mod params;
mod plan;
mod structs;
mod twin;

use ferroshade_syntax::convert::Converter;
use ferroshade_syntax::name::{Map, Name, intern};
pub use module::{entry_items, functions};
pub use plan::{Plan, busy_modules, plan};
use proc_macro2::TokenStream;
use quote::quote;
pub use structs::for_item;
use syn::Item;

/// The twins and dispatches of a unit, for each of its modules.
///
/// `converter` has converted the unit. The function bodies that it kept are used up.
pub fn linked(
    krate: &TokenStream,
    mut plan: Plan,
    converter: &mut Converter,
) -> Map<Vec<Name>, TokenStream> {
    let mut source = twin::Source {
        origins: &mut converter.origins,
        spans: &converter.spans,
    };
    let mut modules: Map<Vec<Name>, TokenStream> = Map::default();
    let plain = |name: &str| intern(name.trim_start_matches("r#"));
    for (module, item) in &mut converter.host_items {
        if plan.is_empty() {
            break;
        }
        let module: Vec<Name> = module.iter().map(|name| plain(name)).collect();
        let generated = match item {
            Item::Impl(item) => twin::for_impl(&mut source, item, &mut plan),
            Item::Fn(item) => {
                let path = [&module[..], &[plain(&item.sig.ident.to_string())]].concat();
                let twin = twin::take(&mut plan, source.origins, &item.block);
                match (plan.entries.remove(&path), twin) {
                    (Some(needs), twin) => {
                        dispatch::generate(krate, &mut source, item, twin, needs)
                    }
                    (None, Some(twin)) => twin::for_function(&mut source, item, twin),
                    (None, None) => continue,
                }
            }
            _ => continue,
        };
        if !generated.is_empty() {
            modules.entry(module).or_default().extend(generated);
        }
    }
    let lints = twin::allow_lints();
    for generated in modules.values_mut() {
        *generated = quote! {
            #lints
            const _: () = {
                use #krate::__private::cpu::{self as __cpu, Swap as _};
                #generated
            };
        };
    }
    modules
}
