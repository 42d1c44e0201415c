//! Valid and nearly valid shaders with their tokens damaged: the compiler never panics or hangs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use ferroshade_compiler::translate;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::support::{CPU_SECONDS, is_capped, pick, seeds};

/// Far beyond what any of these programs takes, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// What an edit may put in, besides tokens from elsewhere in the program.
const EXTRAS: &str = "& * ! ? . , ; : :: = - < > | _ .. ..= => -> 'a mut ref self Self super crate \
    dyn impl fn const as move return break continue loop if else match let where () [] {} 0 1 \
    4294967295 99999999999 1.5 1e99 true u32 i32 f32 bool usize Option None Some Vec3f \"\" #[vertex]";

pub fn rust_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            rust_files(&path, files);
        } else if path.extension().is_some_and(|e| e == "rs") && !path.ends_with("main.rs") {
            files.push(path);
        }
    }
}

/// The corpus, each case with an entry point, and the programs of the error tests.
fn programs() -> Vec<String> {
    let mut files = Vec::new();
    for folder in ["tests/corpus", "ui/interface", "ui/uniformity"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        rust_files(&folder, &mut files);
    }
    files.sort();
    let program = |path| {
        let source = std::fs::read_to_string(path).unwrap();
        let Some((_, signature)) = source.split_once("pub fn case(") else {
            return source.replace("fn main() {}", "");
        };
        let scalar = &signature.split_once(": ").unwrap().1[..3];
        format!(
            "{source} #[compute(workgroup_size(1))] fn entry(#[storage] data: &mut [{scalar}]) {{
                data[0] = case(data[0], data[1]);
            }}"
        )
    };
    files.iter().map(program).collect()
}

fn flatten(stream: TokenStream, all: &mut Vec<TokenTree>) {
    for token in stream {
        all.push(token.clone());
        if let TokenTree::Group(group) = token {
            flatten(group.stream(), all);
        }
    }
}

/// Replaces the token that is `countdown` tokens ahead, in the order of [`flatten`].
fn replace(stream: TokenStream, countdown: &mut isize, with: &TokenStream) -> TokenStream {
    let edit = |token| {
        *countdown -= 1;
        match token {
            _ if *countdown == -1 => with.clone(),
            TokenTree::Group(group) if *countdown >= 0 => {
                let inside = replace(group.stream(), countdown, with);
                TokenTree::from(Group::new(group.delimiter(), inside)).into()
            }
            token => token.into(),
        }
    };
    stream.into_iter().map(edit).collect()
}

/// Tokens that can stand in each other's place and still parse, which gets an edit past the parser.
fn kind(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) => format!("{:?}", group.delimiter()),
        TokenTree::Ident(name) if syn::parse_str::<syn::Ident>(&name.to_string()).is_err() => {
            "keyword".into()
        }
        TokenTree::Ident(name) if name.to_string().starts_with(char::is_uppercase) => "type".into(),
        TokenTree::Ident(_) => "name".into(),
        TokenTree::Punct(punct) => format!("{:?}", punct.spacing()),
        TokenTree::Literal(_) => "literal".into(),
    }
}

fn mutate(rng: &mut Rng, stream: TokenStream) -> TokenStream {
    let mut all = Vec::new();
    flatten(stream.clone(), &mut all);
    let at = rng.usize(..all.len());
    let old = all[at].clone();
    let extras: Vec<_> = EXTRAS.split_whitespace().collect();
    let extra: TokenStream = pick(rng, &extras).parse().unwrap();
    let new = match (rng.u32(..12), old.clone()) {
        (0, _) => TokenStream::new(),
        (1, _) => extra,
        (2, old) => extra.into_iter().chain([old]).collect(),
        (3, old) => [old].into_iter().chain(extra).collect(),
        (4, TokenTree::Group(group)) => {
            let kept = rng.usize(..=group.stream().into_iter().count());
            let start = group.stream().into_iter().take(kept).collect();
            TokenTree::from(Group::new(group.delimiter(), start)).into()
        }
        (4, old) => TokenTree::from(Group::new(Delimiter::Parenthesis, old.into())).into(),
        _ => {
            let wanted = kind(&old);
            // A name from close by is likely to be in scope, and so to reach the later passes.
            let end = all.len().min(at + 20);
            let near = &mut all[at.saturating_sub(20)..end];
            rng.shuffle(near);
            near.iter()
                .find(|t| kind(t) == wanted)
                .unwrap()
                .clone()
                .into()
        }
    };
    replace(stream, &mut (at as isize), &new)
}

/// Whether the compiler accepts `source`, or else what is wrong with the way it failed.
fn compile(source: String) -> Result<bool, String> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let module = format!("mod mutant {{ {source} }}").parse().unwrap();
        let expansion = ferroshade_compiler::shader(TokenStream::new(), module).to_string();
        sender.send((expansion, translate(&source).err()))
    });
    let (expansion, errors) = receiver.recv_timeout(PATIENCE).map_err(|e| e.to_string())?;
    if expansion.contains("Ferroshade failed") {
        return Err("the macro panics".into());
    }
    if !expansion.contains("mod mutant") {
        return Err("the user's item is gone".into());
    }
    match errors {
        Some(errors) if errors.is_empty() => Err("a refusal with no error".into()),
        Some(errors) if errors.iter().any(|e| e.contains("Ferroshade failed")) => {
            Err(errors.join("\n"))
        }
        errors => Ok(errors.is_none()),
    }
}

#[test]
fn damaged_shaders_cause_no_panic_and_no_hang() {
    let seeds = seeds(600);
    if !is_capped(CPU_SECONDS + 2 * (seeds.end - seeds.start), &[]) {
        return;
    }
    let programs = programs();
    let (mut accepted, mut refused) = (0, 0);
    let mut failures = Vec::new();
    for seed in seeds {
        // Running out of memory loses what the test harness has captured.
        write!(std::io::stderr(), "{seed} ").unwrap();
        let mut rng = Rng::with_seed(seed);
        let mut tokens: TokenStream = pick(&mut rng, &programs).parse().unwrap();
        for _ in 0..pick(&mut rng, &[1, 1, 1, 2, 4]) {
            tokens = mutate(&mut rng, tokens);
        }
        let source = tokens.to_string();
        // A lone `'` is a token that no source file can hold.
        if source.parse::<TokenStream>().is_err() {
            continue;
        }
        match compile(source.clone()) {
            Ok(true) => accepted += 1,
            Ok(false) => refused += 1,
            Err(fault) => failures.push(format!("seed {seed}: {fault}\n{source}")),
        }
    }

    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    assert!(accepted > 0 && refused > 0);
}

#[test]
fn a_vector_with_no_component_type_is_no_bug_of_ours() {
    let source = "use ferroshade::prelude::*;
        #[compute(workgroup_size(1))]
        fn main(#[storage] points: &mut [Vec3], #[uniform] turn: &Mat3x3) {}";
    let errors = ferroshade_compiler::translate(source).err().unwrap();
    assert!(!errors.concat().contains("this is a bug"), "{errors:?}");
}
