// The grammar keeps ADV batches beside their file control. In the value they stand with the other batches.

type Tagged<Kind, Value = unknown> = { readonly kind: Kind; readonly value: Value };

interface Nested {
  readonly header: unknown;
  readonly batches: readonly unknown[];
  readonly control: Tagged<'file'> | Tagged<'adv', { readonly batches: readonly unknown[]; readonly file: unknown }>;
}

export const flatten = (nested: unknown): unknown => {
  const { header, batches, control } = nested as Nested;
  if (control.kind === 'file') return { header, batches, control: control.value };
  const advices = control.value.batches.map((value) => ({ kind: 'adv', value }));
  return { header, batches: [...batches, ...advices], control: control.value.file };
};

const isObject = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isAdv = (batch: unknown): batch is Tagged<'adv'> =>
  isObject(batch) && batch.kind === 'adv' && Object.keys(batch).every((key) => key === 'kind' || key === 'value');

/** Whatever is wrong with the input passes through, so that the writer reports it in its place. */
export const nest = (input: unknown): never => {
  if (!isObject(input)) return input as never;
  const { header, batches, control } = input;
  if (!Array.isArray(batches) || !batches.some(isAdv)) {
    return { ...input, header, batches, control: { kind: 'file', value: control } } as never;
  }
  const advices = { batches: batches.filter(isAdv).map(({ value }) => value), file: control };
  const others: unknown[] = batches.filter((batch) => !isAdv(batch));
  return { ...input, header, batches: others, control: { kind: 'adv', value: advices } } as never;
};
