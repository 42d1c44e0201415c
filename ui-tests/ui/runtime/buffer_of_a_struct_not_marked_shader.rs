use ferroshade::{Error, Gpu};

struct Plain {
    mass: f32,
}

fn run(gpu: &Gpu) -> Result<(), Error> {
    gpu.uniform(&Plain { mass: 1.0 })?;
    Ok(())
}

fn main() {}
