// What generated Publication 1220 files hold.
import {
  aCompany,
  aFirstName,
  aLastName,
  anAddress,
  aName,
  anEin,
  anSsn,
  aPhone,
  between,
  pick,
  type Sampler,
  someDigits,
} from '../common/samples.js';
import { FORMS } from './codes.js';
import type { Irs1220Form, Irs1220ReturnsInput } from './types.js';

export const transmitter: Sampler = (random) => {
  const { street, city, state, zip } = anAddress(random);
  const name = aCompany(random);
  return {
    paymentYear: '2025',
    transmitterTin: anEin(random),
    transmitterControlCode: `${someDigits(random, 2)}X${someDigits(random, 2)}`,
    testFile: 'T',
    transmitterName: name,
    companyName: name,
    companyAddress: street,
    companyCity: city,
    companyState: state,
    companyZip: zip,
    contactName: aName(random),
    contactPhone: aPhone(random),
    contactEmail: 'returns@example.com',
  };
};

/** A 1099-R, unless its section gives it another form. */
export const issuer: Sampler = (random) => {
  const { street, city, state, zip } = anAddress(random);
  return {
    paymentYear: '2025',
    typeOfReturn: '9',
    issuerTin: anEin(random),
    issuerName: aCompany(random),
    issuerAddress: street,
    issuerCity: city,
    issuerState: state,
    issuerZip: zip,
    issuerPhone: aPhone(random),
  };
};

export const payee =
  (form: Irs1220Form): Sampler =>
  (random) => {
    const { street, city, state, zip, stateCode } = anAddress(random);
    const lastName = aLastName(random);
    const paid = between(random, 600_00, 40_000_00);
    return {
      paymentYear: '2025',
      nameControl: lastName.slice(0, 4),
      tinType: '2',
      payeeTin: anSsn(random),
      accountNumber: someDigits(random, 10),
      paymentAmount1: paid,
      [form === 'div' ? 'paymentAmountA' : 'paymentAmount4']: Math.round(paid * pick(random, [0, 0, 0.24])),
      payeeName: `${lastName} ${aFirstName(random)}`,
      payeeAddress: street,
      payeeCity: city,
      payeeState: state,
      payeeZip: zip,
      ...(random() < 0.5 && { combinedStateCode: stateCode, stateTaxWithheld: Math.round(paid * 0.04) }),
    };
  };

type Draft = Irs1220ReturnsInput<Irs1220Form>;

/** The K records are left to be made from the payees. */
export const returns =
  (form: Irs1220Form) =>
  ({ stateTotals: _, ...draft }: Draft): Draft =>
    form === 'other' ? draft : { ...draft, issuer: { ...draft.issuer, typeOfReturn: FORMS[form].typeOfReturn } };
