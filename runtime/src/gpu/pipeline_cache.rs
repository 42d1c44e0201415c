//! Keeps what the driver has compiled in a file, for the next run.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::device::lock;
use super::resource::unique_id;
use crate::{Error, Gpu};

const MAGIC: &[u8] = b"ferroshade pipelines 1\n";
/// No cache is this large, so such a file is not read.
const MAX_BYTES: u64 = 1 << 30;

/// A file of compiled pipelines. [`Gpu::pipeline_cache`] opens it, and dropping it saves it.
#[derive(Debug)]
#[must_use = "dropping it saves the file, before any pipeline is in it"]
pub struct PipelineCache {
    gpu: Gpu,
    /// `None` where the driver keeps a cache of its own.
    file: Option<(PathBuf, wgpu::PipelineCache)>,
    loaded: usize,
}

impl Gpu {
    /// Has the pipelines that are compiled from now on go through a file in `folder`, which is named
    /// after the adapter. It does not exist on wasm.
    ///
    /// A file that is damaged, or that another driver or program wrote, is ignored and later replaced.
    /// Only Vulkan has such a cache. The other back ends keep their own, and there this does nothing.
    ///
    /// # Errors
    /// If the device is lost.
    pub fn pipeline_cache(&self, folder: impl AsRef<Path>) -> Result<PipelineCache, Error> {
        self.check_alive()?;
        let mut cache = PipelineCache {
            gpu: self.clone(),
            file: None,
            loaded: 0,
        };
        let key = wgpu::util::pipeline_cache_key(&self.info());
        let Some(key) = key.filter(|_| self.features().contains(wgpu::Features::PIPELINE_CACHE))
        else {
            return Ok(cache);
        };
        let path = folder.as_ref().join(format!("ferroshade_{key}"));
        let is_plausible = fs::metadata(&path).is_ok_and(|m| m.is_file() && m.len() <= MAX_BYTES);
        let bytes = is_plausible.then(|| fs::read(&path).ok()).flatten();
        let data = bytes.as_deref().and_then(|bytes| {
            let (sum, data) = bytes.strip_prefix(MAGIC)?.split_first_chunk()?;
            (*sum == self.checksum(data)).then_some(data)
        });
        let descriptor = wgpu::PipelineCacheDescriptor {
            label: Some("ferroshade"),
            data,
            fallback: true,
        };
        // SAFETY: the checksum shows that `save` had these bytes from `get_data` with this driver.
        let raw = self.catch(|| Ok(unsafe { self.device().create_pipeline_cache(&descriptor) }))?;
        *lock(&self.shared.driver_cache) = Some(raw.clone());
        (cache.file, cache.loaded) = (Some((path, raw)), data.map_or(0, <[u8]>::len));
        Ok(cache)
    }

    /// FNV-1a of the driver's name and of `data`. wgpu checks only a header, and drivers trust the rest.
    fn checksum(&self, data: &[u8]) -> [u8; 8] {
        let info = self.info();
        let names = [info.name, info.driver, info.driver_info].join("\n");
        let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        let bytes = names.as_bytes().iter().chain(data);
        bytes.fold(0xcbf2_9ce4_8422_2325, step).to_le_bytes()
    }
}

impl PipelineCache {
    /// The file, or `None` on a back end that keeps its own cache.
    pub fn path(&self) -> Option<&Path> {
        self.file.as_ref().map(|(path, _)| &**path)
    }

    /// The bytes that were taken from the file: 0 if there was none, or if it was ignored.
    pub fn loaded_bytes(&self) -> usize {
        self.loaded
    }

    /// Writes the file, and makes its folder if need be. Another process never sees half of it.
    ///
    /// # Errors
    /// If it cannot be written. The old file then stays.
    pub fn save(&self) -> Result<(), Error> {
        let Some((path, raw)) = &self.file else {
            return Ok(());
        };
        let Some(data) = self.gpu.catch(|| Ok(raw.get_data()))? else {
            return Ok(());
        };
        let draft = path.with_extension(format!("{}-{}", std::process::id(), unique_id()));
        let write = || {
            fs::create_dir_all(path.parent().ok_or(ErrorKind::InvalidInput)?)?;
            let mut file = fs::File::create(&draft)?;
            [MAGIC, &self.gpu.checksum(&data), &data]
                .iter()
                .try_for_each(|part| file.write_all(part))?;
            drop(file);
            fs::rename(&draft, path)
        };
        write().map_err(|error| {
            let _ = fs::remove_file(&draft);
            Error::invalid(format!(
                "the pipeline cache {} cannot be written: {error}",
                path.display()
            ))
        })
    }
}

impl Drop for PipelineCache {
    /// A cache that is not saved costs only time.
    fn drop(&mut self) {
        let _ = self.save();
    }
}
