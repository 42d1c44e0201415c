//! Microsoft's compilers, in one Wine process that serves many shaders.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::{env, fs};

use naga::back::hlsl::ShaderModel;

use crate::writers::{Hlsl, Shader};

#[derive(Clone, Copy, Debug)]
pub enum Compiler {
    Fxc,
    Dxc,
}

/// wgpu turns the compilers' optimisers off in a debug build.
#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Release,
    Debug,
}

pub struct Wine {
    build: Build,
    /// What `run` has prepared: `compile.exe`, the compilers, and a folder for their answers.
    folder: PathBuf,
    server: Option<Server>,
}

impl Wine {
    pub fn new(build: Build) -> Result<Self, String> {
        let folder = env::var_os("FERROSHADE_COMPILERS").ok_or("start this through `run`")?;
        Ok(Self {
            build,
            folder: folder.into(),
            server: None,
        })
    }

    /// Gives FXC's listing, or nothing for DXC. HLSL that has compiled is not compiled again.
    pub fn compile(&mut self, compiler: Compiler, shader: &Shader) -> Result<String, String> {
        let (name, model) = match compiler {
            Compiler::Fxc => ("fxc", ShaderModel::V5_1),
            Compiler::Dxc => ("dxc", ShaderModel::V6_2),
        };
        let Hlsl {
            text,
            entry,
            profile,
        } = shader.hlsl(model)?;
        let is_debug = u8::from(self.build == Build::Debug);
        let request = format!("{name} {is_debug} {profile} {entry} {}\n{text}", text.len());

        let mut hasher = DefaultHasher::new();
        request.hash(&mut hasher);
        let kept = self
            .folder
            .join(format!("answers/{:016x}", hasher.finish()));
        if let Ok(listing) = fs::read_to_string(&kept) {
            return Ok(listing);
        }
        let (is_ok, answer) = self
            .ask(&request)
            .map_err(|error| format!("{compiler:?} crashes, or Wine does not run: {error}"))?;
        if !is_ok {
            let errors: Vec<_> = answer.lines().filter(|l| !l.contains("warning")).collect();
            return Err(format!("{compiler:?} refuses this:\n{}", errors.join("\n")));
        }
        // Another process must not find half of the file.
        let draft = kept.with_extension(std::process::id().to_string());
        let written = fs::write(&draft, &answer).and_then(|()| fs::rename(&draft, &kept));
        written.map_err(|error| format!("{}: {error}", kept.display()))?;
        Ok(answer)
    }

    /// A server that fails is not put back, and the next request starts another.
    fn ask(&mut self, request: &str) -> io::Result<(bool, String)> {
        let mut server = self.server.take().map_or_else(|| self.start(), Ok)?;
        server.requests.write_all(request.as_bytes())?;
        let mut line = String::new();
        server.answers.read_line(&mut line)?;
        let (status, length) = line.split_once(' ').ok_or(io::ErrorKind::UnexpectedEof)?;
        let mut answer = vec![0; length.trim().parse().map_err(io::Error::other)?];
        server.answers.read_exact(&mut answer)?;
        self.server = Some(server);
        let answer = String::from_utf8_lossy(&answer).replace('\0', "");
        Ok((status == "ok", answer))
    }

    fn start(&self) -> io::Result<Server> {
        let mut process = Command::new("wine")
            .arg(self.folder.join("compile.exe"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        Ok(Server {
            requests: process.stdin.take().expect("the input is piped"),
            answers: BufReader::new(process.stdout.take().expect("the output is piped")),
            _process: process,
        })
    }
}

/// `compile.c`, which ends when its input is closed.
struct Server {
    _process: Child,
    requests: ChildStdin,
    answers: BufReader<ChildStdout>,
}
