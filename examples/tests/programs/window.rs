//! Real windows, on an X server of the test's own.

use ferroshade_test_browser::{Background, wait_for, x_server};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConfigureWindowAux, ConnectionExt, EventMask, ImageFormat,
};

use crate::run::{example, succeeds};

/// Waits for the window that is so wide.
pub fn window_of_width(x: &impl Connection, screen: usize, width: u16) -> u32 {
    let root = x.setup().roots[screen].root;
    wait_for("the window", || {
        let children = x.query_tree(root).unwrap().reply().unwrap().children;
        children.into_iter().find(|&child| {
            let size = x.get_geometry(child).unwrap().reply();
            size.is_ok_and(|size| size.width == width)
        })
    })
}

#[test]
fn a_window_draws_follows_a_resize_and_closes() {
    let (_server, display) = x_server();
    let (x, screen) = x11rb::connect(Some(&display)).unwrap();
    let mut app = Background(
        example("triangle", "--size 120x90")
            .env("DISPLAY", &display)
            .spawn()
            .unwrap(),
    );
    let window = window_of_width(&x, screen, 120);

    let is_grey = |column, row, levels: std::ops::Range<u8>| {
        let pixel = x
            .get_image(ImageFormat::Z_PIXMAP, window, column, row, 1, 1, !0)
            .unwrap()
            .reply();
        pixel.is_ok_and(|pixel| pixel.data[..3].iter().all(|level| levels.contains(level)))
    };
    // However the triangle has turned, its middle is a third of each colour, which is 156 in sRGB.
    let shows_triangle = |width: i16, height: i16| {
        (is_grey(width / 2, height / 2, 148..165) && is_grey(width - 1, height - 1, 20..45))
            .then_some(())
    };
    wait_for("a frame", || shows_triangle(120, 90));
    x.configure_window(window, &ConfigureWindowAux::new().width(301).height(333))
        .unwrap();
    wait_for("a frame of the new size", || shows_triangle(301, 333));

    let atom = |name: &str| {
        x.intern_atom(false, name.as_bytes())
            .unwrap()
            .reply()
            .unwrap()
            .atom
    };
    let close = ClientMessageEvent::new(
        32,
        window,
        atom("WM_PROTOCOLS"),
        [atom("WM_DELETE_WINDOW"), 0, 0, 0, 0],
    );
    x.send_event(false, window, EventMask::NO_EVENT, close)
        .unwrap();
    x.flush().unwrap();
    assert!(wait_for("the program to end", || app.0.try_wait().unwrap()).success());
}

#[test]
fn the_other_examples_draw_frames_to_a_window() {
    let (_server, display) = x_server();
    for (name, flag) in [("scene", ""), ("boids", ""), ("path_tracer", "--window")] {
        let mut command = example(name, &format!("--size 64x48 --frames 3 {flag}"));
        let said = succeeds(command.env("DISPLAY", &display));
        assert!(
            said.contains("Adapter: ") && !said.contains("PNG"),
            "{said}"
        );
    }
}
