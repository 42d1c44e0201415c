//! Tests that use Ferroshade as its users do.
