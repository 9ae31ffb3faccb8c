import { type Command, Option } from 'commander';
import { DECLARATIONS, type Fit, valuesToWrite } from '../../engine/analysis/fit';
import { RequestError } from '../../engine/request/errors';
import { isRxnFile } from '../../grammar/file-name';
import { fit } from '../../jobs/questions/fit';
import { registerQuestion } from '../question-command';
import { writeValues } from '../write-values';

export function registerFit(program: Command): void {
  registerQuestion(program, 'fit', fit, {
    flags: [new Option('--write', 'put the fitted values into the file')],
    prepare(file, { write }) {
      if (!write || isRxnFile(file)) return;
      throw new RequestError('--write needs a .rxn file. Include this file in one, or use rxn import.');
    },
    async finish(result: Fit, { sources, mechanism, flags }) {
      if (flags.write)
        await writeValues({ ...sources, mechanism }, valuesToWrite(result), result.scenario ?? DECLARATIONS);
    },
  });
}
