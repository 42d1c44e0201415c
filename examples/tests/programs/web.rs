//! The exported page in headless Chromium, served on loopback.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{Sender, channel};
use std::{fs, thread};

use crate::picture::{assert_alike, gallery, open};
use crate::run::{Background, example, succeeds, wait_for};

/// Follows the page. It posts the first frame as a PNG, or else whatever the page has to say.
const REPORTER: &str = r#"<style>canvas { width: 160px; height: 90px }</style><script>
    const post = (body) => fetch("/", { method: "POST", body });
    const [canvas, line] = document.querySelectorAll("canvas, p");
    canvas.addEventListener("drawn", () => canvas.toBlob(post), { once: true });
    setInterval(() => line.textContent && post(line.textContent), 100);
</script>"#;

const FLAGS: [&str; 13] = [
    "--headless",
    // The sandbox refuses to start as root, which is how containers run tests.
    "--no-sandbox",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader",
    "--enable-features=Vulkan",
    "--use-angle=swiftshader",
    "--use-vulkan=swiftshader",
];

fn answer(stream: &TcpStream, site: &Path, posted: &Sender<Vec<u8>>) -> io::Result<()> {
    let mut reader = BufReader::new(stream);
    let head: Vec<String> = reader
        .by_ref()
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    if let Some(length) = head
        .iter()
        .find_map(|line| line.strip_prefix("Content-Length: "))
    {
        let mut body = vec![0; length.parse().unwrap()];
        reader.read_exact(&mut body)?;
        let _ = posted.send(body);
    }
    let (kind, body) = match head.first().and_then(|line| line.split(' ').nth(1)) {
        Some("/?time=0") => (
            "html",
            fs::read_to_string(site.join("index.html"))? + REPORTER,
        ),
        Some("/page.js") => ("javascript", fs::read_to_string(site.join("page.js"))?),
        _ => ("plain", String::new()),
    };
    write!(
        reader.into_inner(),
        "HTTP/1.0 200 OK\r\nContent-Type: text/{kind}\r\n\r\n{body}"
    )
}

#[test]
fn chromium_draws_what_the_cpu_does() {
    let folder = tempfile::tempdir().unwrap();
    let site = folder.path().join("site");
    succeeds(example("web", "--size 160x90 --output").arg(&site));
    let still = open(site.join("still.png"));
    assert_alike(&still, &gallery("web"), 16, 12.0);

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/?time=0", listener.local_addr().unwrap());
    let (posted, received) = channel();
    thread::spawn(move || {
        // A browser opens connections that it never uses, so each needs a thread.
        for stream in listener.incoming().flatten() {
            let (site, posted) = (site.clone(), posted.clone());
            thread::spawn(move || answer(&stream, &site, &posted));
        }
    });

    let profile = format!(
        "--user-data-dir={}",
        folder.path().join("profile").display()
    );
    let mut chromium = Command::new("chromium");
    chromium
        .args(FLAGS)
        .args([profile, address])
        .stderr(Stdio::null());
    let _browser = Background(
        chromium
            .spawn()
            .expect("no Chromium; `scripts/test` installs it"),
    );
    let report = wait_for("the page to draw", || received.try_recv().ok());
    let canvas = image::load_from_memory(&report);
    let canvas =
        canvas.unwrap_or_else(|_| panic!("the page says: {}", String::from_utf8_lossy(&report)));
    assert_alike(&canvas.into_rgb8(), &still, 160, 3.0);
}
