//! The syntax tree of the Ferroshade compiler.
