import { useJob, usePanel } from '../../context';

/** What was measured of the present run: from the file that the user opened, or else from the scenario's `data` lines. */
export function useMeasurements(): ReturnType<typeof useJob<'measurements'>> {
  const { saved, request, session } = usePanel();
  const { study, scenario: position } = session.outline;
  const { scenario, set } = request;
  const data = saved.data && [saved.data];
  const hasData = data ?? study.data.some((line) => line.scenario === position);
  const answer = useJob('measurements', hasData ? { data, scenario, set } : undefined, 'text');
  return answer.status === 'failed' ? { ...answer, output: undefined } : answer;
}
