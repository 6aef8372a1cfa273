/**
 * The text of one generated function. Only numbers and JSON-quoted names are spliced into it; every other value
 * from a definition is passed in as a constant.
 */
export class Source {
  private readonly lines: string[] = [];
  private readonly constants: unknown[] = [];
  private variables = 0;

  add(line: string): void {
    this.lines.push(line);
  }

  variable(): string {
    return `v${this.variables++}`;
  }

  /** The name under which the generated code sees a value. */
  constant(value: unknown): string {
    const known = this.constants.indexOf(value);
    return `k${known < 0 ? this.constants.push(value) - 1 : known}`;
  }

  /** Anything that the function throws gives `failure`, and the interpreter then finds the cause. */
  build<F>(parameters: string, failure: string): F {
    const names = this.constants.map((_, i) => `const k${i} = constants[${i}];`).join('\n');
    const body = `'use strict';\n${names}\nreturn (${parameters}) => { try {\n${this.lines.join('\n')}\n} catch { return ${failure}; } };`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generating code is this module's purpose
    return (new Function('constants', body) as (constants: unknown[]) => F)(this.constants);
  }
}

export const keyOf = (name: string): string => JSON.stringify(name);
