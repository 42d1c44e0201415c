//! Verifies the IR after every pass, and shows it to a listener. Users' builds leave this out.

use std::cell::RefCell;

use ferroshade_syntax::name::Name;

use super::print::print;
use super::verify::verify;
use super::{Form, Function, Module};

/// What is called with the name of each pass, and the function as that has left it.
pub type Listener = Box<dyn FnMut(Name, &Module, &Function) + Send>;

thread_local! {
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

/// Lets `listener` see the passes that run on this thread from now on.
pub fn listen(listener: Listener) {
    LISTENER.set(Some(listener));
}

/// Panics, which the macros report as a fault of ours, if `function` is not valid.
pub fn after(pass: Name, form: Form, module: &Module, function: &Function) {
    if function.is_broken {
        return;
    }
    if let Err(fault) = verify(module, function, form) {
        panic!("after `{pass}`, {fault}:\n{}", print(module, function));
    }
    LISTENER.with_borrow_mut(|listener| {
        if let Some(listener) = listener {
            listener(pass, module, function);
        }
    });
}
