// Compiles WGSL with Tint on Dawn's null backend, which needs no GPU or driver.
//
// Reads shaders from standard input, each ended by a NUL, and answers each with its errors
// between two NULs, because Dawn prints its warnings to the same stream. The answer for a valid
// shader is empty.

import process from 'node:process';
import { create } from 'webgpu';

/**
 * @param {GPUDevice} device
 * @param {string} code
 * @returns {Promise<string>} the errors and their notes, one a line
 */
async function errorsIn(device, code) {
  // The error scope stops Dawn from printing each error a second time.
  device.pushErrorScope('validation');
  const { messages } = await device.createShaderModule({ code }).getCompilationInfo();
  const rejection = await device.popErrorScope();
  if (!rejection) return '';

  const lines = [...messages]
    .filter((m) => m.type !== 'warning')
    .map((m) => `${m.lineNum}:${m.linePos}: ${m.type}: ${m.message}`);
  return lines.join('\n') || `0:0: error: ${rejection.message}`;
}

const gpu = create(['backend=null']);
// Dawn shuts down when this object is garbage collected, so it stays reachable.
Object.assign(globalThis, { gpu });
const adapter = await gpu.requestAdapter();
if (!adapter) throw new Error('the null backend offers no adapter');
const requiredFeatures = /** @type {GPUFeatureName[]} */ ([...adapter.features]);
const device = await adapter.requestDevice({ requiredFeatures });

let pending = '';
for await (const chunk of process.stdin.setEncoding('utf8')) {
  const shaders = (pending + chunk).split('\0');
  pending = shaders.pop() ?? '';
  for (const code of shaders) process.stdout.write(`\0${await errorsIn(device, code)}\0`);
}

// A live Dawn instance would keep Node running.
process.exit(0);
