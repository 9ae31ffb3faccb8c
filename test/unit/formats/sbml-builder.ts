const SYMBOLS = ['time', 'avogadro', 'rateOf', 'delay'];
const CONSTANTS = ['true', 'false', 'PI', 'exponentiale', 'infinity', 'notanumber'];
const HOLDERS = ['piecewise', 'piece', 'otherwise', 'lambda', 'bvar', 'degree', 'logbase', 'semantics'];

/** MathML from prefix notation: `(times k A)`. `(@f x)` calls a function of the model, and `PI` is `<pi/>`. */
export function math(formula: string): string {
  const tokens = formula.match(/[()]|[^\s()]+/g)!;
  const atom = (token) => {
    if (SYMBOLS.includes(token))
      return `<csymbol definitionURL="http://www.sbml.org/sbml/symbols/${token}">s</csymbol>`;
    if (CONSTANTS.includes(token)) return `<${token.toLowerCase()}/>`;
    return /^[-\d]/.test(token) ? `<cn> ${token} </cn>` : `<ci> ${token.replace('@', '')} </ci>`;
  };
  const next = () => {
    const token = tokens.shift();
    if (token !== '(') return atom(token);
    const head = tokens.shift()!;
    let inner = '';
    while (tokens[0] !== ')') inner += next();
    tokens.shift();
    if (HOLDERS.includes(head)) return `<${head}>${inner}</${head}>`;
    return `<apply>${head.startsWith('@') || SYMBOLS.includes(head) ? atom(head) : `<${head}/>`}${inner}</apply>`;
  };
  return `<math xmlns="http://www.w3.org/1998/Math/MathML">${next()}</math>`;
}

const attributes = (text: string) => text.replace(/=(\S+)/g, '="$1"');
const element = (list: string, tag: string, attributeText: string, inner = '') =>
  [list, `<${tag} ${attributes(attributeText)}>${inner}</${tag}>`] as const;

export const compartment = (id, rest = 'size=1') => element('Compartments', 'compartment', `id=${id} ${rest}`);
export const species = (id, rest, home = 'c') => element('Species', 'species', `id=${id} compartment=${home} ${rest}`);
export const parameter = (id, rest) => element('Parameters', 'parameter', `id=${id} ${rest}`);
export const define = (id, lambda) => element('FunctionDefinitions', 'functionDefinition', `id=${id}`, math(lambda));
export const initially = (id, value) =>
  element('InitialAssignments', 'initialAssignment', `symbol=${id}`, value && math(value));
export const always = (id, value) => element('Rules', 'assignmentRule', `variable=${id}`, value && math(value));
export const rate = (id, value) => element('Rules', 'rateRule', `variable=${id}`, value && math(value));
export const zero = (value) => element('Rules', 'algebraicRule', '', value && math(value));

/** A side lists species, each with any attributes of its reference: `A, B stoichiometry=2`. */
export function reaction(id, reactants: string, products: string, law: string, { locals = '', rest = '' } = {}) {
  const side = (text) =>
    (text ? text.split(', ') : [])
      .map(
        (item) => `<speciesReference ${attributes(`species=${item}${item.includes(' ') ? '' : ' stoichiometry=1'}`)}/>`,
      )
      .join('');
  const localList = locals && `<listOfLocalParameters><localParameter ${attributes(locals)}/></listOfLocalParameters>`;
  const sides = `<listOfReactants>${side(reactants)}</listOfReactants><listOfProducts>${side(products)}</listOfProducts>`;
  return element(
    'Reactions',
    'reaction',
    `id=${id} ${rest}`,
    `${sides}<kineticLaw>${law && math(law)}${localList}</kineticLaw>`,
  );
}

export function event(trigger, assignments: Record<string, string>, { rest = '', flags = '', extra = '' } = {}) {
  const list = Object.entries(assignments).map(
    ([id, value]) => `<eventAssignment variable="${id}">${value && math(value)}</eventAssignment>`,
  );
  const inner = `<trigger ${attributes(flags)}>${trigger && math(trigger)}</trigger>${extra}`;
  return element('Events', 'event', rest, `${inner}<listOfEventAssignments>${list.join('')}</listOfEventAssignments>`);
}

/** A Level 3 file with one part on each line, from line 2. */
export function sbml(parts: (readonly [string, string])[], modelAttributes = '', rootAttributes = '') {
  const lists = [...new Set(parts.map(([list]) => list))].map((list) => {
    const items = parts.filter((part) => part[0] === list).map((part) => part[1]);
    return `\n<listOf${list}>${items.join('\n')}</listOf${list}>`;
  });
  const root = `<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2" ${rootAttributes}>`;
  return { 'model.xml': `${root}<model ${attributes(modelAttributes)}>${lists.join('')}\n</model></sbml>` };
}
