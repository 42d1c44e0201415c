//! Choosing a device, and the cache of its pipelines.

use std::fs;

use ferroshade::prelude::*;
use ferroshade::wgpu::{Backends, Features, Limits};
use ferroshade::{Error, Gpu};

use crate::support::{assert_fails, gpu};

#[test]
fn a_builder_chooses_the_adapter_its_features_and_its_limits() -> Result<(), Error> {
    let (name, offered) = (gpu().info().name, gpu().adapter().unwrap().features());
    let extra = offered & Features::CLEAR_TEXTURE;
    let built = Gpu::builder()
        .adapter_name(name.to_uppercase())
        .features(extra)
        .optional_features(Features::TEXTURE_FORMAT_NV12)
        .without_features(Features::IMMEDIATES)
        .limits(Limits::downlevel_defaults())
        .build()?;
    assert_eq!(
        (built.info().name, built.limits().max_bind_groups),
        (name.clone(), 4)
    );
    assert!(built.features().contains(extra) && !built.features().contains(Features::IMMEDIATES));
    assert_eq!(built.storage(&[1u32])?.read()?, [1]);

    assert_fails(Gpu::builder().adapter_name("no such").build(), &name);
    assert_fails(
        Gpu::builder().adapter_filter(|_| false).build(),
        "the filter has to accept one",
    );
    assert_fails(
        Gpu::builder().backends(Backends::empty()).build(),
        "no GPU adapter",
    );
    assert_fails(
        Gpu::builder().features(Features::all()).build(),
        "the program needs the feature",
    );
    let limits = Limits {
        max_bind_groups: 1000,
        ..Limits::downlevel_defaults()
    };
    assert_fails(
        Gpu::builder().limits(limits).build(),
        "1000 is over the limit `max_bind_groups`",
    );
    Ok(())
}

#[shader]
#[compute(workgroup_size(1))]
fn triple(#[storage] value: &mut u32) {
    *value *= 3;
}

#[test]
fn a_damaged_or_foreign_cache_is_ignored() -> Result<(), Error> {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("pipelines {}", std::process::id()));
    let run = || {
        let gpu = Gpu::new()?;
        let (cache, value) = (gpu.pipeline_cache(&folder)?, &mut gpu.storage(&5)?);
        triple::pipeline(&gpu)?.run(triple::Bindings { value }, 1)?;
        assert_eq!(value.read()?, 15);
        Ok::<_, Error>((cache.path().map(ToOwned::to_owned), cache.loaded_bytes()))
    };
    let (path, loaded) = run()?;
    assert_eq!(
        (path.is_some(), loaded),
        (gpu().features().contains(Features::PIPELINE_CACHE), 0)
    );
    let Some(path) = path else { return Ok(()) };
    let good = fs::read(&path).unwrap();
    assert!(run()?.1 > 0);
    let mut flipped = good.clone();
    *flipped.last_mut().unwrap() ^= 1;
    for bytes in [
        &flipped,
        &good[..good.len() - 1],
        &good[..20],
        b"something else",
        b"",
    ] {
        fs::write(&path, bytes).unwrap();
        assert_eq!(run()?.1, 0);
    }
    assert!(run()?.1 > 0);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);

    // A folder that cannot be made.
    assert_fails(
        Gpu::new()?.pipeline_cache(&path)?.save(),
        "cannot be written",
    );
    fs::remove_dir_all(folder).unwrap();
    Ok(())
}
