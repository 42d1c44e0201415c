//! The libraries are checked only as far as a shader reaches them, so this checks the rest.

#[test]
fn every_library_body_type_checks() {
    let errors = ferroshade_compiler::check_libraries();
    assert!(
        errors.is_empty(),
        "{} errors:\n{}",
        errors.len(),
        errors.join("\n")
    );
}
