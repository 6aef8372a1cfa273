//   file     = A B? employer+ F
//   employer = E S* T
import { pipe } from 'fp-ts/lib/function.js';
import * as F from '../../index.js';
import { distinct, warning } from '../common/rules.js';
import { applicable } from '../common/totals.js';
import { type Changes, type ShapeOf, type VariantInputs, variantOf, type VariantValues } from '../common/variants.js';
import { fileControls, reportControls } from './controls.js';
import { type Fields, type Filled, fields as base } from './fields.js';
import { recordsOf } from './records.js';
import type { IcesaFile, IcesaFileInput } from './public-types.js';
import type { IcesaEmployer } from './record-types.js';
import type { ByRecord, Inputs, Values } from './section-types.js';

const accountAndQuarter = (e: IcesaEmployer): string =>
  [e.ein, e.stateCode, e.accountNumber, e.establishmentNumber, e.unitNumber, e.year, e.reportingPeriod].join('\n');

type IcesaSection<V extends ByRecord, I extends ByRecord> = F.Section<
  IcesaFile<V>,
  IcesaFileInput<I>,
  ShapeOf<IcesaFile<{ [Name in keyof Fields]: F.LineShape<V[Name], I[Name]> }>>
>;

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
