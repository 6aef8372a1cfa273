// Each contender prepares a job, untimed, and gives the part to time and a digest of its result.
import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { ACCOUNT_FIELDS, PAYROLL_COLUMNS } from './workload.mjs';

const orThrow = (result) => {
  if (result._tag === 'Left') throw new Error(JSON.stringify(result.left[0]));
  return result.right;
};

const isoDate = (text) => `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`;
const hashOf = (data) => createHash('sha1').update(data).digest('hex');

const digestOf = (feed) => {
  const hash = createHash('sha1');
  const done = feed((row) => hash.update(JSON.stringify(row)));
  return Promise.resolve(done).then(() => hash.digest('hex'));
};

/** Times a stream with a consumer that only counts, and digests a second pass. */
const streaming = (stream) => ({
  run: async () => {
    let rows = 0;
    await stream(() => rows++);
    return rows;
  },
  digest: async (rows) => `${rows} ${await digestOf(stream)}`,
});

const ours = async (options) => {
  const F = await import('fixed-width-ts');
  const fields = PAYROLL_COLUMNS.map(({ name, width, type, pad }) => [
    name,
    type === 'date' ? F.date('YYYYMMDD') : F[type](width, { pad }),
  ]);
  return F.layout(F.many(F.record(Object.fromEntries(fields))), options);
};

const evologiFields = (writing) =>
  PAYROLL_COLUMNS.map(({ name, width, type, pad = '0' }) => ({
    property: name,
    width,
    // On reading, a pad of 0 would strip trailing zeros too.
    ...(type === 'integer' && { align: 'right', cast: Number, pad: writing ? pad : ' ' }),
    ...(type === 'date' && { cast: isoDate, stringify: (date) => date.replaceAll('-', '') }),
  }));

const accounts = async (options) => {
  const { layoutFromObject } = await import('fixed-width-ts/spec');
  return orThrow(layoutFromObject({ encoding: 'cp037', ...options, fields: ACCOUNT_FIELDS }));
};

const oursStreaming =
  (options, layoutOf = ours) =>
  async (path) => {
    const layout = await layoutOf(options);
    return streaming(async (each) => {
      for await (const batch of layout.decodeBatches(createReadStream(path)))
        for (const row of batch) each(row.right?.value ?? null);
    });
  };

const oursDecoding = (options) => async (path) => {
  const [layout, bytes] = [await ours(options), readFileSync(path)];
  return { run: () => orThrow(layout.decode(bytes)), digest: (rows) => digestOf((each) => rows.forEach(each)) };
};

/** Plain objects such as an application would hold, the same for every contender. */
const rowsIn = async (path) =>
  JSON.parse(JSON.stringify(orThrow((await ours({ compile: false })).decode(readFileSync(path)))));

const oursEncoding = (options) => async (path) => {
  const [layout, rows] = [await ours(options), await rowsIn(path)];
  return { run: () => orThrow(layout.encodeBytes(rows)), digest: hashOf };
};

export const CONTENDERS = {
  stream: {
    ours: oursStreaming({}),
    interpreter: oursStreaming({ compile: false }),
    peer: async (path) => {
      const { Parser } = await import('@evologi/fixed-width');
      return streaming(async (each) => {
        const parser = new Parser({ eol: '\n', fields: evologiFields(false) });
        for await (const chunk of createReadStream(path)) for (const row of parser.write(chunk)) each(row);
        for (const row of parser.end()) each(row);
      });
    },
  },
  mainframe: { ours: oursStreaming({}, accounts) },
  decode: {
    ours: oursDecoding({}),
    interpreter: oursDecoding({ compile: false }),
    peer: async (path) => {
      const [{ default: fixy }, bytes] = [await import('fixy'), readFileSync(path)];
      let next = 1;
      // Its date type goes through moment and is many times slower, so it reads dates as text.
      const map = PAYROLL_COLUMNS.map(({ name, width, type }) => ({
        name,
        width,
        start: (next += width) - width,
        type: type === 'integer' ? 'int' : 'string',
      }));
      return {
        run: () => fixy.parse({ map, options: { fullwidth: 100, skiplines: null, format: 'json' } }, bytes.toString()),
        digest: (rows) =>
          digestOf((each) => rows.forEach((row) => each({ ...row, hired: isoDate(row.hired), memo: row.memo ?? '' }))),
      };
    },
  },
  encode: {
    ours: oursEncoding({}),
    interpreter: oursEncoding({ compile: false }),
    peer: async (path) => {
      const [{ stringify }, rows] = [await import('@evologi/fixed-width'), await rowsIn(path)];
      return { run: () => Buffer.from(stringify(rows, { eol: '\n', fields: evologiFields(true) })), digest: hashOf };
    },
  },
  ach: {
    ours: async (path) => {
      const [{ nacha }, bytes] = [await import('fixed-width-ts/formats/nacha'), readFileSync(path)];
      const entriesOf = ({ batches }) => batches.flatMap(({ value }) => value.entries).map(({ entry }) => entry);
      return {
        run: () => orThrow(nacha.decode(bytes)),
        digest: (file) =>
          digestOf((each) => entriesOf(file).forEach((e) => each([e.dfiAccountNumber, e.amount, e.individualName]))),
      };
    },
    peer: async (path) => {
      const [{ default: nodeNacha }, bytes] = [await import('@midlandsbank/node-nacha'), readFileSync(path)];
      const entriesOf = ({ batches }) => batches.flatMap(({ entries }) => entries);
      return {
        run: () => nodeNacha.from(bytes.toString()).data,
        digest: (file) =>
          digestOf((each) => entriesOf(file).forEach((e) => each([e.dfiAccount, e.amount, e.receivingCompanyName]))),
      };
    },
  },
};
