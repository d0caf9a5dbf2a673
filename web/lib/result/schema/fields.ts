// The kinds of value that a result is made of.
import * as v from "valibot";

export type Infer<Schema extends v.GenericSchema> = v.InferOutput<Schema>;

export const text = v.string();
export const texts = v.array(text);
export const number = v.pipe(v.number(), v.finite());
export const numbers = v.array(number);
export const maybeNumber = v.nullable(number);
export const flag = v.boolean();
export const level = v.union([number, text, flag]);
export const maybeLevel = v.nullable(level);

/** What it holds, for the JSON Schema and the published types. */
export const about = <Schema extends v.GenericSchema>(description: string, schema: Schema) =>
  v.pipe(schema, v.description(description)) as unknown as Schema;

/** A field that some results lack, such as those that were saved before it existed. */
export const optional = <Schema extends v.GenericSchema>(description: string, schema: Schema) =>
  about(description, v.optional(schema));

export const keysOf = <Key extends string>(choices: Record<Key, unknown>) =>
  v.picklist(Object.keys(choices) as Key[]);

/** A value whose type is declared in `options.ts`, where it is written `tsType`. */
export const ofOptions = <Type>(tsType: string, schema: v.GenericSchema) =>
  v.pipe(schema, v.metadata({ tsType })) as v.GenericSchema<Type>;
