import { chosenBranch, propertyOf, unknownKeys } from '../field/input.js';
import { stepBackward } from '../field/steps.js';
import { isObject } from '../issue/definition.js';
import { joinPath } from '../issue/issue.js';
import { errorOf, Problem, wrongType } from '../issue/problem.js';
import { plural } from '../issue/show.js';
import { isWrapper } from '../section/description.js';
import { tooFew } from '../section/messages.js';
import { nameOf, type Place } from '../section/plan.js';
import { isOmittable } from './omittable.js';
import type { Settings } from '../read/settings.js';
import type { Writer } from './writer.js';

/** Walks a document in file order and hands each record to the writer. */
class TreeWriter {
  private started: boolean;
  private readonly indices: number[];

  constructor(
    private readonly writer: Writer,
    private readonly settings: Settings,
    /** The outermost section that has moved on since the last record. */
    private pivot?: Place,
  ) {
    this.started = pivot !== undefined;
    this.indices = settings.plan.places.map(() => 0);
  }

  visit(place: Place, input: unknown): void {
    const { node, children } = place;
    if (input === undefined && !isOmittable(place, this.settings.bindings)) {
      const fix = place.tag === 'many' && place.min === 0 ? 'give [] if it has no items' : 'give it';
      const name = place.path === '' ? 'the value' : nameOf(place);
      return this.fail(place, new Problem('missing-record', `${name} is required but was left out; ${fix}`));
    }
    if (place.tag === 'record') {
      this.writer.push(this.writer.junction.towards(place.leaves[0]!, this.pivot), input);
      this.pivot = undefined;
      this.started = true;
    } else if (place.tag === 'many') this.many(place, input);
    else if (place.tag === 'sequence') this.sequence(place, input === undefined ? {} : input);
    else if (place.tag === 'oneOf') {
      const chosen = chosenBranch(children, input);
      if (chosen instanceof Problem) this.fail(place, chosen);
      else this.visit(chosen.branch, chosen.value);
    } else if (place.tag !== 'optional' || (input !== undefined && input !== null)) {
      const inner = isWrapper(node) ? stepBackward(node, input) : input;
      if (inner instanceof Problem) this.fail(place, inner);
      else this.visit(children[0]!, inner);
    }
  }

  private sequence(place: Place, input: unknown): void {
    if (!isObject(input)) return this.fail(place, wrongType('an object', input));
    const names = place.children.map(({ name }) => name);
    for (const [key, problem] of unknownKeys(input, names)) this.fail(place, problem, key);
    for (const [i, child] of place.children.entries()) {
      if (i > 0) this.advance(place);
      this.visit(child, propertyOf(input, child.name));
    }
  }

  private many(place: Place, input: unknown): void {
    if (!Array.isArray(input)) return this.fail(place, wrongType('an array', input));
    const item = place.children[0]!;
    if (input.length < place.min) this.fail(place, tooFew(place, input.length));
    if (input.length > place.max) {
      const message = `expected at most ${plural(place.max, 'item')} but got ${input.length}`;
      this.fail(place, new Problem('too-many', message));
    }
    if (item.tag === 'record')
      this.writer.lines.output.reserve(Math.min(input.length * (item.leaves[0]!.width + 2), 2 ** 28));
    for (let i = 0; i < input.length; i++) {
      if (i > 0) this.advance(place);
      this.indices[place.id] = i;
      this.visit(item, input[i]);
    }
  }

  private advance(place: Place): void {
    if (this.started && (!this.pivot || place.depth < this.pivot.depth)) this.pivot = place;
  }

  private pathOf({ parent, name }: Place): string {
    return parent ? joinPath(this.pathOf(parent), parent.tag === 'many' ? String(this.indices[parent.id]) : name) : '';
  }

  private fail(place: Place, problem: Problem, key = ''): void {
    this.writer.lines.report(errorOf(problem, { path: joinPath(this.pathOf(place), key) }));
    if (key === '') this.writer.lose();
  }
}

export const writeTree = (writer: Writer, settings: Settings, value: unknown): void => {
  new TreeWriter(writer, settings).visit(settings.plan.root, value);
  writer.end();
};

/** Writes one section of a stream that was left out, from its defaults and controls. */
export const writeOmitted = (writer: Writer, settings: Settings, place: Place, pivot: Place | undefined): void =>
  new TreeWriter(writer, settings, pivot).visit(place, undefined);
