//! The runtime and the examples as wasm in Chromium. `scripts/test-platforms browser` builds the pages.

use std::path::PathBuf;

use ferroshade_test_browser::picture::{assert_alike, gallery, open};
use ferroshade_test_browser::{Graphics, Page};
use image::RgbImage;

fn folder(name: &str) -> PathBuf {
    let site = std::env::var_os("FERROSHADE_SITE");
    PathBuf::from(site.expect("run this through `scripts/test-platforms browser`")).join(name)
}

/// Runs each case whose name begins with `prefix` or with `any_`. `CASE` picks among them.
fn run_cases(graphics: Graphics, prefix: &str) {
    let only = std::env::var("CASE").unwrap_or_default();
    let query = format!("names=^(any|{prefix})_.*{only}");
    let mut page = Page::open(graphics, &folder("cases"), &query, "");
    let lines = std::iter::repeat_with(|| String::from_utf8(page.posted()).unwrap());
    let lines = lines.take_while(|line| line != "done");
    let report: Vec<_> = lines.inspect(|line| println!("{line}")).collect();
    assert!(!report.is_empty(), "no case has run");
    assert!(report.iter().all(|line| line.ends_with(" ... ok")));
}

#[test]
fn the_runtime_works_on_webgpu() {
    run_cases(Graphics::WebGpu, "webgpu");
}

#[test]
fn the_runtime_works_on_webgl() {
    run_cases(Graphics::WebGl, "webgl");
}

/// Posts the last frame as a PNG, or an error as text. It reads the canvas in the task that drew it.
const REPORTER: &str = r#"<script>
    const post = (body) => fetch("/", { method: "POST", body });
    const log = document.getElementById("log");
    addEventListener("error", (event) => post(event.message));
    new MutationObserver(() => {
        if (log.textContent.includes("Error")) post(log.textContent);
        if (log.textContent.includes("Stopped")) document.querySelector("canvas").toBlob(post);
    }).observe(log, { childList: true });
</script>"#;

fn example(graphics: Graphics, name: &str, query: &str) -> Result<RgbImage, String> {
    let report = Page::open(graphics, &folder(name), query, REPORTER).posted();
    let picture = image::load_from_memory(&report).map(|picture| picture.into_rgb8());
    picture.map_err(|_| String::from_utf8_lossy(&report).into_owned())
}

#[test]
fn the_scene_is_the_gallerys() {
    for graphics in [Graphics::WebGpu, Graphics::WebGl] {
        let picture = example(graphics, "scene", "size=640x360&frames=1").unwrap();
        assert_alike(&picture, &gallery("scene"), 80, 12.0);
    }
}

#[test]
fn the_boids_flock_as_on_the_desktop() {
    let here = env!("CARGO_MANIFEST_DIR");
    let expected = open(format!("{here}/../../examples/tests/programs/boids.png"));
    let picture = example(Graphics::WebGpu, "boids", "size=320x180&frames=12").unwrap();
    assert_alike(&picture, &expected, 80, 40.0);
}

#[test]
fn a_page_shows_why_it_does_not_run() {
    let said = example(Graphics::WebGl, "boids", "").unwrap_err();
    assert!(said.contains("(Gl)") && said.contains("storage"), "{said}");
    let said = example(Graphics::WebGl, "boids", "size=large").unwrap_err();
    assert!(said.contains("write a size as 800x450"), "{said}");
}

#[test]
fn the_manual_shows_the_program_that_runs() {
    let program = include_str!("../cases/src/manual.rs");
    assert!(include_str!("../../../docs/web.md").contains(program));
}
