//! The exported page in headless Chromium, served on loopback.

use ferroshade_test_browser::picture::{assert_alike, gallery, open};
use ferroshade_test_browser::{Graphics, Page};

use crate::run::{example, succeeds};

/// Follows the page. It posts the first frame as a PNG, or else whatever the page has to say.
const REPORTER: &str = r#"<style>canvas { width: 160px; height: 90px }</style><script>
    const post = (body) => fetch("/", { method: "POST", body });
    const [canvas, line] = document.querySelectorAll("canvas, p");
    canvas.addEventListener("drawn", () => canvas.toBlob(post), { once: true });
    setInterval(() => line.textContent && post(line.textContent), 100);
</script>"#;

#[test]
fn chromium_draws_what_the_cpu_does() {
    let folder = tempfile::tempdir().unwrap();
    let site = folder.path().join("site");
    succeeds(example("web", "--size 160x90 --output").arg(&site));
    let still = open(site.join("still.png"));
    assert_alike(&still, &gallery("web"), 16, 12.0);

    let report = Page::open(Graphics::WebGpu, &site, "time=0", REPORTER).posted();
    let canvas = image::load_from_memory(&report);
    let canvas =
        canvas.unwrap_or_else(|_| panic!("the page says: {}", String::from_utf8_lossy(&report)));
    assert_alike(&canvas.into_rgb8(), &still, 160, 3.0);
}
