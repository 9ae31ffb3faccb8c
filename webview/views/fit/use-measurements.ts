import { useJob, usePanel } from '../../context';

/** The open file of measurements, matched with the present model's names, units and values. */
export function useMeasurements(): ReturnType<typeof useJob<'measurements'>> {
  const { saved, request } = usePanel();
  const { data } = saved;
  const { scenario, set } = request;
  const answer = useJob('measurements', data && { text: data.text, scenario, set }, 'text');
  return answer.status === 'failed' ? { ...answer, output: undefined } : answer;
}
