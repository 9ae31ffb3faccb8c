// SBML Level 3 Version 2, core.
import { analyseStructure } from '../../../engine/dae/structure';
import { assignedNames } from '../../../engine/events/event';
import { rightHandSides } from '../../../engine/model/equations';
import type { Model, Parameter, Participant, Reaction, State } from '../../../engine/model/model';
import { evaluatorAtStart } from '../../../engine/model/values';
import { type Setup, setupOf } from '../../../engine/run/settings';
import type { RunRequest } from '../../../engine/run/types';
import { literalValue, negate, num, product, symbol } from '../../../engine/symbolic/build';
import type { Expr } from '../../../engine/symbolic/expr';
import { inlineFunctions } from '../../../engine/model/inline';
import { symbolsIn } from '../../../engine/symbolic/walk';
import { refuseCalls } from '../../writing/calls';
import { generatedName, hintOf, Identifiers, reactionName, usersNames } from '../../writing/identifiers';
import { onLine, InexpressibleError } from '../../writing/inexpressible';
import { leftOutNote } from '../../writing/left-out';
import { endingWhenEmpty } from '../../writing/sizes';
import { homesOf } from './compartments';
import { eventElements, sbmlLosses, type Schedule, scheduleOf, stopConstraints } from './events';
import { History } from './history';
import { lacksMath, type MathWriter, mathWriter } from './mathml';
import { UNIT_IDS, unitDefinitions } from './units';
import { element, escapeXml, listOfElements } from './xml';

class SbmlWriter {
  private readonly model: Model;
  private readonly ids: Identifiers;
  private readonly history: History;
  private readonly math: MathWriter;
  private readonly valueOf: (e: Expr) => number;
  private readonly compartment = generatedName('compartment');
  private readonly homes: Map<string, string>;
  private readonly homeNames: Set<string>;
  private readonly compartments: string[][] = [];
  private readonly assigned: Set<string>;
  private readonly speciesNames = new Set<string>();
  /** The parameters that events change, and those that follow them. */
  private readonly changing = new Set<string>();
  private readonly species: string[][] = [];
  private readonly parameters: string[][] = [];
  private readonly initialAssignments: string[][] = [];
  private readonly rules: string[][] = [];

  constructor(
    private readonly schedule: Schedule,
    private readonly setup: Setup,
  ) {
    const model = (this.model = schedule.model);
    this.ids = new Identifiers(usersNames(model), [], true);
    this.history = new History(model, setup);
    this.math = mathWriter((name) => this.ids.of(name), model.tables, setup.start, this.history);
    this.valueOf = evaluatorAtStart(model, setup.start, setup.overrides);
    this.assigned = assignedNames(model.events);
    this.homes = homesOf(model);
    this.homeNames = new Set(this.homes.values());
  }

  document(title: string, losses: readonly string[]): string[] {
    const { model, setup } = this;
    const sides = rightHandSides(model);
    const reacting = new Set(
      model.reactions.flatMap(({ reactants, products }) => [...reactants, ...products].map(({ species }) => species)),
    );
    model.states.forEach((state, index) => this.addState(state, sides[index], reacting.has(state.name)));
    for (const parameter of model.parameters) this.addParameter(parameter);
    for (const definition of model.definitions) this.addRuled(definition);
    const reactions = model.reactions.map((reaction, index) =>
      this.reaction(this.inAmounts(reaction), reactionName(reaction, index)),
    );
    const events = eventElements(this.schedule, setup, this.math, this.ids);
    const constraints = stopConstraints(model, this.math);
    // Writing one may add another.
    for (const { name, value } of this.history.initialValues)
      this.declare({ name, isSpecies: false }, value, true, true);
    const notes = [
      'Exported by Rxn.',
      setup.start !== 0 && `Time 0 here is t = ${setup.start} in the mechanism.`,
      setup.end !== undefined &&
        `The scenario runs for ${setup.end - setup.start}${model.units ? ` ${model.units.time}` : ''}.`,
      this.schedule.isListed && 'Repeated events are listed up to that time only.',
      leftOutNote(model),
      this.homes.size === 0 &&
        model.sizes.some(({ members }) => members) &&
        'The sizes of the compartments are parameters here: they scale the stoichiometries, and dilute by reactions.',
      ...losses,
    ].filter((note) => typeof note === 'string');
    const units = model.units && {
      substanceUnits: UNIT_IDS.substance,
      extentUnits: UNIT_IDS.substance,
      volumeUnits: UNIT_IDS.volume,
      timeUnits: UNIT_IDS.time,
    };
    if (
      this.homes.size === 0 ||
      [...this.speciesNames].some((name) => !this.homes.has(name)) ||
      model.reactions.some(({ volume }) => !volume)
    )
      this.addCompartment({ id: this.ids.of(this.compartment) }, 1);
    const content = element('model', { id: this.ids.of(generatedName(title)), name: title, ...units }, [
      ...element('notes', {}, [`<p xmlns="http://www.w3.org/1999/xhtml">${escapeXml(notes.join(' '))}</p>`]),
      ...listOfElements('listOfUnitDefinitions', model.units ? unitDefinitions(model.units) : []),
      ...listOfElements('listOfCompartments', this.compartments),
      ...listOfElements('listOfSpecies', this.species),
      ...listOfElements('listOfParameters', this.parameters),
      ...listOfElements('listOfInitialAssignments', this.initialAssignments),
      ...listOfElements('listOfRules', this.rules),
      ...listOfElements('listOfConstraints', constraints),
      ...listOfElements('listOfReactions', reactions),
      ...listOfElements('listOfEvents', events),
    ]);
    return element('sbml', { xmlns: 'http://www.sbml.org/sbml/level3/version2/core', level: 3, version: 2 }, content);
  }

  private addCompartment(named: { id: string; name?: string }, size: number | undefined): void {
    this.compartments.push(element('compartment', { ...named, spatialDimensions: 3, size, constant: true }));
  }

  private declare(
    { name, isSpecies }: Pick<Parameter, 'name' | 'isSpecies'>,
    start: Expr | undefined,
    constant: boolean,
    boundaryCondition: boolean,
  ): void {
    const id = this.ids.of(name);
    const given = this.setup.overrides.has(name) ? num(this.setup.overrides.get(name)!) : start;
    const value = given && this.valueOf(given);
    const named = { id, name: id === hintOf(name) ? undefined : hintOf(name) };
    if (isSpecies) {
      this.speciesNames.add(name);
      const place = {
        compartment: this.ids.of(this.homes.get(name) ?? this.compartment),
        initialConcentration: value,
        hasOnlySubstanceUnits: false,
      };
      this.species.push(element('species', { ...named, ...place, boundaryCondition, constant }));
    } else if (this.homeNames.has(name)) this.addCompartment(named, value);
    else this.parameters.push(element('parameter', { ...named, value, constant }));
    if (given && literalValue(given) === undefined) {
      this.initialAssignments.push(element('initialAssignment', { symbol: id }, [this.math.value(given)]));
    }
  }

  private addState(state: State, side: Expr, isReacting: boolean): void {
    const { name, role, initial } = state;
    const isAlgebraic = role === 'algebraic' || role === 'steady';
    const constant = role === 'reactions' && !isReacting && !this.assigned.has(name);
    // An initial assignment would say more than that the value is a first guess.
    this.declare(state, isAlgebraic ? num(this.valueOf(initial)) : initial, constant, role !== 'reactions');
    if (role === 'equation')
      this.rules.push(element('rateRule', { variable: this.ids.of(name) }, [this.math.value(side)]));
    if (isAlgebraic) this.rules.push(element('algebraicRule', {}, [this.math.value(side)]));
  }

  private addParameter(parameter: Parameter): void {
    const { name, value, place } = parameter;
    const leader = this.setup.overrides.has(name)
      ? undefined
      : [...symbolsIn(value)].find((other) => this.changing.has(other));
    if (leader !== undefined || this.assigned.has(name)) this.changing.add(name);
    if (leader === undefined) this.declare(parameter, value, !this.assigned.has(name), true);
    else if (!this.assigned.has(name)) this.addRuled(parameter);
    else
      throw new InexpressibleError([
        `An event sets the parameter ${name} ${onLine(place)}, which also follows ${leader}. SBML allows only one of the two.`,
      ]);
  }

  private addRuled(named: Pick<Parameter, 'name' | 'isSpecies' | 'value'>): void {
    this.declare(named, undefined, false, true);
    this.rules.push(element('assignmentRule', { variable: this.ids.of(named.name) }, [this.math.value(named.value)]));
  }

  private reference({ species, coefficient }: Participant): string[] {
    const stoichiometry = literalValue(coefficient);
    const id = stoichiometry === undefined ? this.ids.of(generatedName(`coefficient_of_${species}`)) : undefined;
    if (id) this.rules.push(element('assignmentRule', { variable: id }, [this.math.value(coefficient)]));
    return element('speciesReference', { id, species: this.ids.of(species), stoichiometry, constant: !id });
  }

  /** SBML's rates are of amounts, and it divides by each species' compartment itself. */
  private inAmounts(reaction: Reaction): Reaction {
    const { reactants, products, rate, volume } = reaction;
    if (this.homes.size === 0) return { ...reaction, rate: product([symbol(this.compartment), rate]) };
    const asWritten = ({ species, coefficient, written }: Participant): Participant => ({
      species,
      coefficient: written ?? coefficient,
    });
    return {
      ...reaction,
      reactants: reactants.map(asWritten),
      products: products.map(asWritten),
      rate: product([volume ?? symbol(this.compartment), rate]),
    };
  }

  private reaction({ equation, reversible, reactants, products, rate }: Reaction, name: string): string[] {
    // Tools expect positive stoichiometries, so a subtracted product is a reactant.
    const isSubtracted = ({ coefficient }: Participant): boolean =>
      coefficient.kind === 'number' && coefficient.value < 0;
    const subtracted = products
      .filter(isSubtracted)
      .map(({ species, coefficient }) => ({ species, coefficient: negate(coefficient) }));
    const taking = new Set([...reactants, ...products].map(({ species }) => species));
    const modifiers = [...symbolsIn(rate)].filter((other) => this.speciesNames.has(other) && !taking.has(other));
    return element('reaction', { id: this.ids.of(name), name: equation, reversible }, [
      ...listOfElements(
        'listOfReactants',
        [...reactants, ...subtracted].map((each) => this.reference(each)),
      ),
      ...listOfElements(
        'listOfProducts',
        products.filter((each) => !isSubtracted(each)).map((each) => this.reference(each)),
      ),
      ...listOfElements(
        'listOfModifiers',
        modifiers.map((species) => element('modifierSpeciesReference', { species: this.ids.of(species) })),
      ),
      ...element('kineticLaw', {}, [this.math.value(rate)]),
    ]);
  }
}

export function sbmlDocument(model: Model, request: RunRequest, title: string): string {
  const { index } = analyseStructure(model);
  if (index > 1) {
    throw new InexpressibleError([
      `The constraints are of index ${index}. SBML counts a model as overdetermined unless each constraint has an algebraic unknown of its own.`,
    ]);
  }
  const setup = setupOf(model, request);
  const inlined = endingWhenEmpty(inlineFunctions(model));
  refuseCalls(inlined, lacksMath, (name, where) => `The mathematics of SBML has no ${name}, which is used ${where}.`);
  const lines = new SbmlWriter(scheduleOf(inlined, setup), setup).document(title, sbmlLosses(model));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${lines.join('\n')}\n`;
}
