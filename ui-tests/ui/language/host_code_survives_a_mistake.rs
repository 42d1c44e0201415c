use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn root(#[builtin(global_invocation_index)] i: usize, #[storage] out: &mut [f32]) {
    out[i] = Box::new(out[i]).sqrt();
}

fn main() -> Result<(), ferroshade::Error> {
    let gpu = ferroshade::Gpu::new()?;
    let mut out = gpu.storage(&[4.0])?;
    root::pipeline(&gpu)?.run(root::Bindings { out: &mut out }, 1)?;
    root::cpu(root::CpuBindings { out: &mut [4.0] }, 1)?;
    println!("{}", root::WGSL);
    Ok(())
}
