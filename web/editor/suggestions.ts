import type { Names } from "../protocol.ts";
import { type Level, levelsAt } from "./context.ts";

/** The part of JSON Schema that `caseJsonSchema` uses. */
export interface Schema {
  readonly $ref?: string;
  readonly anyOf?: readonly Schema[];
  readonly type?: string | readonly string[];
  readonly enum?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
  readonly items?: Schema;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

export interface Suggestion {
  readonly label: string;
  readonly type: "key" | "value" | "parameter";
  readonly detail?: string;
  /** Whether a map or a list may stand in the place of this value. */
  readonly orBlock?: boolean;
}

/** The user's names that may be the keys, or the value, of a key. */
const NAMED_BY = new Map<unknown, readonly (keyof Names)[]>([
  ["materials", ["regions"]],
  ["metal", ["regions"]],
  ["electrodes", ["edges"]],
  ["boundaries", ["edges"]],
  ["interfaces", ["edges"]],
  ["electrode", ["electrodes"]],
  ["counter", ["electrodes"]],
  ["between", ["electrodes"]],
  ["reference", ["probes"]],
  ["over", ["edges", "regions"]],
  ["until", ["results"]],
  ["expect", ["results"]],
]);

function choicesOf(schema: Schema, root: Schema): Schema[] {
  const target = schema.$ref && root.definitions?.[schema.$ref.replace("#/definitions/", "")];
  if (target) return choicesOf(target, root);
  return schema.anyOf?.flatMap((choice) => choicesOf(choice, root)) ?? [schema];
}

const fieldOf = ({ properties = {} }: Schema, key: string): Schema | undefined =>
  Object.hasOwn(properties, key) ? properties[key] : undefined;

/** Keeps the choices that suit the keys already written, such as `law: tafel`. */
function narrowed(choices: Schema[], { entries, step }: Level): Schema[] {
  const suits = (schema: Schema): boolean =>
    [...entries].every(([key, value]) => {
      const field = fieldOf(schema, key);
      if (!field) return typeof schema.additionalProperties === "object";
      return key === step || (field.enum?.includes(value) ?? true);
    });
  const suited = choices.some(suits) ? choices.filter(suits) : choices;
  return entries.has("model") ? suited : suited.filter(({ required }) => !required?.includes("model"));
}

function inside(schema: Schema, step: string | 0): Schema | undefined {
  if (step === 0) return schema.items;
  const others = schema.additionalProperties;
  return fieldOf(schema, step) ?? (typeof others === "object" ? others : undefined);
}

function keysOf(choices: Schema[], { entries }: Level, names: readonly string[]): Suggestion[] {
  const needed = (key: string): boolean =>
    choices.every(({ properties, required }) => !properties || required?.includes(key));
  return [...new Set([...choices.flatMap(({ properties = {} }) => Object.keys(properties)), ...names])]
    .filter((label) => !entries.has(label) && label !== "$schema")
    .map((label) => ({ label, type: "key", ...(!names.includes(label) && needed(label) && { detail: "required" }) }));
}

/** What may be written after some text, which ends where a word begins. */
export function suggestionsAt(before: string, root: Schema, names: Names | undefined): Suggestion[] {
  let choices = choicesOf(root, root);
  let named: readonly string[] = [];
  const levels = levelsAt(before) ?? [];
  for (const level of levels) {
    choices = narrowed(choices, level);
    const { step } = level;
    if (step === undefined) return keysOf(choices, level, named);
    if (step !== 0) {
      const kinds = choices.some((schema) => fieldOf(schema, step)) ? NAMED_BY.get(step) : undefined;
      named = kinds?.flatMap((kind) => names?.[kind] ?? []) ?? [];
    }
    choices = choices.flatMap((schema) => inside(schema, step) ?? []).flatMap((schema) => choicesOf(schema, root));
  }
  if (/#[^\n]*$/.test(before.slice(-500))) return [];
  const words = choices.flatMap((schema) => schema.enum ?? (schema.type === "boolean" ? ["true", "false"] : []));
  const isQuantity = choices.some((schema) => fieldOf(schema, "formula"));
  if (!isQuantity && choices.some(({ type }) => type?.includes("string"))) words.push(...named);
  const orBlock = choices.some(({ type }) => type === "object" || type === "array");
  const inOutputs = levels[0]?.step === "outputs" ? [names?.results, levels.length > 2 ? names?.locals : []] : [];
  const variables = isQuantity ? [names?.parameters, ...inOutputs].flatMap((each) => each ?? []) : [];
  return [
    ...[...new Set(words)].map((label): Suggestion => ({ label, type: "value", orBlock })),
    ...variables.map((label): Suggestion => ({ label, type: "parameter", orBlock })),
  ];
}
