//! Example programs for Ferroshade.
