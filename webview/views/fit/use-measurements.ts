import { useJob, usePanel } from '../../context';

/** The open file of measurements, matched with the present model's names and units. */
export function useMeasurements(): ReturnType<typeof useJob<'measurements'>> {
  const { data } = usePanel().saved;
  const answer = useJob('measurements', data && { text: data.text }, 'text');
  return answer.status === 'failed' ? { ...answer, output: undefined } : answer;
}
