//! A whole program, which `FERROSHADE_CHECKED` makes a checked one.

use std::process::Command;

use ferroshade::{Error, Gpu, prelude::*};

const LINE: u32 = line!();

#[shader]
#[compute(workgroup_size(1))]
fn inspect(#[builtin(global_invocation_index)] i: usize, #[storage] items: &[u32]) {
    let item = items[i];
    if i == 2 {
        println!("item {i} is {item}, halved {:.2}", item as f32 / 2.0);
        eprintln!("{:?}", Some([1, i]));
    }
    assert!(item < 100, "item {i} is too large: {item}");
}

fn program() -> Result<(), Error> {
    let gpu = Gpu::new()?;
    let run = |items: &[u32], count: usize| {
        let items = &gpu.storage(items)?;
        inspect::pipeline(&gpu)?.run(inspect::Bindings { items }, count)?;
        gpu.wait()
    };
    let says = |error: Error, message: &str, line: u32| {
        let (said, place) = (
            error.to_string(),
            format!("environment.rs:{}:", LINE + line),
        );
        assert!(said.contains(message) && said.contains(&place), "{said}");
    };
    run(&[10, 20, 30], 3)?;
    says(
        run(&[10, 700], 2).unwrap_err(),
        "item 1 is too large: 700",
        10,
    );
    says(
        run(&[10], 2).unwrap_err(),
        "the len is 1 but the index is 1",
        5,
    );
    run(&[10], 1)
}

#[test]
fn the_variable_turns_the_checks_on() -> Result<(), Error> {
    if std::env::var_os("FERROSHADE_CHECKED").is_some() {
        return program();
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    again.args(["the_variable_turns_the_checks_on", "--nocapture"]);
    let output = again.env("FERROSHADE_CHECKED", "1").output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    assert!(output.status.success(), "{errors}");
    assert!(out.contains("item 2 is 30, halved 15.00\n"), "{out}");
    assert!(errors.contains("Some([1, 2])\n"), "{errors}");
    Ok(())
}
