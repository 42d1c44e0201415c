//! Measures Ferroshade beside hand-written WGSL, hand-written wgpu and its peers.
//!
//! `cargo run --release --manifest-path examples/benchmarks/Cargo.toml -- [ROW..]`

mod builds;
mod host;
mod kernels;
mod measure;
mod raw;
#[allow(dead_code, reason = "only its shader is used")]
#[path = "../../src/bin/saxpy.rs"]
mod saxpy;

use anyhow::{Result, bail};

/// Measures one row, and prints it.
type Row = fn() -> Result<()>;

const ROWS: [(&str, Row); 15] = [
    ("kernels", kernels::kernels),
    ("iterators", kernels::iterators),
    ("glam", kernels::glam),
    ("scalars", kernels::scalars),
    ("imports", kernels::imports),
    ("dispatches", host::dispatches),
    ("draws", host::draws),
    ("checked", host::checked),
    ("writes", host::writes),
    ("transfers", host::transfers),
    ("cold", builds::cold),
    ("rebuild", builds::rebuild),
    ("scaling", builds::scaling),
    ("small", builds::small),
    ("foreign", builds::foreign),
];

fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, program, arguments @ ..] = wanted.as_slice()
        && flag == builds::account::FLAG
    {
        return builds::account::run(program, arguments);
    }
    let names = ROWS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        bail!("there is no row `{unknown}`; name some of {names:?}, or none for all");
    }
    if cfg!(debug_assertions) {
        bail!("an unoptimised build says nothing about speed; add `--release`");
    }
    for (name, row) in ROWS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            row()?;
        }
    }
    Ok(())
}
