// Makes up a pipeline around an entry point, and values for its overrides.

/** @import { Entry, Override } from './reflect.mjs' */

/**
 * Where operations stop being defined: zero, the sign, a word's bits, a subgroup's lanes, the ends.
 * @type {Record<string, number[]>}
 */
const EDGES = {
  bool: [0, 1],
  u32: [0, 1, 33, 200, 2 ** 32 - 1],
  i32: [0, 1, -1, 33, 200, 2 ** 31 - 1, -(2 ** 31)],
  f32: [0, 1, -1, 3e38, -3e38],
  f16: [0, 1, -1, 65504, -65504],
};

/**
 * The defaults first, with 1 where there is none. Then each override at each of its edges, and all
 * at their first, second and later edges together. A size has no valid edges.
 * @param {Override[]} overrides
 * @returns {Record<string, number>[]}
 */
export function settings(overrides) {
  const required = overrides.filter((o) => !o.hasDefault).map((o) => [o.key, 1]);
  const free = overrides.filter((o) => !o.isSize && o.type in EDGES);
  const alone = free.flatMap((o) => EDGES[o.type].map((edge) => [[o.key, edge]]));
  const together = (free.length > 1 ? EDGES.i32 : []).map((_, n) =>
    free.map((o) => [o.key, EDGES[o.type][n] ?? 0]),
  );
  return [[], ...alone, ...together].map((set) => Object.fromEntries([...required, ...set]));
}

/** @param {Entry} entry @returns {GPUVertexBufferLayout[]} */
function vertexBuffers({ inputs }) {
  const attributes = inputs.map(({ location, kind }) => ({
    shaderLocation: location,
    offset: 0,
    format: /** @type {const} */ (`${kind}32`),
  }));
  return [{ arrayStride: 4, attributes }];
}

/** @param {Entry} entry @returns {(GPUColorTargetState | null)[]} */
function targets({ outputs }) {
  const list = [];
  for (const { location, kind } of outputs) {
    list[location] = { format: /** @type {const} */ (`r16${kind}`) };
  }
  return Array.from(list, (target) => target ?? null);
}

/** A vertex shader with the outputs that a fragment shader takes. @param {Entry} entry */
function feeder({ inputs }) {
  const fields = inputs.map((slot) => `${slot.attributes} v${slot.location}: ${slot.type},`);
  const half = inputs.some((slot) => /f16|h$/.test(slot.type));
  return `${half ? 'enable f16;' : ''}
    struct Varyings { @builtin(position) position: vec4f, ${fields.join(' ')} }
    @vertex fn feed() -> Varyings { return Varyings(); }`;
}

/**
 * @param {GPUDevice} device
 * @param {GPUShaderModule} module
 * @param {Entry} entry
 * @param {Record<string, number>} constants
 */
export function createPipeline(device, module, entry, constants) {
  const stage = { module, entryPoint: entry.name, constants };
  if (entry.stage === 'compute') {
    return device.createComputePipeline({ layout: 'auto', compute: stage });
  }
  const stages =
    entry.stage === 'vertex'
      ? { vertex: { ...stage, buffers: vertexBuffers(entry) } }
      : {
          vertex: { module: device.createShaderModule({ code: feeder(entry) }) },
          fragment: { ...stage, targets: targets(entry) },
        };
  return device.createRenderPipeline({
    layout: 'auto',
    depthStencil: { format: 'depth32float', depthWriteEnabled: true, depthCompare: 'always' },
    ...stages,
  });
}
