//! Starting the programs.

use std::path::Path;
use std::process::Command;

/// Where Debian's Chromium keeps it. `SWIFTSHADER_ICD` names another place.
const SWIFTSHADER: &str = "/usr/lib/chromium/vk_swiftshader_icd.json";

/// An example with these arguments and no display.
pub fn example(name: &str, arguments: &str) -> Command {
    let file = format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let mut command = Command::new(Path::new(env!("CARGO_BIN_EXE_saxpy")).with_file_name(file));
    command.args(arguments.split_whitespace());
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
    command
}

/// The example once for each driver.
pub fn on_each_driver(name: &str, arguments: &str) -> Vec<Command> {
    let mut commands = vec![example(name, arguments)];
    if cfg!(target_os = "linux") {
        let manifest = std::env::var_os("SWIFTSHADER_ICD").unwrap_or(SWIFTSHADER.into());
        assert!(
            Path::new(&manifest).exists(),
            "no SwiftShader; `scripts/test` installs it"
        );
        let mut command = example(name, arguments);
        command
            .env("VK_DRIVER_FILES", &manifest)
            .env("VK_ICD_FILENAMES", &manifest);
        command
            .env("WGPU_BACKEND", "vulkan")
            .env("WGPU_ADAPTER_NAME", "SwiftShader");
        commands.push(command);
    }
    commands
}

/// What a program that must succeed prints.
pub fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The program must end with an error that says this, and not with a panic.
pub fn fails(command: &mut Command, message: &str) {
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && said.contains(message),
        "{command:?}: {said}"
    );
}
