//! Processes that run beside a test.

use std::process::{Child, Command};

/// A process that ends when the test does.
pub struct Background(pub Child);

impl Drop for Background {
    fn drop(&mut self) {
        // SIGTERM lets Xvfb and Chromium remove their files and children.
        if matches!(self.0.try_wait(), Ok(None)) {
            let _ = Command::new("sh")
                .arg("-c")
                .arg(format!("kill {}", self.0.id()))
                .status();
            let _ = self.0.wait();
        }
    }
}
