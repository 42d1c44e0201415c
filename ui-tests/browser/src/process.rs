//! Processes that run beside a test.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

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

/// Starts Xvfb on a free display, and returns the display's name.
pub fn x_server() -> (Background, String) {
    let arguments = "-displayfd 1 -nolisten tcp -noreset -screen 0 640x480x24".split(' ');
    let server = Command::new("Xvfb")
        .args(arguments)
        .stdout(Stdio::piped())
        .spawn();
    let mut server = Background(server.expect("no Xvfb; `scripts/test` installs it"));
    let number = BufReader::new(server.0.stdout.take().unwrap())
        .lines()
        .next();
    (server, format!(":{}", number.unwrap().unwrap()))
}

/// Asks until there is an answer. The deadline only keeps a broken test from hanging.
pub fn wait_for<T>(what: &str, mut poll: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(240);
    loop {
        if let Some(answer) = poll() {
            return answer;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        sleep(Duration::from_millis(50));
    }
}
