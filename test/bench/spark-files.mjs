// node spark-files.mjs FOLDER ROWS: the files and layouts of spark.py. It prints the totals of the accounts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { layoutIn } from './tables.mjs';
import { ACCOUNT_FIELDS, accountRecords, payrollLines, writeLines } from './workload.mjs';

const [folder, rows] = [process.argv[2], Number(process.argv[3])];

layoutIn(folder);
writeLines(join(folder, 'payroll.txt'), payrollLines(rows));

const bytes = Buffer.alloc(100 * rows);
const totals = { rows: 0, cents: 0, points: 0, letters: 0 };
for (const { hex, value } of accountRecords(rows)) {
  bytes.write(hex, 100 * totals.rows++, 'hex');
  totals.cents += Number(value.balance.replace('.', ''));
  totals.points += value.points;
  totals.letters += value.lastName.length;
}
writeFileSync(join(folder, 'accounts.dat'), bytes);
writeFileSync(join(folder, 'accounts.json'), JSON.stringify({ encoding: 'cp037', fields: ACCOUNT_FIELDS }));
console.log(JSON.stringify(Object.values(totals)));
