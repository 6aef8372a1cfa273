import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import * as F from 'fixed-width-ts';
import { pipe } from 'fp-ts/lib/function.js';
import * as t from 'io-ts';
import { describe, expect, test } from 'vitest';
import { valueOf } from '../support/results.js';
import { batches, BATCHES, complaint, file, flat, fwf, ledger, LEDGER, printed } from '../support/command.js';

const prices = flat({ itemName: F.text(5), price: F.decimal(7, { scale: 2 }) });
const fromCsv = (layout, ...flags) => ['encode', layout, '--from', 'csv', ...flags];
const toCsv = (layout, ...flags) => ['decode', layout, '--to', 'csv', ...flags];
const latin1 = (text) => Buffer.from(text, 'latin1');

describe('the form of the file', () => {
  test.each([
    ['a UTF-8 mark and CRLF', '\ufeffitemName,price\r\nThé,2.50\r\n'],
    ['UTF-16 with tabs', Buffer.from('\ufeffitemName\tprice\r\nThé\t2.5\r\n', 'utf16le')],
    ['CR, and none at the end', 'itemName,price\rThé,2.5'],
    ['semicolons and a decimal comma', 'itemName;price\nThé;2,5\n'],
    ['a sep= line', 'sep=:\nitemName:price\nThé:2,5\n'],
    ['a title', '"Price" list, May; "draft\nPrice\n\nitemName,price\nThé,2.5\n'],
    ['empty rows', '\nitemName,price\n\n,\n"",""\n  \nThé,2.5\n,,,\n\x1a'],
    ['another order, case and spacing', ' PRICE , Item Name\n2.5, Thé \n'],
    ['a name wrapped in its cell', '"item\nname",price\nThé,2.5\n'],
    ['empty columns around it', ',item_name,price,\n,Thé,2.5,\n'],
    ['quotes everywhere', '"itemName","price"\n"Thé", "2.5"\n'],
    ['gzip', gzipSync('itemName,price\nThé,2.5\n')],
  ])('takes %s, cut anywhere', async (_, csv) => {
    expect(await printed(fromCsv(prices), csv)).toBe('Thé  0000250\n');
    const bytes = Readable.from([...Buffer.from(csv)].map((byte) => Buffer.of(byte)));
    expect(await printed(fromCsv(prices), bytes)).toBe('Thé  0000250\n');
  });

  test('the extension chooses CSV, in and out', async () => {
    const out = file('', 'tsv');
    await printed(['decode', prices, '-o', out], 'Tea  0000250\n');
    expect(readFileSync(out, 'utf8')).toBe('itemName\tprice\nTea\t2.50\n');
    expect(await printed(['encode', prices, out])).toBe('Tea  0000250\n');
  });

  test.each([
    ['itemName,prise\nTea,1\n', 'row 1, column B "prise": no field has this name; did you mean "price"?'],
    ['itemName,price,Price\nTea,1,2\n', 'row 1, column C "Price": column B holds "price" already'],
    ['itemName\nTea\nJam\n', 'row 1: there is no column "price"'],
    ['Title\n\nitemName,price\nTea\n', 'row 4, column B "price": the row has 1 cell but the header has 2'],
    ['itemName,price\nTea,2,5\n', 'row 2, column C: the row has 3 cells but the header has 2'],
    ['itemName,,price\nTea,x,1\n', 'row 2, column B: this cell has no column name'],
    ['itemName,price\nTea,\n', 'row 2, column B "price": the cell is empty'],
    ['itemName,price\n\nTea,1\nMarmalade,1\n', 'row 4, column A "itemName": "Marmalade" needs 9 columns'],
    ['price,itemName\n1.005,Tea\n', 'row 2, column A "price": 1.005 has more than 2 decimal places'],
    ['itemName,price\nTea,1\nJam,"2\nOil,3\n', 'row 3, column B "price": the cell opens a quote'],
    ['itemName,price\n"T\na",1\n', 'row 2, column A "itemName": the value holds a line break'],
    [latin1('itemName,price\nTh\xe9,1\n'), 'row 2, column A "itemName": the byte 0xE9 is not valid UTF-8'],
    [Buffer.from('itemName,price\n', 'utf16le'), '--csv-encoding utf-16le'],
    ['itemName,price\nTea,1\nJam",2\n', 'row 3, column A "itemName": the cell holds a stray quote'],
    ['itemName,price\nA "B",2\n', 'row 2, column A "itemName": the cell holds a stray quote'],
    ['itemName,price\n"A"B,2\n', 'row 2, column A "itemName": the cell goes on after its closing quote'],
    ['itemName,price\n="007",2\n', 'if it stands for 007, write just that'],
    [`itemName,price\n${','.repeat(70_000)}\n`, 'row 2: the row has more than 65538 cells'],
    ['itemName,price\nTea,"-1,234"\n', '-1234 (--decimal-mark point) or -1.234 with decimals (--decimal-mark comma)'],
    ['itemName,price\nTea,#12\n', '"#12" is not a number\n'],
    ['PK\x03\x04', 'save it as CSV'],
    ['Tea,1\n', 'start it with a row of column names: "itemName" and "price"'],
    ['', 'the CSV is empty'],
  ])('refuses case %#, with one error', async (csv, message) => {
    const said = await complaint(fromCsv(prices), csv);
    expect(said).toContain(message);
    expect(said.match(/^error/gm)).toHaveLength(1);
  });

  test('flags settle the encoding, the delimiter and surplus columns', async () => {
    const flags = [
      '--csv-encoding',
      'cp1252',
      '--delimiter',
      '~',
      '--ignore-column',
      'my notes',
      '--ignore-column',
      'D',
    ];
    const csv = latin1('itemName~My Notes~price~\n\x80 5~x~1~y\n');
    expect(await printed(fromCsv(prices, ...flags), csv)).toBe('€ 5  0000100\n');
  });

  test('a quote is text in a quoted cell, and harmless in a column that is left out', async () => {
    const csv = 'itemName,price,size\n "5""" ,1,5"\n"""""",2,\n';
    expect(await printed(fromCsv(prices, '--ignore-column', 'size'), csv)).toBe('5"   0000100\n""   0000200\n');
  });

  test('warns of data above the header and of a total below', async () => {
    const { status, out, err } = await fwf(fromCsv(prices), 'Jam,1\nitemName,price\nTea,2\nTotal,2\n');
    expect([status, out]).toEqual([0, 'Tea  0000200\nTotal0000200\n']);
    expect(err).toMatch(/^warning.* row 1: .*above the header.*\nwarning.* row 4: .*total/);
  });

  test('lists every bad cell, and --keep-going writes the other rows', async () => {
    const csv = 'itemName,price\nMarmalade,x\nTea,1\nJam,"1,234"\n';
    const places = ['row 2, column B', 'row 2, column A', 'row 4, column B'];
    expect((await complaint(fromCsv(prices), csv)).match(/row \d, column \w/g)).toEqual(places);
    const { status, out, err } = await fwf(fromCsv(prices, '--keep-going'), csv);
    expect([status, out, err.match(/row \d, column \w/g)]).toEqual([1, 'Tea  0000100\n', places]);
  });
});

describe('cells', () => {
  const money = F.decimal(10, { scale: 3 });
  const day = F.date('YYYYMMDD');
  const attempt = (v, cell, flags, delimiter = ';') =>
    fwf(fromCsv(flat({ k: F.text(1), v }), ...flags), `k${delimiter}v\nk${delimiter}"${cell.replaceAll('"', '""')}"\n`);

  test.each([
    ...[
      '1234.5',
      '1234,5',
      '1,234.50',
      '1.234,5',
      '1\u00a0234,5',
      "1'234.5",
      '+1234.5',
      '1.2345E+3',
      '１２３４.５',
    ].map((cell) => [money, cell, '0001234500']),
    ...['-5', '−5', '(5.00)', '5-'].map((cell) => [money, cell, '-000005000']),
    [money, '1,234,567', '1234567000'],
    [money, '12,34,567', '1234567000'],
    [money, '0,234', '0000000234'],
    [money, '1,234', '0001234000', '--decimal-mark', 'point'],
    [money, '1,234', '0000001234', '--decimal-mark', ','],
    [money, '1.234', '0001234000', '--decimal-mark', 'comma'],
    [F.integer(3), '12.0', '012'],
    [F.bigint(19), '9 007 199 254 740 993', '0009007199254740993'],
    [F.float(16), '1,5E+15', '1500000000000000'],
    ...[
      '2026-01-31',
      '2026/1/31',
      '31.01.2026',
      '1/31/2026',
      '31 Jan 2026',
      'January 31st, 2026',
      '20260131',
      '1/31/2026 0:00',
    ].map((cell) => [day, cell, '20260131']),
    [day, '03/03/2026', '20260303'],
    [day, '03/04/2026', '20260403', '--date-order', 'dmy'],
    [day, '03/04/2026', '20260304', '--date-order', 'mdy'],
    [day, '2026-03-04', '20260304', '--date-order', 'dmy'],
    [F.date('YYMMDD'), '3/4/26', '260304', '--date-order', 'mdy'],
    [F.date('YYYYMM'), 'Feb 2026', '202602'],
    [F.date('YYYYMM'), '2026-02-01', '202602'],
    [F.date('YYYYMMDDHHmm'), '2026-01-31 9:05 PM', '202601312105'],
    [F.time('HHmm'), '12:30:00 AM', '0030'],
    ...['TRUE', 'yes', 'Y', '1'].map((cell) => [F.boolean(), cell, 'Y']),
    [F.boolean({ true: 'X', false: ' ' }), 'x', 'X'],
    [F.boolean({ true: 'X', false: ' ' }), '', ' '],
    ...['credit', 'CREDIT', '22'].map((cell) => [F.enumeration({ credit: '22', debit: '27' }), cell, '22']),
    ...['007', "'007", '="007"'].map((cell) => [F.digits(3), cell, '007']),
    [F.digits(3, { pad: '0' }), '7', '007'],
    [
      pipe(
        F.digits(4),
        F.normalize((text) => text.replace('-', '')),
      ),
      '12-34',
      '1234',
    ],
    [pipe(F.integer(2), F.nullable({ missing: ['99'] })), '', '99'],
    [pipe(F.text(2), F.withDefault('NY')), '', 'NY'],
    [pipe(money, F.through(t.brand(t.string, () => true, 'Money'))), '1.234,5', '0001234500'],
    [F.text(4), "'Tis", "'Tis"],
  ])('%#: reads', async (v, cell, text, ...flags) => {
    expect(await attempt(v, cell, flags), cell).toMatchObject({ status: 0, err: '', out: `k${text}\n` });
  });

  test.each([
    [money, '1,234', '1234 (--decimal-mark point)'],
    [money, '1.234', '1234 (--decimal-mark comma)'],
    [pipe(money, F.through(t.string)), '1.234', '--decimal-mark'],
    [money, '2,5', 'with "." as its decimal mark', '--decimal-mark', 'point'],
    ...['1,23,4', '12 5', '1.2.3', '1,234 567', '--5', '5²', 'NaN', '-'].map((cell) => [
      money,
      cell,
      'is not a number',
    ]),
    [F.integer(4), '$5', 'remove the currency sign'],
    [money, '5%', 'percent'],
    [money, '#REF!', 'spreadsheet error'],
    ...[F.digits(16), F.text(16), F.bigint(16), F.integer(16)].map((v) => [v, '1.23E+15', 'a spreadsheet has rounded']),
    [F.digits(9), '21000021', 'a spreadsheet drops leading zeros'],
    [F.enumeration(['01', '02']), '1', 'a spreadsheet drops leading zeros'],
    [F.integer(9), '1,250.00', 'if it counts cents, write 125000'],
    [F.integer(17), '9007199254740993', 'cannot be held'],
    [day, '03/04/2026', '2026-04-03 (--date-order dmy) or 2026-03-04 (--date-order mdy)'],
    [day, '01/31/2026', 'not a real date in the order dmy', '--date-order', 'dmy'],
    [day, '30/02/2026', 'not a real date'],
    [day, '1/31/26', 'century', '--date-order', 'mdy'],
    [day, '46053', 'day number'],
    [day, '2026-01-31 09:30', 'YYYY-MM-DD'],
    [F.date('YYYYMMDDHHmm'), '2026-01-31T09:30Z', 'no time zone'],
    [F.time('HHmm'), '9:30:15', 'HH:mm'],
    [F.boolean({ true: '0', false: '1' }), '1', 'write true or false'],
    [F.boolean(), 'maybe', 'expected true, false'],
  ])('%#: refuses', async (v, cell, message, ...flags) => {
    const { status, err } = await attempt(v, cell, flags);
    expect(status, cell).toBe(1);
    expect(err).toMatch(/^error\[[a-z-]+] row 2, column B "v": .*\n$/);
    expect(err).toContain(message);
  });

  test('between commas a point is a decimal point, unless the field is whole or the file has decimal commas', async () => {
    expect((await attempt(money, '1.234', [], ',')).out).toBe('k0000001234\n');
    expect((await attempt(F.integer(4), '1.000', [], ',')).err).toContain('ambiguous');
    expect(await complaint(fromCsv(flat({ v: money })), 'v\n"2,5"\n1.234\n')).toContain('error[ambiguous] row 3');
    expect(await complaint(fromCsv(flat({ v: money })), 'v\n1.200\n"2,5"\n')).toContain('the earlier "1.200"');
  });
});

describe('CSV out', () => {
  test('groups and repeats become dotted columns', async () => {
    const layout = flat({
      at: F.group({ x: F.integer(1), y: F.integer(1) }),
      weeks: F.repeat(F.group({ h: F.integer(1) }), 2),
    });
    expect(await printed(toCsv(layout), '1234\n')).toBe('at.x,at.y,weeks.0.h,weeks.1.h\n1,2,3,4\n');
  });

  test('formulas get an apostrophe, and numbers do not', async () => {
    const text = '=1+1 -000250\n-5   0000000\n@A   0000000\n';
    expect(await printed(toCsv(prices, '--ignore', 'escaped-formula'), text)).toBe(
      "itemName,price\n'=1+1,-2.50\n-5,0.00\n'@A,0.00\n",
    );
    expect(await printed(toCsv(prices, '--no-escape-formulas'), text)).toContain('\n=1+1,-2.50\n');
    expect(await printed(fromCsv(prices, '--no-escape-formulas'), "itemName,price\n'=1,0\n")).toBe("'=1  0000000\n");
  });

  test('for a European spreadsheet', async () => {
    const flags = ['--delimiter', ';', '--decimal-mark', 'comma', '--bom'];
    expect(await printed(toCsv(flat({ a: F.text(1), v: F.decimal(4, { scale: 3 }) }), ...flags), 'A1234\n')).toBe(
      '\ufeffa;v\nA;1,2340\n',
    );
  });

  const nullableText = pipe(F.text(3), F.nullable({ missing: ['N/A'] }));

  test.each([
    [{ v: F.decimal(4, { scale: 3 }) }, '1234\n', 'v\n1.234\n'],
    [{ v: F.text(4) }, "'Tis\n'=1 \n'   \n  Q \n    \n", "v\n'Tis\n''=1\n''\n\"  Q\"\n'\n"],
    [{ v: F.text(8) }, '1.23E+15\n', "v\n'1.23E+15\n"],
    [{ a: pipe(F.integer(1), F.nullable()), b: F.text(1) }, '  \n1 \n', "a,b\n',\n1,\n"],
    [{ a: nullableText, b: F.text(1) }, 'N/Ax\n   x\nN/A \n', "a,b\n,x\n',x\nN/A,\n"],
    [{ a: F.text(1), b: pipe(F.text(2), F.withDefault('NY')) }, 'x  \n', "a,b\nx,'\n"],
    [{ a: F.text(1), b: pipe(F.integer(1), F.withDefault(5), F.nullable()) }, 'x \n', 'a,b\nx,\n'],
    [{ g: pipe(F.group({ a: F.text(1) }), F.nullable({ missing: ['?'] })) }, '?\n \n', "g.a\n'null\n'\n"],
    [{ a_b: F.text(1), aB: F.text(1), '=c': F.text(1) }, 'xyz\n', "a_b,aB,'=c\nx,y,z\n"],
  ])('%#: reads back to the same file', async (fields, text, csv) => {
    const layout = flat(fields);
    expect(await printed(toCsv(layout, '--ignore', 'escaped-formula'), text)).toBe(csv);
    expect(await printed(fromCsv(layout), csv)).toBe(text);
  });

  test.each([[[]], [['--delimiter', ';', '--decimal-mark', ',']], [['--delimiter', 'tab']]])(
    'so do generated rows, written with %j',
    async (flags) => {
      const layout = flat({
        a: F.text(6, { trim: 'none' }),
        b: pipe(F.text(6), F.nullable({ missing: ['N/A'] })),
        c: pipe(F.text(6), F.withDefault('x')),
        g: pipe(
          F.group({ v: pipe(F.decimal(7, { scale: 3 }), F.nullable()), w: F.text(6) }),
          F.nullable({ missing: ['?'] }),
        ),
        f: pipe(F.float(24), F.nullable()),
      });
      const text = fc
        .string({ unit: fc.constantFrom(...`'"=+-@,; \t\u00a0é1.E`, 'null'), maxLength: 3 })
        .map((s) => s.slice(0, 6));
      const thousandths = fc.option(
        fc.integer({ min: -99_999, max: 99_999 }).map((n) => n / 1000),
        { freq: 2 },
      );
      const group = fc.option(fc.record({ v: thousandths, w: text }), { freq: 2 });
      const row = fc.record({ a: text, b: fc.option(text, { freq: 2 }), c: text, g: group, f: thousandths });
      const written = valueOf(layout.encode(fc.sample(row, { seed: 1, numRuns: 3000 })));
      // A tab, or a no-break space at the end of a text, draws a warning.
      const csv = await printed(toCsv(layout, '--ignore', 'hidden-character,escaped-formula', ...flags), written);
      expect(await printed(fromCsv(layout, '--ignore', 'hidden-character'), csv)).toBe(written);
    },
  );
});

describe('a section', () => {
  test('takes the rows, and errors name their cells', async () => {
    const flags = fromCsv(ledger, '--section', 'body', '--with', '{"head":{"name":"ACME"},"foot":{"total":12.5}}');
    expect(await printed(toCsv(ledger, '--section', 'body'), LEDGER)).toBe('id,pay\n1,2.50\n2,10.00\n');
    expect(await printed(flags, 'id,pay\n1,2.50\n2,10.00\n')).toBe(LEDGER);
    expect(await complaint(flags, 'id,pay\n1,2.50\n2,ten\n')).toMatch(
      /^error\[bad-number] row 3, column B "pay": .*\n$/,
    );
  });

  const rest = {
    batches: [{ head: { name: 'ACME' } }, { head: { name: 'BETA' }, entries: [{ item: { id: 3, pay: 0.05 } }] }],
  };
  const entries = fromCsv(batches, '--section', 'batches.entries', '--with', JSON.stringify(rest));

  test('of several lines takes short names and numbered columns', async () => {
    expect(await printed(entries, 'ID,Pay,notes.0.text,notes.1.text\n1,2.5,hello,\n2,10,,\n')).toBe(BATCHES);
    expect(await complaint(entries, 'ID,Pay,notes.0.text\n1,2.5,\n2,10,too long\n')).toContain(
      'row 3, column C "notes.0.text"',
    );
  });

  test('of several lines prints a list as JSON, and reads it back', async () => {
    const csv = await printed(toCsv(batches, '--section', 'batches.entries'), BATCHES);
    expect(csv).toBe('item.id,item.pay,notes\n1,2.50,"[{""text"":""hello""}]"\n2,10.00,[]\n3,0.05,[]\n');
    expect(await printed(entries, csv.replace('3,0.05,[]\n', ''))).toBe(BATCHES);
  });

  test('of several kinds has a kind column, which may be left out', async () => {
    const kinds = {
      a: F.record({ type: F.literal('A'), v: F.integer(1) }),
      b: F.record({ type: F.literal('B'), v: F.text(1) }),
    };
    const layout = F.layout(F.sequence({ rows: F.many(F.oneOf(kinds)) }));
    expect(await printed(toCsv(layout, '--section', 'rows'), 'A1\nBx\n')).toBe('kind,a.v,b.v\na,1,\nb,,x\n');
    expect(await printed(fromCsv(layout, '--section', 'rows'), 'a.v,b.v\n1,\n,x\n')).toBe('A1\nBx\n');
    expect(await complaint(fromCsv(layout, '--section', 'rows'), 'kind,a.v,b.v\na,1,x\n')).toContain('must be empty');
    expect(await complaint(fromCsv(layout, '--section', 'rows'), 'v\n1\n')).toContain('use "a.v" or "b.v"');
  });
});

describe('advice', () => {
  test('names no column that is there already', async () => {
    expect(await complaint(fromCsv(prices), 'itemName,price,prise\nTea,1,2\n')).toContain('"price" is given too');
    expect(await complaint(fromCsv(prices), 'Item name,cost\nTea,1\n')).toContain('this name; use "price". To leave');
  });

  test('asks for no change to a layout that follows a standard', async () => {
    const standard = F.layout(prices, { standard: true });
    expect(await complaint(fromCsv(prices), 'itemName,price\nTea,\n')).toContain('make the field nullable');
    expect(await complaint(fromCsv(standard), 'itemName,price\nTea,\n')).toMatch(/fill it in\n$/);
    expect(await complaint(fromCsv(standard), 'itemName\nTea\n')).toMatch(/add it\n$/);
  });

  test('guesses no encoding, and drops no cents', async () => {
    expect(await complaint(fromCsv(prices), latin1('itemName,price\n\x82\xb3,1\n'))).not.toContain('1252');
    const whole = fromCsv(flat({ n: F.integer(5) }));
    expect(await complaint(whole, 'n\n12.50\n')).toContain('write 1250; if not, it cannot hold this value');
    expect(await complaint(whole, 'n\n12.00\n')).toContain('write 1200; if not, give no decimals');
  });
});

test('an alternative that holds only fillers has no column, and does not stop the table', async () => {
  const layout = flat({ name: F.text(3), unused: F.over('name')(F.group({ gap: F.filler(3) })) });
  expect(await printed(toCsv(layout), 'Ann\nBo \n')).toBe('name\nAnn\nBo\n');
});

test('the number of addenda of a CTX entry comes back from its table', async () => {
  const bank = JSON.parse(readFileSync('docs/examples/bank.json', 'utf8'));
  const rest = JSON.stringify({ ...bank, batches: [{ ...bank.batches[0], kind: 'ctx' }] });
  const rows =
    'transactionCode,routingNumber,dfiAccountNumber,amount,receivingCompanyName,numberOfAddendaRecords\n22,053200190,41,5,ACME,0\n';
  const written = await printed(fromCsv('nacha', '--section', 'batches.ctx.entries', '--with', rest), rows);
  expect(written.split('\n')[2].slice(54, 62)).toBe('0000ACME');
});
