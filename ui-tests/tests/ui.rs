//! Every program under `ui/` must fail to compile, with the errors in the `.stderr` beside it.
//!
//! `cargo test -p ferroshade-ui-tests --test ui -- ui trybuild=ui/language/` runs those whose path
//! holds the text after `trybuild=`. `TRYBUILD=overwrite` rewrites their `.stderr` files.

#[test]
fn ui() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}
