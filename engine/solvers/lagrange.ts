/** Fills `weights` so that `Σ weights_j y_j` is the polynomial through `(nodes_j, y_j)` at `x`. */
export function valueWeights(nodes: ArrayLike<number>, x: number, weights: Float64Array): Float64Array {
  for (let j = 0; j < weights.length; j++) {
    let weight = 1;
    for (let m = 0; m < weights.length; m++) if (m !== j) weight *= (x - nodes[m]) / (nodes[j] - nodes[m]);
    weights[j] = weight;
  }
  return weights;
}

/** The same for the polynomial's slope at `x`, where it has one more node, of value 0. Gives that node's weight. */
export function slopeWeights(nodes: ArrayLike<number>, x: number, weights: Float64Array): number {
  valueWeights(nodes, x, weights);
  let own = 0;
  for (let j = 0; j < weights.length; j++) {
    weights[j] /= nodes[j] - x;
    own += 1 / (x - nodes[j]);
  }
  return own;
}
