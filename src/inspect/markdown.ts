import { escapeControls } from '../internal.js';

/** Longer cells stick out, so that one list of codes does not widen every row. */
const WIDEST_PADDED = 48;

/** Text that no Markdown reader takes for markup. */
export const plain = (text: string): string => escapeControls(text).replace(/[\\`*_[\]<>|&~#$]/g, '\\$&');

/** Readers disagree about pipes, backticks and outer blanks in a code span, so such a name is escaped instead. */
export const code = (text: string): string =>
  /[`|]|^ | $/.test(text) ? `"${plain(text)}"` : `\`${escapeControls(text)}\``;

/** The cells are Markdown already. */
export const table = (head: readonly string[], rows: readonly (readonly string[])[]): string => {
  const widths = head.map((title, i) =>
    rows.reduce((widest, row) => {
      const { length } = row[i] ?? '';
      return length > WIDEST_PADDED ? widest : Math.max(widest, length);
    }, title.length),
  );
  const line = (cells: readonly string[]): string =>
    `| ${widths.map((width, i) => (cells[i] ?? '').padEnd(width)).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
};
