import type { InputAt, ValueOf } from '../common/variants.js';
import type { Fields, Filled } from './fields.js';

type Input<Name extends keyof Fields> = InputAt<Fields, Filled, Name>;

/** RA, as read. */
export interface Efw2Submitter extends ValueOf<Fields['submitter']> {}
/** RA, to write. */
export interface Efw2SubmitterInput extends Input<'submitter'> {}
/** RE, as read. */
export interface Efw2Employer extends ValueOf<Fields['employer']> {}
/** RE, to write. */
export interface Efw2EmployerInput extends Input<'employer'> {}
/** RW, as read. */
export interface Efw2Employee extends ValueOf<Fields['employee']> {}
/** RW, to write. */
export interface Efw2EmployeeInput extends Input<'employee'> {}
/** RO, as read. */
export interface Efw2Optional extends ValueOf<Fields['optional']> {}
/** RO, to write. */
export interface Efw2OptionalInput extends Input<'optional'> {}
/** RS, as read. */
export interface Efw2State extends ValueOf<Fields['state']> {}
/** RS, to write. */
export interface Efw2StateInput extends Input<'state'> {}
/** RT, as read. */
export interface Efw2Totals extends ValueOf<Fields['totals']> {}
/** RT, to write. */
export interface Efw2TotalsInput extends Input<'totals'> {}
/** RU, as read. */
export interface Efw2OptionalTotals extends ValueOf<Fields['optionalTotals']> {}
/** RU, to write. */
export interface Efw2OptionalTotalsInput extends Input<'optionalTotals'> {}
/** RV, as read. */
export interface Efw2StateTotals extends ValueOf<Fields['stateTotals']> {}
/** RV, to write. */
export interface Efw2StateTotalsInput extends Input<'stateTotals'> {}
/** RF, as read. */
export interface Efw2Final extends ValueOf<Fields['final']> {}
/** RF, to write. */
export interface Efw2FinalInput extends Input<'final'> {}
