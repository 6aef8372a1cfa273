import type { InputAt, ValueOf } from '../common/variants.js';
import type { Fields, Filled } from './fields.js';

type Input<Name extends keyof Fields> = InputAt<Fields, Filled, Name>;

/** A, as read. */
export interface IcesaTransmitter extends ValueOf<Fields['transmitter']> {}
/** A, to write. */
export interface IcesaTransmitterInput extends Input<'transmitter'> {}
/** B, as read. */
export interface IcesaAuthorization extends ValueOf<Fields['authorization']> {}
/** B, to write. */
export interface IcesaAuthorizationInput extends Input<'authorization'> {}
/** E, as read. */
export interface IcesaEmployer extends ValueOf<Fields['employer']> {}
/** E, to write. */
export interface IcesaEmployerInput extends Input<'employer'> {}
/** S, as read. */
export interface IcesaEmployee extends ValueOf<Fields['employee']> {}
/** S, to write. */
export interface IcesaEmployeeInput extends Input<'employee'> {}
/** T, as read. */
export interface IcesaTotals extends ValueOf<Fields['totals']> {}
/** T, to write. */
export interface IcesaTotalsInput extends Input<'totals'> {}
/** F, as read. */
export interface IcesaFinal extends ValueOf<Fields['final']> {}
/** F, to write. */
export interface IcesaFinalInput extends Input<'final'> {}
