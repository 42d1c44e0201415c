// Reads from a valid shader what its pipelines have to be told. WebGPU has no reflection.

/**
 * @typedef {object} Slot An input or output with a location.
 * @property {number} location
 * @property {string} attributes
 * @property {string} type
 * @property {'float' | 'sint' | 'uint'} kind
 * @property {number} components
 *
 * @typedef {{stage: string, name: string, inputs: Slot[], outputs: Slot[]}} Entry
 *
 * @typedef {object} Override
 * @property {string} key its name, or its `@id`
 * @property {string} type
 * @property {boolean} hasDefault
 * @property {boolean} isSize whether a workgroup or an array takes its size from it
 */

const ATTRIBUTES = String.raw`(?:@\w+\s*(?:\([^)]*\))?\s*)`;
const NAME = String.raw`\p{XID_Continue}+`;

/** @param {string} text @param {string} pattern */
const all = (text, pattern) => [...text.matchAll(new RegExp(pattern, 'gu'))];

/**
 * @param {string} list parameters, or a result
 * @param {Map<string, string>} structs the fields of each
 * @returns {Slot[]}
 */
function slots(list, structs) {
  const types = all(list, String.raw`(?:^|:)\s*(${NAME})`);
  const fields = [list, ...types.map(([, name]) => structs.get(name) ?? '')].join(',');
  const pattern = String.raw`(${ATTRIBUTES}+)(?:${NAME}\s*:\s*)?([\w<>]+)`;
  return all(fields, pattern).flatMap(([, attributes, type]) => {
    const location = /@location\((\d+)/.exec(attributes);
    if (!location) return [];
    const kind = /u32|u$/.test(type) ? 'uint' : /i32|i$/.test(type) ? 'sint' : 'float';
    const components = Number(/^vec(\d)/.exec(type)?.[1] ?? 1);
    return [{ location: Number(location[1]), attributes, type, kind, components }];
  });
}

/** @param {string} code @returns {Entry[]} */
function entries(code) {
  const declared = all(code, String.raw`\bstruct\s+(${NAME})\s*\{([^}]*)`);
  const structs = new Map(declared.map(([, name, fields]) => [name, fields]));
  const header = String.raw`@(compute|vertex|fragment)\b[^{]*?\bfn\s+(${NAME})([^{]*)`;
  return all(code, header).map(([, stage, name, signature]) => {
    const [inputs, outputs = []] = signature.split('->').map((list) => slots(list, structs));
    return { stage, name, inputs, outputs };
  });
}

/** @param {string} code @returns {Override[]} */
function overrides(code) {
  const declaration = String.raw`(?:@id\((\d+)\)\s*)?\boverride\s+(${NAME})\s*(?::\s*(\w+))?([^;]*)`;
  const declared = all(code, declaration);
  const sizes = all(code, String.raw`@workgroup_size\([^{]*?\bfn\b|var<workgroup>[^;]*`);
  const namesIn = (/** @type {string} */ text) => all(text, NAME).map(([name]) => name);
  const inSizes = new Set(declared.length ? namesIn(sizes.join(' ')) : []);
  // A size may come from an override that is computed from others. The loop sees what it adds.
  for (const size of inSizes) {
    const value = declared.find(([, , name]) => name === size)?.[4] ?? '';
    for (const name of namesIn(value)) inSizes.add(name);
  }
  return declared.map(([, id, name, type = '', value]) => ({
    key: id ?? name,
    type,
    hasDefault: value.includes('='),
    isSize: inSizes.has(name),
  }));
}

/** @param {string} code */
export function reflect(code) {
  const bare = code.replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  return { entries: entries(bare), overrides: overrides(bare) };
}
