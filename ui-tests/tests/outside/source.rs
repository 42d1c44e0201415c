//! Shaders that reach into other packages, which know nothing of Ferroshade.

use std::process::Command;

use ferroshade_ui_tests::run_on_pairs;

use crate::package::{self, Package};

/// Prints what the CPU makes of 7 and 5, and then the shader. It can be of any edition.
const MAIN: &str = r#"
    extern crate ferroshade;

    #[ferroshade::shader]
    #[compute(workgroup_size(1))]
    fn entry(#[storage] inputs: &[u32], #[storage] outputs: &mut [u32]) {
        outputs[0] = case(inputs[0], inputs[1]);
    }

    fn main() { print!("{}\n{}", case(7, 5), entry::WGSL) }
"#;

fn app(name: &str, dependencies: &str, case: &str) -> Package {
    let app = Package::new(name, &format!("{}\n{dependencies}", package::without_gpu()));
    app.write("src/main.rs", &format!("{case}{MAIN}"));
    app
}

#[track_caller]
fn assert_gives(app: &Package, expected: u32) {
    let printed = app.cargo("run");
    let (on_cpu, wgsl) = printed.split_once('\n').unwrap();
    assert_eq!(on_cpu.parse(), Ok(expected));
    assert_eq!(run_on_pairs(wgsl, &[[7_u32, 5]]), Ok(vec![expected]));
}

#[test]
fn features_and_a_build_script_count_as_they_were_built() {
    let library = Package::new("tuned", "[features]\ndouble = []\ntriple = []");
    library.write(
        "build.rs",
        r#"fn main() {
            let file = std::env::var("OUT_DIR").unwrap() + "/table.rs";
            std::fs::write(file, "const OFFSET: u32 = 1000;").unwrap();
            println!("cargo::rustc-check-cfg=cfg(probed)\ncargo::rustc-cfg=probed");
        }"#,
    );
    library.write(
        "src/lib.rs",
        r#"include!(concat!(env!("OUT_DIR"), "/table.rs"));
        pub fn scale(x: u32) -> u32 {
            #[cfg(feature = "double")] let x = x * 2;
            #[cfg(feature = "triple")] let x = x * 3;
            x + if cfg!(probed) { OFFSET } else { 0 }
        }"#,
    );
    let case = "fn case(a: u32, b: u32) -> u32 { tuned::scale(a) + b }";
    for (feature, expected) in [("double", 1019), ("triple", 1026)] {
        let with_feature = format!(", features = ['{feature}'] }}");
        let line = library.dependency("tuned").replace(" }", &with_feature);
        assert_gives(&app("tuned-app", &line, case), expected);
    }
}

#[test]
fn two_versions_at_once_and_one_of_them_from_git() {
    let [old, new] = [("1.0.0", "+"), ("2.0.0", "*")].map(|(version, operator)| {
        let library = Package::new("twice", "");
        library.set("version", version);
        let source = format!(
            "#[doc(hidden)] pub fn inner(a: u32, b: u32) -> u32 {{ a {operator} b }}
            #[macro_export] macro_rules! join {{ ($a:expr, $b:expr) => {{ $crate::inner($a, $b) }} }}"
        );
        library.write("src/lib.rs", &source);
        library
    });
    for arguments in [
        "init -q",
        "add .",
        "-c user.name=test -c user.email= commit -qm files",
    ] {
        let mut git = Command::new("git");
        git.args(arguments.split(' ')).current_dir(new.path());
        assert!(git.status().unwrap().success());
    }
    let url = format!("file://{}", new.path().display());
    let lines = format!(
        "{}\nnew = {{ package = 'twice', git = {url:?} }}",
        old.dependency("old")
    );
    let case = "fn case(a: u32, b: u32) -> u32 { old::join!(a, b) * 100 + new::join!(a, b) }";
    let app = app("twice-app", &lines, case);
    app.fetch();
    assert_gives(&app, 1235);
}

#[test]
fn every_edition_has_its_own_rules() {
    let library = Package::new("antique", "");
    library.set("edition", "2015");
    library.write(
        "src/lib.rs",
        "#![allow(warnings)]
        mod inner { use ten; pub fn async(x: u32) -> u32 { x + ::ten() + ten() } }
        struct Aged(u32);
        impl Clone for Aged { fn clone(&self) -> Aged { Aged(self.0 + 1) } }
        fn ten() -> u32 { let aged = Aged(9); let whole = move || aged.0; whole.clone()() }
        pub fn sum(x: u32) -> u32 { [x, 1].into_iter().map(|&it| inner::async(it)).sum() }",
    );
    let case = "extern crate antique; fn case(a: u32, b: u32) -> u32 { antique::sum(a) + b }";
    for edition in ["2015", "2018", "2021"] {
        let app = app("edition-app", &library.dependency("antique"), case);
        app.set("edition", edition);
        assert_gives(&app, 53);
    }
}

#[test]
fn an_edit_of_any_file_shows_in_the_next_build() {
    let deep = Package::new("edited-deep", "");
    let middle = Package::new("edited-middle", &deep.dependency("deep"));
    middle.write("src/lib.rs", "pub use deep::DEEP;");
    let case = "mod own; fn case(a: u32, b: u32) -> u32 { a * own::OWN + b * middle::DEEP }";
    let app = app("edited-app", &middle.dependency("middle"), case);
    let set_own = |value| app.write("src/own.rs", &format!("pub const OWN: u32 = {value};"));
    let set_deep = |value| deep.write("src/lib.rs", &format!("pub const DEEP: u32 = {value};"));
    set_own(1);
    set_deep(1);
    assert_gives(&app, 12);
    set_own(100);
    assert_gives(&app, 705);
    set_deep(10);
    assert_gives(&app, 750);
}

#[test]
fn two_crates_read_one_dependency_at_once() {
    let library = Package::new("common", "");
    library.write(
        "src/lib.rs",
        "pub fn mix(a: u32, b: u32) -> u32 { a * 10 + b }",
    );
    let case = "fn case(a: u32, b: u32) -> u32 { common::mix(a, b) }";
    let app = app("parallel-app", &library.dependency("common"), case);
    app.set("default-run", "parallel-app");
    std::fs::create_dir(app.path().join("src/bin")).unwrap();
    app.write("src/bin/parallel-twin.rs", &format!("{case}{MAIN}"));
    app.cargo("build");
    assert_gives(&app, 75);
}

#[test]
fn files_as_windows_saves_them() {
    let case = "mod text; fn case(a: u32, b: u32) -> u32 { text::lengths() + a + b }";
    let app = app("windows-app", "", case);
    let source = "\u{feff}// Größe\r\npub fn lengths() -> u32 {\r\n
        (br\"a\r\nb\".len() * 100 + include!(\"more.rs\").len() * 1000) as u32\r\n}\r\n";
    app.write("src/text.rs", source);
    app.write("src/more.rs", "\u{feff}r\"\r\n\r\n\"\r\n");
    assert_gives(&app, 2312);
}

#[test]
fn an_edit_of_imported_wgsl_shows_in_the_next_build() {
    let renamed =
        package::without_gpu().replace("ferroshade = {", "gpu = { package = 'ferroshade',");
    let library = Package::new("wgsl-library", &renamed);
    let import = "gpu::import_wgsl!(pub mod deep = \"deep.wgsl\");";
    library.write("src/lib.rs", import);
    let case = "ferroshade::import_wgsl!(mod own = \"../own.wgsl\");
        fn case(a: u32, b: u32) -> u32 { own::scale(a) + library::deep::scale(b) }";
    let app = app("wgsl-app", &library.dependency("library"), case);
    let scale = |factor| format!("fn scale(x: u32) -> u32 {{\n    return x * {factor};\n}}");
    app.write("own.wgsl", &scale("1"));
    library.write("src/deep.wgsl", &scale("1"));
    assert_gives(&app, 12);
    app.write("own.wgsl", &scale("100"));
    assert_gives(&app, 705);
    library.write("src/deep.wgsl", &scale("10"));
    assert_gives(&app, 750);

    let waits = "@compute @workgroup_size(2) fn f(@builtin(local_invocation_index) i: u32) {
    if i == 0 { workgroupBarrier(); }\n}";
    for (wgsl, expected) in [
        (&*scale("y"), "own.wgsl:2:16: no definition in scope"),
        (waits, "own.wgsl:2:17: `workgroupBarrier` must be reached"),
    ] {
        app.write("own.wgsl", wgsl);
        let errors = app.errors("build");
        assert!(errors.contains(expected), "{errors}");
        assert!(errors.contains("due to 1 previous error"), "{errors}");
    }
}
