//! Every overload of every built-in function, and the prelude's operators and methods, taken
//! through rustc, the macro, naga and Tint, then run on the GPU and compared with the CPU.
//!
//! `ui-tests/overloads` holds the tables and turns them into the shaders below.

mod check;
mod device;
mod image;
mod manual;
mod model;
mod rules;
mod texture_rules;
mod upload;
mod values;

mod overloads {
    ferroshade_test_overloads::overloads!();
}

mod formats {
    ferroshade_test_overloads::formats!();
}

mod methods {
    ferroshade_test_overloads::methods!();
}
