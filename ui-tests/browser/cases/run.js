// Runs each export of the module whose name matches `?names=`, and posts a line about each.
// It also gives the cases what they need of the page.

/* global console, document, fetch, GPUAdapter, location, OffscreenCanvas */
/* global setTimeout, URLSearchParams, VideoFrame, WebAssembly */

/** Fails the case that is running. @type {(reason: unknown) => void} */
let fail = () => {};

Object.assign(globalThis, {
  /** @param {string} message */
  fail: (message) => fail(message),

  /** @param {number} width @param {number} height */
  newCanvas: (width, height) => Object.assign(document.createElement('canvas'), { width, height }),

  /** @param {HTMLCanvasElement | OffscreenCanvas} canvas */
  pixelsOf(canvas) {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
    copy?.drawImage(canvas, 0, 0);
    return new Uint8Array(copy?.getImageData(0, 0, canvas.width, canvas.height).data ?? []);
  },

  /** @param {HTMLCanvasElement} canvas */
  loseContext: (canvas) => canvas.getContext('webgl2')?.getExtension('WEBGL_lose_context')?.loseContext(),

  /** @param {Uint8Array} pixels one row of RGBA */
  newVideoFrame: (pixels) =>
    new VideoFrame(pixels, { format: 'RGBA', codedWidth: pixels.length / 4, codedHeight: 1, timestamp: 0 }),
});

// With devices left to the garbage collector, Chromium 156 now and then deadlocks this thread.
/** @type {object[]} */
const kept = [];

// WebGPU tells of a mistake only in this way.
const { requestDevice } = GPUAdapter.prototype;
/** @param {GPUDeviceDescriptor} [descriptor] */
GPUAdapter.prototype.requestDevice = async function (descriptor) {
  const device = await requestDevice.call(this, descriptor);
  kept.push(this, device);
  device.addEventListener('uncapturederror', (event) => fail(event.error.message));
  return device;
};
console.error = (...parts) => fail(parts.join(' '));

/** @param {string} name */
const load = (name) => import(`./app.js?${name}`);
const compiled = await WebAssembly.compileStreaming(fetch('app_bg.wasm'));

/** A panic leaves an instance broken, so each case has its own. @param {string} name */
async function run(name) {
  const cases = await load(name);
  await cases.default({ module_or_path: compiled });
  await new Promise((pass, reject) => {
    fail = reject;
    setTimeout(reject, 60_000, 'it has not ended');
    cases[name]().then(pass, reject);
  });
}

const wanted = new RegExp(new URLSearchParams(location.search).get('names') ?? '');
const post = (/** @type {string} */ body) => fetch('/', { method: 'POST', body });
for (const name of Object.keys(await load('')).filter((name) => wanted.test(name))) {
  await post(`${name} ... ${await run(name).then(() => 'ok', (reason) => `FAILED: ${reason}`)}`);
}
await post('done');
