//! Opens pages in headless Chromium, and compares pictures.

mod chromium;
pub mod picture;
mod process;
mod server;

pub use chromium::{Graphics, Page};
pub use process::{Background, wait_for, x_server};
