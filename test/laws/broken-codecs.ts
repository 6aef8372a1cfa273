// Codecs with one fault each: the law that must find it, a name, the codec, and what the failure must say.
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { withArbitrary } from 'fixed-width-ts/laws';
import { left, right } from 'fp-ts/lib/Either.js';
import { identity, pipe } from 'fp-ts/lib/function.js';
import * as t from 'io-ts';
import P from 'parsimmon';

const boom = () => {
  throw new Error('boom');
};
const upTo = (most) => (n) => (n > most ? boom() : n);
const mapped = (codec, forward, backward = identity) => pipe(codec, F.imap(forward, backward));
const ioType = (decode, encode, is = t.number.is) => new t.Type('Own', is, (value) => t.success(decode(value)), encode);

const count = F.integer(4);
const unsigned = mapped(count, Math.abs);
const pair = { id: F.integer(3), note: F.text(3) };
const row = F.record(pair);
const rows = F.many(row);
const kinds = F.oneOf({
  debit: F.record({ type: F.literal('D'), n: F.integer(3) }),
  credit: F.record({ type: F.literal('C'), n: F.integer(3) }),
});
const totalled = (total, end = identity) =>
  pipe(
    F.sequence({ rows, end: end(F.record({ type: F.literal('END'), total: F.integer(6) })) }),
    F.controls({ 'end.total': total }),
  );

const readHex = (text) => (/^[0-9A-F]{4}$/.test(text) ? right(parseInt(text, 16)) : left('expected four hex digits'));
const writeHex = (n) => right(n.toString(16).toUpperCase().padStart(4, '0'));
const hexWith = (encode) => F.field(4, { decode: readHex, encode });
export const hex = hexWith(writeHex);
export const lowerHex = hexWith((n) => right(n.toString(16).padStart(4, '0')));
export const mute = hexWith(() => left('not today'));
const natural = P.regexp(/[0-9]+/).map(Number);

const LOSES = /came back as .*lossy: true/;
const THROWS = /boom/;
const UNWRITTEN = /its encode cannot write/;

const maps = [
  ['drops the sign', unsigned, /reads "-001" as 1 and writes that as "0001", so the value was -1 but came back as 1/],
  ['rounds', mapped(F.decimal(5, { scale: 2 }), (text) => Math.trunc(Number(text))), LOSES],
  ['clamps', mapped(count, (n) => Math.min(n, 5000)), LOSES],
  ['takes zero for one', mapped(count, (n) => n || 1), /was 0 but came back as 1/],
  ['changes the case', mapped(F.text(4), (text) => text.toLowerCase()), LOSES],
  ['cuts text short', mapped(F.text(6), (text) => text.slice(0, 5).trimEnd()), LOSES],
  ['makes a flag of a number', mapped(count, Boolean, Number), LOSES],
  [
    'drops the day',
    mapped(
      F.date('YYYYMMDD'),
      (day) => day.slice(0, 7),
      (month) => `${month}-01`,
    ),
    LOSES,
  ],
  ['takes null for zero', mapped(pipe(count, F.nullable()), (n) => n ?? 0), /was null but came back as 0/],
  ['loses the digits of a bigint', mapped(F.bigint(18), Number, BigInt), LOSES],
  [
    'merges two codes',
    mapped(
      F.enumeration(['A', 'B', 'C']),
      (code) => code === 'A',
      (a) => (a ? 'A' : 'B'),
    ),
    /was "C"/,
  ],
  ['throws on reading large values', mapped(count, upTo(5000)), /cannot read the valid text.*boom/],
  ['throws on writing large values', mapped(count, identity, upTo(5000)), /cannot write.*boom/],
  ['always throws', mapped(count, boom), THROWS],
  ['gives back the wrong type', mapped(count, String), /cannot write: expected/],
  ['gives undefined', mapped(count, (n) => (n < 0 ? undefined : n)), /as undefined/],
  ['writes too wide', mapped(count, identity, (n) => (n > 5000 ? 10 * n : n)), /cannot write/],
  ['is lossy, and throws too', pipe(count, F.imap(Math.abs, upTo(5000), { lossy: true })), THROWS],
  ['loses data under a lossy one', pipe(unsigned, F.imap(identity, identity, { lossy: true })), LOSES],
  ['loses data over a lossy field', mapped(F.text(4, { case: 'upper' }), (text) => text.replace(/\d/g, '0')), LOSES],
  ['hides behind samples', pipe(unsigned, F.withSamples([1, 2])), LOSES],
  ['hides behind an arbitrary', pipe(unsigned, withArbitrary(fc.nat(99))), LOSES],
  ['hides in a nullable', pipe(unsigned, F.nullable()), LOSES],
  ['hides in a repeat', F.repeat(unsigned, 2), LOSES],
  ['hides in a choice', F.oneOf({ day: F.date('YYMM'), n: unsigned }), /in "n"/],
  [
    'hides deep in a layout',
    F.layout(F.sequence({ top: F.optional(F.record({ t: F.literal('T'), n: unsigned })), rows })),
    /in "top.n"/,
  ],
  [
    'drops a member of a group',
    mapped(
      F.group(pair),
      ({ id }) => id,
      (id) => ({ id, note: '' }),
    ),
    /"note" was/,
  ],
  ['sorts a repeat in place', mapped(F.repeat(count, 2), (items) => items.sort((a, b) => a - b)), LOSES],
  [
    'drops a field of a record',
    mapped(
      row,
      ({ id }) => ({ id }),
      ({ id }) => ({ id, note: '' }),
    ),
    /"note" was/,
  ],
  ['drops a required field', mapped(row, ({ id }) => ({ id })), /note: a value is required/],
  [
    'drops a nullable field',
    mapped(F.record({ ...pair, n: pipe(count, F.nullable()) }), ({ n: _, ...rest }) => rest),
    /"n" was 0 but came back as null/,
  ],
  [
    'drops a defaulted field',
    mapped(F.record({ ...pair, n: pipe(count, F.withDefault(0)) }), ({ n: _, ...rest }) => rest),
    /"n" was 1/,
  ],
  [
    'forgets the branch of a oneOf',
    F.many(
      mapped(
        kinds,
        ({ value }) => value,
        (value) => ({ kind: 'debit', value }),
      ),
    ),
    /credit/,
  ],
  ['throws on one branch', mapped(kinds, (item) => (item.kind === 'credit' ? boom() : item)), THROWS],
  ['filters the rows', mapped(rows, (items) => items.filter(({ id }) => id >= 0)), LOSES],
  ['sorts the rows', mapped(rows, (items) => items.toSorted((a, b) => a.id - b.id)), LOSES],
  [
    'keys the rows by id',
    mapped(
      rows,
      (items) => new Map(items.map((item) => [item.id, item])),
      (byId) => [...byId.values()],
    ),
    LOSES,
  ],
  ['throws on an empty list', mapped(rows, (items) => (items.length > 0 ? items : boom())), THROWS],
  [
    'drops an optional header',
    mapped(
      F.sequence({ top: F.optional(F.record({ t: F.literal('TOP') })), rows }),
      (file) => file.rows,
      (items) => ({ rows: items }),
    ),
    /"top" was/,
  ],
].map(([name, ...rest]) => ['faithful', `an imap that ${name}`, ...rest]);

const others = [
  ['a through that drops the sign', pipe(count, F.through(ioType(Math.abs, identity))), /give through the option/],
  [
    'a through whose guard refuses what it decodes',
    pipe(count, F.through(ioType(identity, identity, (n) => n >= 0))),
    /cannot write: expected a valid Own/,
  ],
  ['a through that throws', pipe(count, F.through(ioType(upTo(5000), identity))), THROWS],
  [
    'a through that strips a field',
    pipe(
      F.record({ ...pair, n: pipe(count, F.nullable()) }),
      F.through(t.exact(t.type({ id: t.number, note: t.string }))),
    ),
    /"n" was/,
  ],

  ['a field that writes the wrong case', lowerHex, UNWRITTEN],
  ['a field that does not pad', hexWith((n) => right(n.toString(16).toUpperCase())), UNWRITTEN],
  ['a field that writes another base', hexWith((n) => right(String(n).padStart(4, '0'))), UNWRITTEN],
  ['a field that refuses large values', hexWith((n) => (n > 0x7fff ? left('too large') : writeHex(n))), /too large/],
  ['a field that refuses zero', hexWith((n) => (n ? writeHex(n) : left('nothing'))), /reads "0000" as 0/],
  ['a field that refuses everything', mute, /not today/],
  ['a field that throws on large values', hexWith((n) => writeHex(upTo(0x7fff)(n))), THROWS],
  ['a field that returns no Either', hexWith((n) => writeHex(n).right), /expected an Either/],
  ['a field that is always too wide', hexWith((n) => right(`0x${writeHex(n).right}`)), UNWRITTEN],
  [
    'a field that pads in front of the sign',
    F.field(4, {
      decode: (text) => (/^-?\d+$/.test(text) ? right(Number(text)) : left('no')),
      encode: (n) => right(String(n).padStart(4, '0')),
    }),
    /reads "-0/,
  ],
  [
    'a field whose eq is never met',
    F.field(4, { decode: readHex, encode: writeHex, eq: { equals: () => false } }),
    UNWRITTEN,
  ],
  [
    'a broken field in a file',
    F.layout(F.many(F.record({ id: count, colour: pipe(lowerHex, F.nullable()) }))),
    /in "colour"/,
  ],
  [
    'a parser whose printer rounds',
    F.fromParser(5, P.regexp(/\d+(\.\d+)?/).map(Number), (n) => n.toFixed(0)),
    UNWRITTEN,
  ],
  [
    'a parser whose printer has another separator',
    F.fromParser(7, P.sepBy1(natural, P.string('-')), (parts) => parts.join('/')),
    UNWRITTEN,
  ],
  ...[...'xT|_'].map((mark) => [
    `a parser of lists parted by ${mark}, whose printer has another separator`,
    F.fromParser(7, P.sepBy1(natural, P.string(mark)), (parts) => parts.join('*')),
    UNWRITTEN,
  ]),
  [
    'a parser of hours and minutes whose printer swaps them',
    F.fromParser(5, P.seq(natural.skip(P.string('h')), natural), ([hours, minutes]) => `${minutes}h${hours}`),
    UNWRITTEN,
  ],
  ['a parser whose printer throws', F.fromParser(4, natural, (n) => String(upTo(5000)(n))), THROWS],

  ['a sample that the encoder cannot write', pipe(lowerHex, F.withSamples([1, 255])), /255|cannot write/],
  ['a sample that is too wide', pipe(count, F.withSamples([1, 12345])), /withSamples gave 12345/],
  [
    'a sample that breaks the rule',
    pipe(
      count,
      F.refine((n) => n > 0),
      F.withSamples([1, 0]),
    ),
    /withSamples gave 0/,
  ],
  ['an arbitrary that is too wide', pipe(count, withArbitrary(fc.nat(20000))), /withArbitrary gave/],
  [
    'a sampled record that lacks a field',
    F.many(pipe(row, F.withSamples([{ id: 1, note: 'a' }, { id: 2 }]))),
    /note: a value is required/,
  ],
  [
    'a sampled section that is too long',
    pipe(
      F.many(row, { max: 1 }),
      F.withSamples([
        [],
        [
          { id: 1, note: '' },
          { id: 2, note: '' },
        ],
      ]),
    ),
    /at most 1 item/,
  ],
  [
    'a hint that spoils its draft',
    pipe(
      row,
      F.withSamples((draft) => ({ ...draft, id: 10 * draft.id })),
    ),
    /refuses it: id/,
  ],
  ['a hint that throws', pipe(count, F.withSamples(upTo(5000))), THROWS],

  ['a normalize that throws', pipe(count, F.normalize(upTo(5000))), /normalize fails on the valid value/],
  [
    'a normalize that returns nothing',
    pipe(
      F.text(3),
      F.normalize(() => undefined),
    ),
    /normalize fails/,
  ],
  [
    'a normalize that changes the type',
    pipe(
      F.text(3),
      F.normalize((text) => text.length),
    ),
    /normalize fails/,
  ],
  [
    'a normalize of a section that throws',
    pipe(
      rows,
      F.normalize((items) => (items.length > 2 ? boom() : items)),
    ),
    THROWS,
  ],
  [
    'a refine that throws',
    pipe(
      count,
      F.refine((n) => upTo(5000)(n) < 9000),
    ),
    /refine fails on the valid value/,
  ],
  [
    'a refine that forgets null',
    pipe(
      F.text(3),
      F.nullable(),
      F.refine((text) => text.length > 0),
    ),
    /valid value null/,
  ],
  [
    'a refine of a record that throws',
    pipe(
      row,
      F.refine(({ id }) => upTo(500)(id) < 900),
    ),
    THROWS,
  ],
  [
    'a refine of a footer that throws',
    totalled(
      F.sum('rows.id'),
      F.refine(({ total }) => upTo(500)(total) < 900),
    ),
    THROWS,
  ],
  [
    'a refine that forgets the empty list',
    pipe(
      rows,
      F.refine((items) => items[0].id < 1000),
    ),
    /valid value \[\]/,
  ],
  [
    'a rule that throws',
    pipe(
      rows,
      F.rule('id', ({ id }) => upTo(500)(id) < 900),
    ),
    THROWS,
  ],
  ['a control that throws', totalled(F.sum('rows.id', { map: upTo(500) })), THROWS],
  ['a control that throws under an imap', mapped(totalled(F.sum('rows.id', { map: upTo(500) })), identity), THROWS],
  [
    'a trap that throws',
    F.many(
      pipe(
        row,
        F.trap((line) => !line.startsWith('-') || boom()),
      ),
    ),
    THROWS,
  ],
].map((entry) => ['faithful', ...entry]);

const disagreeing = [
  ['an imap that drops the sign on writing', mapped(count, identity, Math.abs), /was -1 but came back as 1/],
  ['an imap that is off by one', mapped(count, (n) => n + 1), /was 1 but came back as 2/],
  [
    'an imap that swaps two fields',
    mapped(
      F.record({ a: count, b: count }),
      ({ a, b }) => [a, b],
      ([b, a]) => ({ a, b }),
    ),
    /came back/,
  ],
  ['an imap that reverses the rows', mapped(rows, (items) => items.toReversed()), /came back/],
  ['a through that writes another value', pipe(count, F.through(ioType(identity, (n) => n >> 1))), /came back/],
  [
    'a lossy imap that loses more each time',
    pipe(
      count,
      F.imap((n) => n >> 1, identity, { lossy: true }),
    ),
    /came back/,
  ],
].map((entry) => ['roundTrip', ...entry]);

export const BROKEN = [...maps, ...others, ...disagreeing];
