//! The attribute macro of Ferroshade.
