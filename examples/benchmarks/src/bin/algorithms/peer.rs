//! The same work by the `lampshade` crate, on its own wgpu and its own device.

use anyhow::Result;
use lampshade::{
    ArgminByKey, Compactor, Context, Histogram, KeyValueSorter, MaskGenerator, Reducer, Scanner,
    Sorter, U32Predicate, U32Reduction,
};
use wgpu30::util::DeviceExt;

/// Runs the work once, and waits for it.
pub type Work = Box<dyn FnMut() -> Result<()>>;

type Record = Box<dyn FnMut(&mut wgpu30::CommandEncoder) -> Result<(), lampshade::Error>>;

/// The peer's form of the row `name` on these `words`, if it has one.
pub fn work(name: &str, words: &[u32]) -> Result<Option<Work>> {
    let (context, len) = (pollster::block_on(Context::init())?, words.len() as u32);
    let buffer = |words: &[u32]| {
        use wgpu30::BufferUsages as Usages;
        let descriptor = wgpu30::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(words),
            usage: Usages::STORAGE | Usages::COPY_SRC | Usages::COPY_DST,
        };
        context.device.create_buffer_init(&descriptor)
    };
    // It takes a key and its value side by side, and a histogram of indices that are ready.
    let given = match name {
        "arg_min" | "sort_pairs" => {
            Vec::from_iter(words.iter().zip(0..).flat_map(|(&key, i)| [key, i]))
        }
        "histogram" => Vec::from_iter(words.iter().map(|word| word & 255)),
        _ => words.to_vec(),
    };
    let (input, output) = (buffer(&given), buffer(&given));
    let mut record: Record = match name {
        "sum" => {
            let mut it = Reducer::from_context(&context);
            Box::new(move |to| it.record_reduce(to, &input, &output, len, U32Reduction::Sum))
        }
        "arg_min" => {
            let mut it = ArgminByKey::from_context(&context);
            Box::new(move |to| it.record_argmin(to, &input, &output, len))
        }
        "scan" => {
            let mut it = Scanner::from_context(&context);
            Box::new(move |to| it.record_exclusive_scan(to, &input, &output, len))
        }
        "filter" => {
            let (masks, mut it) = (
                MaskGenerator::from_context(&context),
                Compactor::from_context(&context),
            );
            let (mask, count) = (buffer(words), buffer(&[0]));
            Box::new(move |to| {
                masks.record_mask(to, &input, &mask, len, U32Predicate::LessThan(1 << 31))?;
                it.record_compact(to, &input, &mask, &output, &count, len)
            })
        }
        "histogram" => {
            let it = Histogram::from_context(&context);
            Box::new(move |to| it.record_histogram(to, &input, &output, len, 256))
        }
        "sort" => {
            let mut it = Sorter::from_context(&context);
            Box::new(move |to| it.record_sort(to, &input, &output, len))
        }
        "sort_pairs" => {
            let mut it = KeyValueSorter::from_context(&context);
            Box::new(move |to| it.record_sort(to, &input, &output, len))
        }
        _ => return Ok(None),
    };
    Ok(Some(Box::new(move || {
        let mut encoder = context.device.create_command_encoder(&Default::default());
        record(&mut encoder)?;
        context.queue.submit([encoder.finish()]);
        context.device.poll(wgpu30::PollType::wait_indefinitely())?;
        Ok(())
    })))
}
