//! The rows about build time. Each figure is the CPU time of a debug `cargo build`.

pub mod account;
mod project;
mod sources;

use std::time::Duration;

use anyhow::{Result, ensure};
use ferroshade::{Gpu, wgpu};

use crate::measure::{Comparison, compare, heading, report};
use crate::raw;
use project::Project;

/// The literal of a first build. Every rebuild has the next one.
const FIRST_EDIT: u32 = 5000;

const PRINT_OUR_WGSL: &str = r#"print!("{}", shader::main::WGSL);"#;
const PRINT_PEER_WGSL: &str = r#"print!("{}", shader::WGSL_SOURCE.wgsl_source().unwrap());"#;
const PRINT_STEPS: &str =
    r#"print!("{:?}", (0..64).map(|x| shader::step_0(x, 7)).collect::<Vec<_>>());"#;
const PRINT_SMALL: &str =
    r#"let mut out = [0; 64]; (0..64).for_each(|i| shader::main(i, &mut out)); print!("{out:?}");"#;

/// A crate that is edited and rebuilt.
struct Subject {
    project: Project,
    source: fn(u32) -> String,
    edit: u32,
    /// The peak memory of the latest build.
    memory: u64,
}

impl Subject {
    fn new(project: Project, source: fn(u32) -> String) -> Result<Self> {
        let memory = project.build(&source(FIRST_EDIT))?.memory;
        Ok(Self {
            project,
            source,
            edit: FIRST_EDIT,
            memory,
        })
    }

    fn rebuild(&mut self) -> Result<Duration> {
        self.edit += 1;
        let cost = self.project.build(&(self.source)(self.edit))?;
        self.memory = cost.memory;
        Ok(cost.time)
    }

    fn against(&mut self, other: &mut Self, rounds: usize) -> Result<Comparison> {
        compare(rounds, || self.rebuild(), || other.rebuild())
    }

    /// Fails unless the WGSL that `print` gives computes `expected` on the GPU.
    fn check(&self, print: &str, expected: &str) -> Result<()> {
        let gpu = Gpu::new()?;
        let pipeline = raw::compute_pipeline(&gpu, &self.project.output_of(print)?);
        let out = raw::buffer(&gpu, wgpu::BufferUsages::STORAGE, &[0; 64 * 4]);
        let group = raw::bind_group(&gpu, &pipeline.get_bind_group_layout(0), [&out]);
        raw::dispatch(&gpu, &pipeline, &group, [1, 1]);
        let found = format!("{:?}", raw::read_vec::<u32>(&gpu, &out)?);
        ensure!(found == expected, "the GPU gives {found}, not {expected}");
        Ok(())
    }

    /// Fails unless our WGSL computes what rustc makes of the same functions.
    fn check_steps(&self) -> Result<()> {
        self.check(PRINT_OUR_WGSL, &self.project.output_of(PRINT_STEPS)?)
    }
}

fn our_module() -> Result<Subject> {
    Subject::new(Project::ours("module")?, |edit| {
        sources::our_module(1000, edit)
    })
}

/// A first build, of all dependencies and a small module.
pub fn cold() -> Result<()> {
    let build = |project: Project, source: String| {
        project.clean()?;
        Ok(project.build(&source)?.time)
    };
    heading("Cold build, without wgpu", "wgsl-rs");
    compare(
        1,
        || build(Project::ours("module")?, sources::our_module(24, 0)),
        || build(Project::peer()?, sources::peer_module(24, 0)),
    )?
    .report("all dependencies", Some(1.0));
    Ok(())
}

/// A one-literal edit of a 1,000-line module.
pub fn rebuild() -> Result<()> {
    let mut ours = our_module()?;
    let mut peer = Subject::new(Project::peer()?, |edit| sources::peer_module(1000, edit))?;
    let mut plain = Subject::new(Project::ours("plain")?, |edit| {
        sources::plain_module(1000, edit)
    })?;
    let expected = plain.project.output_of(PRINT_STEPS)?;
    ours.check(PRINT_OUR_WGSL, &expected)?;
    peer.check(PRINT_PEER_WGSL, &expected)?;
    heading("Rebuild of 1,000 lines after an edit", "the other");
    ours.against(&mut peer, 9)?
        .report("against wgsl-rs", Some(0.33));
    ours.against(&mut plain, 9)?
        .report("against no macro", None);
    Ok(())
}

/// The same edit in ten times the lines, and in as many separate items.
pub fn scaling() -> Result<()> {
    let mut base = our_module()?;
    let long = Subject::new(Project::ours("long")?, |edit| {
        sources::our_module(10_000, edit)
    })?;
    let linked = Subject::new(Project::ours("linked")?, |edit| {
        sources::linked_items(100, edit)
    })?;
    heading("Rebuild of larger programs", "1,000 lines");
    for (name, mut large) in [("10,000 lines", long), ("100 linked items", linked)] {
        large.check_steps()?;
        large
            .against(&mut base, 5)?
            .report(&format!("{name}, time"), Some(12.0));
        let [ours, theirs] =
            [large.memory, base.memory].map(|bytes| format!("{} MiB", bytes >> 20));
        let ratio = large.memory as f64 / base.memory as f64;
        report(
            &format!("{name}, peak memory"),
            [&ours, &theirs],
            ratio,
            Some(12.0),
        );
    }
    Ok(())
}

/// A one-literal edit of a 20-line shader, which shows the macro's fixed costs.
pub fn small() -> Result<()> {
    let mut ours = Subject::new(Project::ours("small")?, |edit| {
        sources::small_shader(true, edit)
    })?;
    let mut plain = Subject::new(Project::ours("unmarked")?, |edit| {
        sources::small_shader(false, edit)
    })?;
    ours.check(PRINT_OUR_WGSL, &plain.project.output_of(PRINT_SMALL)?)?;
    heading("Rebuild of 20 lines after an edit", "no macro");
    ours.against(&mut plain, 15)?
        .report("iterators and vectors", Some(2.0));
    Ok(())
}

/// A one-literal edit of a 50-line shader on glam, whose source each build reads anew.
pub fn foreign() -> Result<()> {
    let project = |name| Project::ours_with(name, "glam = \"0.34\"");
    let mut ours = Subject::new(project("on_glam")?, |edit| sources::on_glam(true, edit))?;
    let mut plain = Subject::new(project("glam_only")?, |edit| sources::on_glam(false, edit))?;
    ours.check(PRINT_OUR_WGSL, &plain.project.output_of(PRINT_SMALL)?)?;
    heading("Rebuild of 50 lines on glam after an edit", "no macro");
    ours.against(&mut plain, 9)?.report("glam", None);
    Ok(())
}
