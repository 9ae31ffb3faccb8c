import type { Model } from '../../engine/model/model';
import { listOf } from '../../engine/text/wording';

/** A sentence on the lines that an export does not carry, if the model has any. */
export function leftOutNote({ measures, study }: Pick<Model, 'measures' | 'study'>): string | undefined {
  const lines = { measure: measures, plot: study.plots, data: study.data, fit: study.fit, sweep: study.sweep };
  const keywords = Object.entries(lines).flatMap(([keyword, { length }]) => (length > 0 ? keyword : []));
  return keywords.length > 0 ? `The ${listOf(keywords)} lines are left out. They change no trajectory.` : undefined;
}
