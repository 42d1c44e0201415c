//! Every program under `ui/` must fail to compile, with the errors in the `.stderr` beside it.
//!
//! `cargo test -p ferroshade-ui-tests --test ui -- ui trybuild=ui/language/` runs those whose path
//! holds the text after `trybuild=`. `TRYBUILD=overwrite` rewrites their `.stderr` files.

#[test]
fn ui() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}

/// Errors that come from constants in generic code, which `cargo check` does not evaluate. With a
/// passing case among them, trybuild builds its cases and does not just check them.
#[test]
fn built() {
    let cases = trybuild::TestCases::new();
    cases.pass("ui/runtime/pass/*.rs");
    cases.compile_fail("ui/runtime/build/*.rs");
}
