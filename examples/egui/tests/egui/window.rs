//! The app in a real window, on an X server of the test's own.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use ferroshade_test_browser::{Background, wait_for, x_server};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, ConnectionExt, ImageFormat, MOTION_NOTIFY_EVENT,
};
use x11rb::protocol::xtest::ConnectionExt as _;

#[test]
fn the_sliders_drive_both_shaders() {
    let (_server, display) = x_server();
    let (x, screen) = x11rb::connect(Some(&display)).unwrap();
    let root = x.setup().roots[screen].root;
    let mut app = Command::new(env!("CARGO_BIN_EXE_ferroshade-egui"));
    app.env("DISPLAY", &display)
        .env("WINIT_X11_SCALE_FACTOR", "1");
    let _app = Background(app.spawn().unwrap());

    let shows = |[column, row]: [i16; 2], [red, green, blue]: [u8; 3]| {
        let image = x.get_image(ImageFormat::Z_PIXMAP, root, column, row, 1, 1, !0);
        let pixel = image.unwrap().reply().unwrap().data;
        let mut levels = [blue, green, red].into_iter().zip(pixel);
        levels
            .all(|(wanted, seen)| wanted.abs_diff(seen) <= 2)
            .then_some(())
    };
    // A slider follows a button that is held down, so this presses it until the picture has changed.
    let hold = |[column, row]: [i16; 2], what: &str, at: [i16; 2], colour: [u8; 3]| {
        let send = |event, button| {
            x.xtest_fake_input(event, button, 0, root, column, row, 0)
                .unwrap()
                .check()
                .unwrap();
        };
        wait_for(what, || {
            send(MOTION_NOTIFY_EVENT, 0);
            send(BUTTON_PRESS_EVENT, 1);
            sleep(Duration::from_millis(500));
            send(BUTTON_RELEASE_EVENT, 1);
            shows(at, colour)
        });
    };
    let (middle, far_out, cold, warm) = ([200, 271], [350, 271], [0, 128, 255], [255, 128, 0]);
    wait_for("the flower", || shows(middle, cold));
    assert_eq!(shows(far_out, cold), None);
    // The right end of the first slider, and then that of the second.
    hold([106, 12], "a larger flower", far_out, cold);
    hold([106, 36], "a warm flower", far_out, warm);
}
