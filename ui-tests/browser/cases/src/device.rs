//! Finding a device, and losing it.

use ferroshade::{Error, Gpu, Surface, wgpu};
use wasm_bindgen::prelude::*;

use crate::page::{Outcome, lose_context, new_canvas, open};

#[wasm_bindgen]
pub async fn webgpu_is_preferred() -> Outcome {
    assert_eq!(open().await?.0.info().backend, wgpu::Backend::BrowserWebGpu);
    Ok(())
}

#[wasm_bindgen]
pub async fn webgl_needs_a_canvas_and_draws_to_no_other() -> Outcome {
    let message = Gpu::new_async().await.unwrap_err().to_string();
    assert!(message.contains("with a canvas"), "{message}");
    let (gpu, _) = open().await?;
    assert_eq!(gpu.info().backend, wgpu::Backend::Gl);
    let second = Surface::from_canvas(&gpu, &new_canvas(1, 1));
    assert!(matches!(second, Err(Error::Surface { .. })), "{second:?}");
    Ok(())
}

#[wasm_bindgen]
pub async fn any_canvas_with_another_context_is_refused() -> Outcome {
    let canvas = new_canvas(1, 1);
    assert!(canvas.get_context("2d").is_ok());
    let opened = Gpu::with_canvas_async(&canvas).await;
    assert!(matches!(opened, Err(Error::Surface { .. })), "{opened:?}");
    Ok(())
}

/// What is under way when `lose` is called, and all that follows, must end in `DeviceLost`.
async fn assert_loss_is_told(gpu: &Gpu, lose: impl FnOnce()) -> Outcome {
    let buffer = gpu.uniform(&7u32)?;
    assert_eq!(buffer.read_async().await, Ok(7));
    let pending = buffer.read_async();
    lose();
    let (read, waited) = (buffer.read_async(), gpu.wait_async());
    assert_eq!(read.await, Err(Error::DeviceLost));
    assert_eq!(waited.await, Err(Error::DeviceLost));
    let pending = pending.await;
    assert!(
        matches!(pending, Ok(7) | Err(Error::DeviceLost)),
        "{pending:?}"
    );
    assert!(gpu.is_lost());
    assert_eq!(gpu.uniform(&7u32).err(), Some(Error::DeviceLost));
    Ok(())
}

#[wasm_bindgen]
pub async fn any_destroyed_device_is_lost() -> Outcome {
    let (gpu, mut surface) = open().await?;
    assert_loss_is_told(&gpu, || gpu.device().destroy()).await?;
    assert_eq!(surface.frame().err(), Some(Error::DeviceLost));
    let (next, _) = open().await?;
    assert_eq!(next.uniform(&8u32)?.read_async().await?, 8);
    Ok(())
}

#[wasm_bindgen]
pub async fn any_wait_on_a_destroyed_device_fails() -> Outcome {
    let (gpu, _) = open().await?;
    gpu.device().destroy();
    assert_eq!(gpu.wait_async().await, Err(Error::DeviceLost));
    Ok(())
}

#[wasm_bindgen]
pub async fn webgpu_device_of_the_users_is_lost_too() -> Outcome {
    let instance = wgpu::Instance::default();
    let adapter = instance.request_adapter(&Default::default()).await?;
    let (device, queue) = adapter.request_device(&Default::default()).await?;
    let gpu = Gpu::from_device(device.clone(), queue);
    assert_loss_is_told(&gpu, || device.destroy()).await
}

#[wasm_bindgen]
pub async fn webgl_device_is_lost_with_its_context() -> Outcome {
    let canvas = new_canvas(1, 1);
    let (gpu, _surface) = Gpu::with_canvas_async(&canvas).await?;
    assert_loss_is_told(&gpu, || lose_context(&canvas)).await
}
