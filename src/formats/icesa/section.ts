//   file     = A B? employer+ F
//   employer = E S* T
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { distinct, warning } from '../common/rules.js';
import { type Changes, type VariantInputs, type VariantValues, variantOf } from '../common/variants.js';
import { applicable } from '../common/totals.js';
import { fileControls, reportControls } from './controls.js';
import { type Fields, fields as base } from './fields.js';
import { recordsOf } from './records.js';
import type { IcesaEmployer } from './public-types.js';
import type { Filled, IcesaSection, Inputs, Values } from './section-types.js';

const accountAndQuarter = (e: IcesaEmployer): string =>
  [e.ein, e.stateCode, e.accountNumber, e.establishmentNumber, e.unitNumber, e.year, e.reportingPeriod].join('\n');

const sectionOf = (fields: Fields): IcesaSection<Values, Inputs> => {
  const { transmitter, authorization, employer, employee, totals, final } = recordsOf(fields);
  const bySection = { ...fields, employees: fields.employee };

  const report = pipe(
    F.sequence({ employer, employees: F.many(employee), totals }),
    F.controls(applicable(bySection, reportControls)),
  );

  return pipe(
    F.sequence({ transmitter, authorization: F.optional(authorization), employers: F.many(report, { min: 1 }), final }),
    F.rule(
      'employers.employer',
      distinct(accountAndQuarter),
      warning('duplicate-employer', 'the file has an E record for this employer and quarter already'),
    ),
    F.controls(applicable(bySection, fileControls)),
  );
};

/**
 * The grammar, totals and rules of ICESA, with the fields of some records replaced by a state's. Give it to `layout`.
 * A total or copy whose field is dropped goes with it.
 */
export const icesaSection = <C extends Changes<Fields> = Record<never, never>>(
  changes?: C,
): IcesaSection<VariantValues<Values, C>, VariantInputs<Inputs, Filled, C>> =>
  variantOf('icesaSection', base, changes ?? {}, sectionOf);
