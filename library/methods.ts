// Makes a method of the library of a question of jobs/.
import type { JobContext } from '../jobs/context';
import { type Plain, plain } from '../jobs/json';
import { acceptOptions, type Given, requestOf } from '../jobs/options';
import { NoAnswer, type Question, variantFor, type WithVariant } from '../jobs/question';
import type { QUESTIONS } from '../jobs/questions';

type Questions = typeof QUESTIONS;
type JsonOf<Asked extends Pick<Question, 'json'>> = Plain<ReturnType<NonNullable<Asked['json']>>>;

export type OptionsOf<Name extends keyof Questions> = Given<Questions[Name]['options']>;
export type ResultOf<Name extends keyof Questions> = JsonOf<Questions[Name]>;

type VariantMethod<Name extends keyof Questions> =
  Questions[Name] extends WithVariant<infer Option, infer Other extends Question>
    ? (options: OptionsOf<Name> & Record<Option, true | string | object>) => JsonOf<Other>
    : unknown;

export type Methods = {
  [Name in keyof Questions]: VariantMethod<Name> & ((options?: OptionsOf<Name>) => ResultOf<Name>);
};

/** A lenient method hands the options that it does not know to the engine, as `simulate` was released. */
export function methodOf(
  listed: Question,
  context: JobContext<unknown>,
  readText: (file: string) => string,
  unknownOptions: 'strict' | 'lenient' = 'strict',
): (given?: object) => unknown {
  const isChecked = ([name]: [string, unknown]): boolean =>
    unknownOptions === 'strict' || Object.hasOwn(listed.options, name);
  return (given = {}) => {
    const { model } = context;
    const entries = Object.entries(given);
    const values = acceptOptions(listed.options, Object.fromEntries(entries.filter(isChecked)));
    const question = variantFor(listed, values);
    const unchecked = Object.fromEntries(entries.filter((entry) => !isChecked(entry)));
    const request = Object.assign(unchecked, requestOf(question.options, values, { model, readText }));
    const answer = question.answer(request, context);
    const { withheld, failure } = question.remarks?.(answer, request, 'json') ?? {};
    if (withheld) throw new NoAnswer(failure?.message);
    if (question.json) return plain(question.json(answer, request, model));
    return piecesJoined(Object.values(question.forms)[0](answer, request, model));
  };
}

function piecesJoined(form: Iterable<string>): string {
  return typeof form === 'string' ? form : [...form].join('');
}
