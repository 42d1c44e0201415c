//! Headless Chromium, on SwiftShader and with no network but loopback.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::Receiver;
use std::time::Duration;

use tempfile::TempDir;

use crate::Background;
use crate::server::serve;

const FLAGS: [&str; 11] = [
    "--headless",
    "--enable-logging=stderr",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--use-angle=swiftshader",
];

/// It only keeps a broken test from hanging.
const DEADLINE: Duration = Duration::from_secs(150);

/// The best that the browser offers.
#[derive(Clone, Copy, Debug)]
pub enum Graphics {
    /// WebGPU, and WebGL too.
    WebGpu,
    /// WebGL 2. `navigator.gpu` exists and finds no adapter, as on many real machines.
    WebGl,
}

impl Graphics {
    fn flags(self) -> &'static [&'static str] {
        match self {
            Self::WebGpu => &[
                "--enable-unsafe-webgpu",
                "--use-webgpu-adapter=swiftshader",
                "--enable-features=Vulkan",
                "--use-vulkan=swiftshader",
            ],
            Self::WebGl => &["--enable-unsafe-swiftshader"],
        }
    }
}

/// A page in a browser of its own, which closes when this is dropped.
pub struct Page {
    browser: Background,
    posted: Receiver<Vec<u8>>,
    profile: TempDir,
}

impl Page {
    /// Opens the `index.html` of `folder`, with `query` in its address and `appendix` after its text.
    pub fn open(graphics: Graphics, folder: &Path, query: &str, appendix: &str) -> Self {
        assert!(folder.join("index.html").exists(), "no page in {folder:?}");
        let (address, posted) = serve(folder, appendix);
        let profile = tempfile::tempdir().unwrap();
        let mut chromium = Command::new("chromium");
        chromium.args(FLAGS).args(graphics.flags());
        // The sandbox refuses to start as root, which is how containers run tests.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
            chromium.arg("--no-sandbox");
        }
        chromium.arg(format!("--user-data-dir={}", profile.path().display()));
        chromium.arg(format!("http://{address}/?{query}"));
        let log = File::create(profile.path().join("log")).unwrap();
        let browser = chromium.stderr(log).spawn();
        Self {
            browser: Background(browser.expect("no Chromium; `scripts/test` installs it")),
            posted,
            profile,
        }
    }

    /// Waits for the next thing that the page posts.
    pub fn posted(&mut self) -> Vec<u8> {
        for _ in 0..DEADLINE.as_secs() {
            if let Ok(body) = self.posted.recv_timeout(Duration::from_secs(1)) {
                return body;
            }
            if self.browser.0.try_wait().unwrap().is_some() {
                break;
            }
        }
        let log = fs::read_to_string(self.profile.path().join("log")).unwrap();
        panic!("the page has posted nothing, and Chromium says:\n{log}");
    }
}
