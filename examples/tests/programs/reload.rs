//! Shaders that are reloaded, in a package of its own whose files the test can edit.

#[allow(dead_code, reason = "it serves other tests too")]
#[path = "../../../ui-tests/tests/outside/package.rs"]
mod package;

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use ferroshade_test_browser::{Background, wait_for, x_server};
use package::Package;
use x11rb::protocol::xproto::{ConnectionExt, ImageFormat};

use crate::window::window_of_width;

/// Both tests have the same dependencies, so that those are built and checked once.
fn app(name: &str, more: &str) -> Package {
    let examples = env!("CARGO_MANIFEST_DIR");
    let own = format!("anyhow = '1'\nferroshade-examples = {{ path = {examples:?} }}");
    Package::new(name, &format!("{}\n{own}\n{more}", package::with_gpu()))
}

fn own(fields: &str, body: &str) -> String {
    format!(
        "#[ferroshade::shader]\n#[derive(Default)]\npub struct Out {{ {fields} }}\n\
         pub fn value() -> u32 {{ {body} }}"
    )
}

#[test]
fn edits_reach_a_running_kernel() {
    let library = Package::new("reloaded-library", "");
    library.write("src/lib.rs", "pub fn ten() -> u32 { 10 }");
    let app = app("reloaded-kernel", &library.dependency("library"));
    app.write("src/main.rs", include_str!("reload.txt"));
    let save = |body: &str| app.write("src/own.rs", &own("pub value: u32", body));
    save("library::ten() + 1");
    app.cargo("build");
    let child = app
        .command("run")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut child = Background(child.unwrap());
    let mut input = child.0.stdin.take().unwrap();
    let mut answers = BufReader::new(child.0.stdout.take().unwrap()).lines();
    let mut ask = |command: &str| {
        writeln!(input, "{command}").unwrap();
        answers.next().unwrap().unwrap()
    };
    assert_eq!([ask("next"), ask("run")], ["Ok(())", "11"]);

    // As an editor saves that replaces the file.
    app.write(
        "src/.own.rs.new",
        &own("pub value: u32", "library::ten() + 2"),
    );
    fs::rename(
        app.path().join("src/.own.rs.new"),
        app.path().join("src/own.rs"),
    )
    .unwrap();
    assert_eq!([ask("next"), ask("run")], ["Ok(())", "12"]);

    // Only rustc knows that this is wrong.
    save("let mut a = 1; let b = &a; a += 1; a + b");
    assert!(ask("next").contains("error[E0506]: cannot assign to `a` because it is borrowed"));
    assert_eq!(ask("run"), "12");

    app.write("src/own.rs", &own("pub first: u32, pub value: u32", "13"));
    while ask("next") != "Ok(())" {}
    assert_eq!(ask("run"), "12");
    while !ask("next").contains("restart the program to run the new `work`") {}

    for number in 20..30 {
        save(&format!("library::more() + {number}"));
        library.write(
            "src/lib.rs",
            &format!("pub fn more() -> u32 {{ {number}00 }}"),
        );
    }
    while [ask("next"), ask("run")] != ["Ok(())", "2929"] {}

    save("14");
    assert_eq!(ask("stop"), "stopped");
    wait_for("the threads to end", || {
        (ask("threads") == "false").then_some(())
    });
    let children = fs::read_dir(format!("/proc/{}/task", child.0.id())).unwrap();
    let mut children =
        children.map(|task| fs::read_to_string(task.unwrap().path().join("children")));
    assert!(children.all(|list| list.unwrap_or_default().is_empty()));

    let log = String::from_utf8(app.command("build").output().unwrap().stderr).unwrap();
    let mut built = log.lines().filter(|line| line.contains("Compiling"));
    assert!(
        log.contains("Finished") && built.all(|line| line.contains("reloaded-")),
        "{log}"
    );
}

#[test]
fn the_playground_follows_the_mouse_and_its_file() {
    let source = include_str!("../../src/bin/playground.rs");
    let app = app("reloaded-playground", "");
    app.write("src/main.rs", source);
    app.cargo("build");
    let (_server, display) = x_server();
    let (x, screen) = x11rb::connect(Some(&display)).unwrap();
    let mut run = app.command("run");
    let run = run
        .args(["--", "--size", "120x90"])
        .env("DISPLAY", &display);
    let mut child = Background(run.stdout(Stdio::piped()).spawn().unwrap());
    let window = window_of_width(&x, screen, 120);
    // The first check may have all dependencies to do.
    let mut lines = BufReader::new(child.0.stdout.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap() == "The shader is up to date."));
    let shows = |colour: [u8; 3]| {
        let pixel = x.get_image(ImageFormat::Z_PIXMAP, window, 100, 70, 1, 1, !0);
        let [blue, green, red, ..] = pixel.unwrap().reply().unwrap().data[..] else {
            return None;
        };
        ([red, green, blue] == colour).then_some(())
    };
    x.warp_pointer(0u32, window, 0, 0, 0, 0, 100, 70).unwrap();
    wait_for("the spot under the mouse", || shows([255; 3]));
    let edited = source.replace("return Vec4f::ONE;", "return vec4(1.0, 0.0, 0.0, 1.0);");
    app.write("src/main.rs", &edited);
    wait_for("the new colour", || shows([255, 0, 0]));
}
