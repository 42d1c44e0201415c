//! Runs each example as a user does, on the machine's adapter and on SwiftShader.

mod command_line;
mod compute;
mod filter;
mod noise;
mod pictures;
mod profiles;
#[cfg(target_os = "linux")]
mod reload;
mod run;
mod viewer;
#[cfg(target_os = "linux")]
mod web;
#[cfg(target_os = "linux")]
mod window;
