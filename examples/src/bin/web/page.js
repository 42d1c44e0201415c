// Draws the page's two shaders on its canvas. `?time=3` holds the picture at that second.

/* global devicePixelRatio, document, Event, GPUBufferUsage, location, navigator */
/* global requestAnimationFrame, URLSearchParams */

/** @param {string} message */
function say(message) {
  for (const status of document.querySelectorAll("p")) status.textContent = message;
}

/** @param {HTMLCanvasElement} canvas */
async function start(canvas) {
  const adapter = await navigator.gpu?.requestAdapter();
  const context = canvas.getContext("webgpu");
  if (!adapter || !context) throw new Error("This browser has no WebGPU, so this is a still.");
  const device = await adapter.requestDevice();
  device.addEventListener("uncapturederror", (event) => say(event.error.message));
  const format = navigator.gpu.getPreferredCanvasFormat();
  context.configure({ device, format });

  /** @param {string} id */
  const compile = (id) =>
    device.createShaderModule({ code: document.getElementById(id)?.textContent ?? "" });
  const pipeline = await device.createRenderPipelineAsync({
    layout: "auto",
    vertex: { module: compile("vertex") },
    fragment: { module: compile("fragment"), targets: [{ format }] },
  });
  // `View` is the fragment shader's first resource, so it is binding 0 of group 0.
  const usage = GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST;
  const buffer = device.createBuffer({ size: 16, usage });
  const entries = [{ binding: 0, resource: { buffer } }];
  const group = device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
  const held = new URLSearchParams(location.search).get("time");

  for (;;) {
    const now = await new Promise(requestAnimationFrame);
    canvas.width = Math.max(1, canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.max(1, canvas.clientHeight * devicePixelRatio);
    const time = held === null ? now / 1000 : Number(held);
    device.queue.writeBuffer(buffer, 0, new Float32Array([canvas.width, canvas.height, time]));

    const encoder = device.createCommandEncoder();
    const view = context.getCurrentTexture().createView();
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view, loadOp: "clear", storeOp: "store" }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, group);
    pass.draw(3);
    pass.end();
    device.queue.submit([encoder.finish()]);
    canvas.dispatchEvent(new Event("drawn"));
  }
}

for (const canvas of document.querySelectorAll("canvas")) {
  start(canvas).catch((/** @type {Error} */ error) => say(error.message));
}
