export { arbitrary, withArbitrary } from './arbitrary.js';
export { checkLaws, laws } from './properties.js';
export type { CheckOptions, Law, Laws } from './properties.js';
export { sample } from './sample.js';
export type { SampleOptions } from './sample.js';
