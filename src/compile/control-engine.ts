import { bindingsOf } from '../control/bind.js';
import { type Bindings, unbound } from '../control/binding.js';
import { Checker } from '../control/checker.js';
import { draftOf, fillAll } from '../control/drafts.js';
import { Filler } from '../control/filler.js';
import { resolvePath } from '../section/paths.js';
import type { Plan } from '../section/plan.js';
import { compileControls } from './controls.js';

/** All that runs controls. A section with controls carries it, so a bundle whose layouts have none leaves it out. */
export const CONTROL_ENGINE = { bindingsOf, resolvePath, compileControls, Checker, Filler, draftOf, fillAll };

export type ControlEngine = typeof CONTROL_ENGINE;

export const engineOf = ({ places }: Plan): ControlEngine | undefined =>
  places.flatMap(({ node }) => (node.tag === 'controlled' ? [node.engine as ControlEngine] : []))[0];

export const bindingsFor = (plan: Plan): Bindings => engineOf(plan)?.bindingsOf(plan) ?? unbound(plan);
