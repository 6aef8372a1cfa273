// A COBOL program that writes the values on its standard input to a file, or prints those of a file.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Values pass as text, one a line, through an item of this plain picture. */
const carrierOf = ({ length, whole, scale }) =>
  length ? `X(${length})` : `S${whole ? `9(${whole})` : ''}${scale ? `V9(${scale})` : ''} SIGN LEADING SEPARATE`;

export const carried = ({ length, whole, scale }, value) => {
  if (length) return value.padEnd(length);
  const [, minus, before, after = ''] = /^(-?)0*(\d*)(?:\.(\d+))?$/.exec(String(value));
  return (minus || '+') + before.padStart(whole, '0') + after.padEnd(scale ?? 0, '0');
};

const eachValue = (items, statements) =>
  items
    .map((item, index) => {
      const body = statements(item.times ? `${item.name}(I)` : item.name, `C-${index}`, `T-${index}`);
      return item.times ? `PERFORM VARYING I FROM 1 BY 1 UNTIL I > ${item.times}\n${body}\nEND-PERFORM` : body;
    })
    .join('\n');

const sourceOf = (items, variable) => `
IDENTIFICATION DIVISION.
PROGRAM-ID. JUDGE.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
SELECT F ASSIGN TO "records.bin" ORGANIZATION SEQUENTIAL.
DATA DIVISION.
FILE SECTION.
FD F RECORDING MODE ${variable ? 'V RECORD VARYING DEPENDING ON BYTES' : 'F'}.
COPY "book.cpy".
WORKING-STORAGE SECTION.
01 TASK PIC X.
01 ROWS PIC 9(5).
01 I PIC 99.
01 BYTES PIC 9(5).
${items.map((item, i) => `01 T-${i}. 05 C-${i} PIC ${carrierOf(item)}.`).join('\n')}
PROCEDURE DIVISION.
ACCEPT TASK
ACCEPT ROWS
IF TASK = "W"
  OPEN OUTPUT F
  PERFORM ROWS TIMES
    MOVE SPACES TO REC
    ${eachValue(items, (field, carrier, text) => `ACCEPT ${text} MOVE ${carrier} TO ${field}`)}
    MOVE FUNCTION LENGTH(REC) TO BYTES
    WRITE REC
  END-PERFORM
ELSE
  OPEN INPUT F
  PERFORM ROWS TIMES
    READ F
    ${eachValue(items, (field, carrier, text) => `MOVE ${field} TO ${carrier} DISPLAY ${text}`)}
  END-PERFORM
END-IF
CLOSE F
STOP RUN.
`;

/** Gives a function that runs the program on records.bin in the folder. */
export const compile = (folder, book, items, variable) => {
  writeFileSync(join(folder, 'book.cpy'), book);
  writeFileSync(join(folder, 'judge.cob'), sourceOf(items, variable));
  const flags = ['-x', '-free', '-std=ibm', '-fsign=EBCDIC', '-fodoslide', '-w'];
  execFileSync('cobc', [...flags, 'judge.cob'], { cwd: folder, stdio: 'pipe' });
  return (task, rows, lines = []) =>
    execFileSync(join(folder, 'judge'), {
      cwd: folder,
      encoding: 'latin1',
      input: `${[task, String(rows).padStart(5, '0'), ...lines].join('\n')}\n`,
    });
};
