//! The shader prelude of Ferroshade.
