// Compiles WGSL with Tint, and creates its pipelines with Dawn, as Chrome does.
//
// Reads requests from standard input, each ended by a NUL: `M` for the module alone or `P` for its
// pipelines too, and then the shader. Answers each with its errors between two NULs, because Dawn
// prints its warnings to the same stream. The answer for a valid shader is empty.

import process from 'node:process';
import { create } from 'webgpu';
import { createPipeline, settings } from './pipelines.mjs';
import { reflect } from './reflect.mjs';

/** Dawn shuts down when one of these is garbage collected. @type {GPU[]} */
const instances = [];

/** @param {string[]} options @returns {Promise<GPUDevice>} with every feature */
async function open(options) {
  const gpu = create(options);
  instances.push(gpu);
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error(`Dawn has no adapter with the options [${options}]`);
  const requiredFeatures = /** @type {GPUFeatureName[]} */ ([...adapter.features]);
  return adapter.requestDevice({ requiredFeatures });
}

// The null backend needs no driver, and compiles no machine code.
const nullDevice = await open(['backend=null']);
/** @type {GPUDevice | undefined} */
let realDevice;

/** On Linux this is Chromium's SwiftShader, because Dawn refuses older versions of lavapipe. */
function openDriver() {
  if (process.platform !== 'linux') return open([]);
  const manifest = process.env.SWIFTSHADER_ICD ?? '/usr/lib/chromium/vk_swiftshader_icd.json';
  Object.assign(process.env, { VK_DRIVER_FILES: manifest, VK_ICD_FILENAMES: manifest });
  return open(['backend=vulkan']);
}

/** Whether a pipeline fits a device's limits is for the runtime to say, and no fault of the WGSL. */
const OVER_A_LIMIT = /(exceeds|larger than) the maximum (allowed|per-stage limit)/;

/**
 * @template T
 * @param {GPUDevice} device
 * @param {() => T} make
 * @returns {Promise<[T, string | undefined]>} what it made, and what is wrong with that
 */
async function attempt(device, make) {
  device.pushErrorScope('internal');
  device.pushErrorScope('validation');
  const made = make();
  const [invalid, internal] = await Promise.all([device.popErrorScope(), device.popErrorScope()]);
  return [made, (invalid ?? internal)?.message];
}

/** @param {GPUShaderModule} module @returns {Promise<string>} */
async function errorsOf(module) {
  const { messages } = await module.getCompilationInfo();
  return [...messages]
    .filter((m) => m.type !== 'warning')
    .map((m) => `${m.lineNum}:${m.linePos}: ${m.type}: ${m.message}`)
    .join('\n');
}

/** @param {string} code @param {GPUShaderModule} compiled @returns {Promise<string>} */
async function errorsInPipelines(code, compiled) {
  const { entries, overrides } = reflect(code);
  for (const entry of entries) {
    // The null backend puts overrides into compute shaders only.
    const needsDriver = entry.stage !== 'compute' && overrides.length > 0;
    const device = needsDriver ? (realDevice ??= await openDriver()) : nullDevice;
    const module = needsDriver ? device.createShaderModule({ code }) : compiled;
    for (const constants of settings(overrides)) {
      const [, error] = await attempt(device, () => createPipeline(device, module, entry, constants));
      const pipeline = `the pipeline of ${entry.name} with ${JSON.stringify(constants)}`;
      if (error && !OVER_A_LIMIT.test(error)) return `0:0: error: ${pipeline}: ${error}`;
    }
  }
  return '';
}

/** @param {string} request @returns {Promise<string>} the errors and their notes, one a line */
async function answer(request) {
  const code = request.slice(1);
  const [module, error] = await attempt(nullDevice, () => nullDevice.createShaderModule({ code }));
  if (error) return (await errorsOf(module)) || `0:0: error: ${error}`;
  return request.startsWith('P') ? errorsInPipelines(code, module) : '';
}

let pending = '';
for await (const chunk of process.stdin.setEncoding('utf8')) {
  const requests = (pending + chunk).split('\0');
  pending = requests.pop() ?? '';
  for (const request of requests) process.stdout.write(`\0${await answer(request)}\0`);
}

// A live Dawn instance would keep Node running.
process.exit(0);
