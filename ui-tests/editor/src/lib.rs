//! A client of rust-analyzer that has one package open.
//!
//! `RUST_ANALYZER` names the server, and `RUST_SRC_PATH` the source of std, if rustup has neither.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::{env, fs};

use serde_json::{Value, json};

/// Where the cursor is in a text.
pub const CURSOR: &str = "$0";

/// An editor with the `main.rs` of a package that depends on Ferroshade. Nothing is ever saved.
pub struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    settings: Value,
    file: String,
    /// Numbers both requests and versions of the file.
    count: u32,
}

/// Makes the package in `folder`, where its build is kept between runs.
fn package(folder: &Path) -> PathBuf {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let manifest = format!(
        "[package]\nname = 'edited'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nferroshade = {{ path = {:?}, default-features = false }}\n",
        checkout.join("runtime")
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), "fn main() {}\n").unwrap();
    fs::copy(checkout.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    folder.canonicalize().unwrap()
}

impl Editor {
    /// Opens a package in `folder`, and waits until the server has loaded it.
    pub fn open(folder: &Path) -> Editor {
        let root = package(folder);
        let sysroot = Command::new("rustc")
            .args(["--print", "sysroot"])
            .output()
            .unwrap()
            .stdout;
        let sysroot = String::from_utf8(sysroot).unwrap();
        let mut server =
            Command::new(env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into()))
                .current_dir(&root)
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .spawn()
                .expect(
                    "rust-analyzer does not start; `scripts/test-platforms editor` installs it",
                );
        let mut editor = Editor {
            input: server.stdin.take().unwrap(),
            output: BufReader::new(server.stdout.take().unwrap()),
            server,
            settings: json!({
                "cachePriming": { "enable": false },
                "cargo": { "allTargets": false, "sysrootSrc": env::var("RUST_SRC_PATH").ok() },
                "checkOnSave": false,
                "diagnostics": { "experimental": { "enable": true } },
                "numThreads": 1,
                "procMacro": { "server": format!("{}/libexec/rust-analyzer-proc-macro-srv", sysroot.trim()) },
            }),
            file: format!("file://{}/src/main.rs", root.display()),
            count: 0,
        };
        let start = json!({
            "rootUri": format!("file://{}", root.display()),
            "initializationOptions": editor.settings,
            "capabilities": { "experimental": { "serverStatusNotification": true }, "textDocument": { "diagnostic": {} } },
        });
        editor.request("initialize", &start);
        editor.send(json!({ "method": "initialized", "params": {} }));
        while editor.receive()["params"]["quiescent"] != true {}
        let document =
            json!({ "uri": editor.file, "languageId": "rust", "version": 0, "text": "" });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        editor
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    /// The next message. If it is a request, it has been answered.
    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(
                self.output.read_line(&mut header).unwrap() > 0,
                "rust-analyzer has ended"
            );
        }
        let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if message["method"].is_string() && !message["id"].is_null() {
            let settings =
                (message["method"] == "workspace/configuration").then(|| [self.settings.clone()]);
            self.send(json!({ "id": message["id"], "result": settings }));
        }
        message
    }

    fn request(&mut self, method: &str, params: &Value) -> Value {
        self.count += 1;
        self.send(json!({ "id": self.count, "method": method, "params": params }));
        let mut answer = self.receive();
        while answer["id"] != self.count || answer["method"].is_string() {
            answer = self.receive();
        }
        match answer["error"]["code"].as_i64() {
            None => answer["result"].take(),
            // The server was still taking in a change.
            Some(-32802..=-32800) => self.request(method, params),
            Some(_) => panic!("{method}: {answer}"),
        }
    }

    /// Types `text` over the whole file, and asks about the place of its [`CURSOR`].
    fn ask(&mut self, method: &str, text: &str) -> Value {
        let before = text.split(CURSOR).next().unwrap();
        let position = json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len() });
        let document = json!({ "uri": self.file, "version": self.count + 1 });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text.replace(CURSOR, "") }] });
        self.send(json!({ "method": "textDocument/didChange", "params": change }));
        self.request(
            &format!("textDocument/{method}"),
            &json!({ "textDocument": document, "position": position }),
        )
    }

    /// The errors that it shows for `text`, each behind the number of its line.
    pub fn errors(&mut self, text: &str) -> Vec<(u64, String)> {
        let report = self.ask("diagnostic", text);
        let errors = report["items"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|item| item["severity"] == 1);
        errors
            .map(|it| {
                (
                    it["range"]["start"]["line"].as_u64().unwrap() + 1,
                    it["message"].to_string(),
                )
            })
            .collect()
    }

    /// What it offers at the [`CURSOR`] of `text`.
    pub fn completions(&mut self, text: &str) -> Vec<String> {
        let list = self.ask("completion", text);
        let items = list["items"].as_array().into_iter().flatten();
        items
            .map(|item| item["label"].as_str().unwrap().to_owned())
            .collect()
    }

    /// How long the server and its children have run, in clock ticks. This needs Linux.
    pub fn cpu_ticks(&self) -> u64 {
        let tasks = fs::read_dir(format!("/proc/{}/task", self.server.id())).unwrap();
        let children = tasks.map(|task| {
            fs::read_to_string(task.unwrap().path().join("children")).unwrap_or_default()
        });
        let all = format!("{} {}", self.server.id(), children.collect::<String>());
        let ticks = |id: &str| -> u64 {
            let stat = fs::read_to_string(format!("/proc/{id}/stat")).unwrap();
            let fields = stat.rsplit(')').next().unwrap().split_whitespace();
            fields
                .skip(11)
                .take(2)
                .map(|field| field.parse::<u64>().unwrap())
                .sum()
        };
        all.split_whitespace().map(ticks).sum()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
