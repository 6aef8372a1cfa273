// Writing ACH files: from a spreadsheet's CSV, and from the value of another file.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { COMMAND, layoutIn, peakOf, race } from './tables.mjs';
import { achLines, payrollLines, randomFrom, writeLines } from './workload.mjs';

const BANK = join(import.meta.dirname, '../../docs/examples/bank.json');
const COLUMNS = ['Name=individualName', 'Account=dfiAccountNumber', 'Net pay=dollars'];

const REWRITE = `
  import { readFileSync } from 'node:fs';
  import { merge, nacha, split } from 'fixed-width-ts/formats/nacha';
  const file = nacha.decode(readFileSync(process.argv[1])).right;
  if (nacha.encodeBytes(merge(split(file, { maxLines: 50_000 }).right).right).left) process.exit(1);`;

function* deposits(rows) {
  const random = randomFrom(7);
  yield 'Name,Routing number,Account,Account type,Net pay';
  for (let row = 0; row < rows; row++) {
    const pay = (1 + random(200_000) / 100).toLocaleString('en-US', { minimumFractionDigits: 2 });
    yield `${random(4) ? 'Bob Ray' : 'José Muñoz'},053200190,${1 + random(1e9)},${random(2) ? 'Checking' : 'Savings'},"$${pay}"`;
  }
}

export const payments = (folder, rows) => {
  const [at, layout] = [(name) => join(folder, name), layoutIn(folder)];
  const fwf = (args) => () => execFileSync(process.execPath, [COMMAND, ...args]);
  writeLines(at('deposits.csv'), deposits(rows));
  writeLines(at('payroll.txt'), payrollLines(rows));
  fwf(['decode', layout, at('payroll.txt'), '-o', at('payroll.csv')])();
  const toAch = [
    ...['encode', 'nacha', at('deposits.csv'), '--section', 'batches.ppd.entries', '--with', BANK, '--ascii', 'fold'],
    ...[...COLUMNS.flatMap((pair) => ['--column', pair]), '--set', 'transactionCode=credit', '-o', at('pay.ach')],
  ];
  const [ach, flat] = race(fwf(toAch), fwf(['encode', layout, at('payroll.csv'), '-o', at('back.txt')]));
  console.log(
    `CSV to ACH, ${rows} rows: ${ach.toFixed(2)} s, ${peakOf(COMMAND, ...toAch)} MB; to payroll ${flat.toFixed(2)} s`,
  );
  writeLines(at('pay.ach'), achLines(rows));
  console.log(`decode, split, merge and encode: ${peakOf('--input-type=module', '-e', REWRITE, at('pay.ach'))} MB`);
};
